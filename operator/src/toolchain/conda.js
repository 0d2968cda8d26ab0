import { join } from 'node:path';
import { cached } from './cached.js';
import { handOver } from './hand-over.js';
import { ScriptError, toolOutput } from './messages.js';
import { cache } from './paths.js';
import { isInstalled } from './programs.js';

export const micromamba = process.env.MAMBA_EXE ?? 'micromamba';
export const MICROMAMBA_ADVICE =
  'Put it on PATH and run this again: ' +
  'https://mamba.readthedocs.io/en/latest/installation/micromamba-installation.html';

/**
 * The prefix of an environment that holds these conda-forge packages.
 * @param {string} name
 * @param {string[]} packages each as NAME=VERSION
 */
export function condaEnvironment(name, packages) {
  const description = `${packages.join(', ')} from conda-forge`;
  return cached({ name, description, inputs: packages }, async (draft, final) => {
    if (!isInstalled(micromamba)) {
      throw new ScriptError(`micromamba is needed to fetch ${description}. ${MICROMAMBA_ADVICE}`);
    }
    const where = ['--root-prefix', join(cache, 'conda'), '--prefix', draft];
    const from = ['--override-channels', '--channel', 'conda-forge'];
    const code = await handOver(
      micromamba,
      ['create', '--yes', '--quiet', ...where, '--relocate-prefix', final, ...from, ...packages],
      {
        stdio: ['ignore', toolOutput(), toolOutput()],
        env: { ...process.env, MAMBA_REGISTER_ENVS: 'false' },
      },
    );
    if (code !== 0) throw new ScriptError(`micromamba could not install ${description}.`);
  });
}
