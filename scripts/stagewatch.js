#!/usr/bin/env node
// The installed command. It is plain JavaScript because it starts on whatever Node is there.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { handOver } from '../operator/src/toolchain/hand-over.js';
import { reportFailure } from '../operator/src/toolchain/messages.js';
import { suitableNode } from './bootstrap/node.js';
import { installNpmPackages } from './bootstrap/npm-packages.js';
import { checkout } from '../operator/src/toolchain/paths.js';

// The Node that handed over to this one holds a channel to it, which closes even after kill -9.
if (process.send) {
  const hangUp = () => process.kill(process.pid, 'SIGHUP');
  if (process.connected) process.on('disconnect', hangUp).channel?.unref();
  else hangUp();
}

try {
  const node = await suitableNode();
  if (node.executable === process.execPath) {
    // Installed by path, the package is a link to a checkout, for which npm fetches nothing.
    if (existsSync(join(checkout, 'package-lock.json'))) await installNpmPackages();
    (await import('./bootstrap/strip-types.js')).stripOwnTypes();
    await import('../operator/src/cli/main.ts');
  } else {
    const env = { ...process.env, PATH: node.path };
    process.exitCode = await handOver(node.executable, process.argv.slice(1), {
      env,
      stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    });
  }
} catch (error) {
  reportFailure(error);
}
