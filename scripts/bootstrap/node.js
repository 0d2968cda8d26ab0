import { dirname, join } from 'node:path';
import { condaEnvironment } from '../../operator/src/toolchain/conda.js';
import { ScriptError } from '../../operator/src/toolchain/messages.js';
import { pathWith } from '../../operator/src/toolchain/paths.js';

export const pinnedNodeVersion = '24.16.0';

/** The prefix of the Node that is fetched for machines without a suitable one. */
export function pinnedNode() {
  return condaEnvironment('node', [`nodejs=${pinnedNodeVersion}`]);
}

/**
 * The dependencies need 22.19. Node 23 is newer, but strips types only behind a flag until 23.6.
 * @param {string} version
 */
export function isSuitable(version) {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  return major >= 24 || (major === 22 && minor >= 19);
}

/** A Node that runs this project, and a PATH on which it is `node`. */
export async function suitableNode() {
  const executable = isSuitable(process.versions.node) ? process.execPath : await newerNode();
  return { executable, path: pathWith(dirname(executable)) };
}

async function newerNode() {
  try {
    return join(await pinnedNode(), 'bin/node');
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    throw new ScriptError(
      `Stagewatch needs Node 22.19, or 24 or later, and this is ${process.versions.node}. ` +
        `Install one, or let Stagewatch fetch its own: ${error.message}`,
    );
  }
}
