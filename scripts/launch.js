// Runs a TypeScript entry point on a Node that can, with the npm packages installed.
// This file and bootstrap/ are plain JavaScript because they start on whatever Node is there.
//
//   node scripts/launch.js [--in-caller-folder] ENTRY.ts [ARGUMENT...]
import { join } from 'node:path';
import { handOver } from '../operator/src/toolchain/hand-over.js';
import { reportFailure } from '../operator/src/toolchain/messages.js';
import { suitableNode } from './bootstrap/node.js';
import { installNpmPackages } from './bootstrap/npm-packages.js';
import { checkout } from '../operator/src/toolchain/paths.js';

const inCallerFolder = process.argv[2] === '--in-caller-folder';
const [entry = '', ...args] = process.argv.slice(inCallerFolder ? 3 : 2);

// npm moves to the package's root, and leaves the folder that it was called from in INIT_CWD.
const cwd = inCallerFolder ? (process.env.INIT_CWD ?? process.cwd()) : checkout;
delete process.env.INIT_CWD;

try {
  const node = await suitableNode();
  process.env.PATH = node.path;
  await installNpmPackages();
  process.exitCode = await handOver(node.executable, [join(checkout, entry), ...args], { cwd });
} catch (error) {
  reportFailure(error);
}
