import { join } from 'node:path';
import { cached } from './cached.js';
import { handOver } from './hand-over.js';
import { ScriptError } from './messages.js';
import { cache } from './paths.js';
import { isInstalled } from './programs.js';

/**
 * The prefix of an environment that holds these conda-forge packages.
 * @param {string} name
 * @param {string[]} packages each as NAME=VERSION
 */
export function condaEnvironment(name, packages) {
  const description = `${packages.join(', ')} from conda-forge`;
  return cached({ name, description, inputs: packages }, async (draft, final) => {
    const micromamba = process.env.MAMBA_EXE ?? 'micromamba';
    if (!isInstalled(micromamba)) {
      throw new ScriptError(
        `micromamba is needed to fetch ${description}. Put it on PATH and run this again: ` +
          'https://mamba.readthedocs.io/en/latest/installation/micromamba-installation.html',
      );
    }
    const where = ['--root-prefix', join(cache, 'conda'), '--prefix', draft];
    const from = ['--override-channels', '--channel', 'conda-forge'];
    // Progress bars are for terminals; in a log they are pages of noise.
    const manner = process.stderr.isTTY ? ['--yes'] : ['--yes', '--quiet'];
    const code = await handOver(
      micromamba,
      ['create', ...manner, ...where, '--relocate-prefix', final, ...from, ...packages],
      { stdio: ['ignore', 2, 2], env: { ...process.env, MAMBA_REGISTER_ENVS: 'false' } },
    );
    if (code !== 0) throw new ScriptError(`micromamba could not install ${description}.`);
  });
}
