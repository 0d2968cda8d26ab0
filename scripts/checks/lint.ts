import { globSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { condaEnvironment } from '../../operator/src/toolchain/conda.js';
import { ruffPython, virtualEnvironment } from '../../operator/src/toolchain/python.ts';
import { kubernetesClients } from '../tools/kubernetes.ts';
import { type Checks, expectSuccess, npmProgram } from './check.ts';

export const lint: Checks = {
  ESLint: () => expectSuccess([npmProgram('eslint'), '--max-warnings=0', '.']),

  Imports: () => expectSuccess([npmProgram('depcruise'), 'operator/src']),

  async 'Imports of the runner'() {
    const python = await virtualEnvironment('import-linter', ['import-linter==2.18']);
    // The package has no __main__, and its script does not work once the environment is moved.
    const main = 'from importlinter.cli import lint_imports_command as main; main()';
    await expectSuccess([python, '-c', main, '--no-cache', '--no-logo'], { cwd: 'runner' });
  },

  Prettier: () => expectSuccess([npmProgram('prettier'), '--check', '.']),

  'Ruff check': () => ruff('check'),

  'Ruff format': () => ruff('format', '--check'),

  async ShellCheck() {
    await expectSuccess([await shellcheck(), ...shellScripts()]);
  },

  async actionlint() {
    const prefix = await condaEnvironment('actionlint', ['actionlint=1.7.12']);
    const workflows = globSync(['.github/workflows/*.yaml', 'docs/examples/gate.yaml']);
    const program = join(prefix, 'bin/actionlint');
    await expectSuccess([program, `-shellcheck=${await shellcheck()}`, ...workflows]);
  },

  async 'Helm lint'() {
    const helm = join(await kubernetesClients(), 'helm');
    for (const values of ['values.yaml', 'values-dev.yaml']) {
      const flags = ['--strict', '--quiet', `--values=charts/stagewatch/${values}`];
      await expectSuccess([helm, 'lint', ...flags, 'charts/stagewatch']);
    }
  },
};

async function shellcheck(): Promise<string> {
  return join(await condaEnvironment('shellcheck', ['shellcheck=0.11.0']), 'bin/shellcheck');
}

async function ruff(...args: string[]): Promise<void> {
  const python = await ruffPython();
  // Ruff tells the project's own modules from others by what is in its working folder.
  const targets = [
    '--config=pyproject.toml',
    '.',
    '../manifests',
    '../test',
    '../bench',
    '../images',
    '../guard',
  ];
  await expectSuccess([python, '-m', 'ruff', ...args, ...targets], { cwd: 'runner' });
}

/** Found by their first line, since programs on a PATH have no extension. */
function shellScripts(): string[] {
  return globSync(['.ci/*', '{bench,charts,images,scripts,test}/**/*'])
    .filter((path) => statSync(path).isFile())
    .filter((path) => /^#!.*\b(ba)?sh\b/.test(readFileSync(path, 'latin1')));
}
