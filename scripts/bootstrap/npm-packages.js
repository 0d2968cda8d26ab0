import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { handOver } from '../../operator/src/toolchain/hand-over.js';
import { ScriptError, step, toolOutput } from '../../operator/src/toolchain/messages.js';
import { checkout } from '../../operator/src/toolchain/paths.js';

/** @typedef {Record<string, {version?: string, optional?: boolean}>} Packages */

/**
 * Whether every locked package is installed at its version. Optional ones may be absent, since
 * most are binaries for other platforms.
 * @param {Packages} locked
 * @param {Packages} installed
 */
export function satisfies(locked, installed) {
  return Object.entries(locked).every(([path, { version, optional = false }]) => {
    const found = installed[path];
    return path === '' || (found ? found.version === version : optional);
  });
}

/** Brings node_modules in line with the lock file. */
export async function installNpmPackages() {
  // npm writes this record last, so an interrupted install has none.
  const record = join(checkout, 'node_modules/.package-lock.json');
  const hasRecord = existsSync(record);
  const locked = packagesIn(join(checkout, 'package-lock.json'));
  if (hasRecord && satisfies(locked, packagesIn(record))) return;

  // `npm ci` empties node_modules, which a running editor or test would notice.
  const install = hasRecord ? ['install', '--no-save'] : ['ci'];
  await step('Installing the npm packages', async () => {
    const flags = ['--include=dev', '--no-audit', '--no-fund', '--loglevel=warn'];
    const code = await handOver('npm', [...install, ...flags], {
      cwd: checkout,
      stdio: ['ignore', toolOutput(), toolOutput()],
    });
    if (code !== 0) throw new ScriptError('npm could not install the packages.');
  });
}

/** @param {string} lockFile */
function packagesIn(lockFile) {
  /** @type {unknown} */
  const lock = JSON.parse(readFileSync(lockFile, 'utf8'));
  return /** @type {{packages: Packages}} */ (lock).packages;
}
