import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cached } from './cached.js';
import { condaEnvironment } from './conda.js';
import { ScriptError } from './messages.js';
import { ownTools } from './own-tools.ts';
import { cache, checkout } from './paths.js';
import { run } from './run.ts';

// The minor version that the Spark image has.
const python = 'python=3.13.16';

/** The Python of an environment that holds all of the runner's requirements. */
export function runnerPython(): Promise<string> {
  return virtualEnvironment('runner', requirements());
}

/** The Python of an environment that holds PySpark alone, for `--local`. */
export function sparkPython(version = pinnedVersion('pyspark')): Promise<string> {
  return virtualEnvironment('spark', [`pyspark==${version}`]);
}

/** The Python of an environment that holds Ruff alone, so that linting needs no PySpark. */
export function ruffPython(): Promise<string> {
  return virtualEnvironment('ruff', [`ruff==${pinnedVersion('ruff')}`]);
}

export function pinnedVersion(name: string): string {
  const version = requirements()
    .map((requirement) => requirement.split('=='))
    .find(([project]) => project === name)?.[1];
  if (version) return version;
  throw new ScriptError(`runner/requirements*.txt must pin ${name}, as ${name}==VERSION.`);
}

function requirements(): string[] {
  return ['requirements.txt', 'requirements-dev.txt']
    .flatMap((file) => readFileSync(join(checkout, 'runner', file), 'utf8').split('\n'))
    .map((line) => line.replace(/#.*/, '').trim())
    .filter((line) => line !== '' && !line.startsWith('-'));
}

/** It is moved once made, which breaks its scripts but not `python -m`. */
export async function virtualEnvironment(name: string, packages: string[]): Promise<string> {
  const own = (await ownTools())?.python;
  const tool = {
    name: `venv-${name}`,
    description: `${packages.join(', ')} with pip`,
    inputs: [own ?? python, ...packages],
  };
  const folder = await cached(tool, async (draft) => {
    const base = own ?? join(await condaEnvironment('python', [python]), 'bin/python');
    await run([base, '-m', 'venv', draft]);
    await run([join(draft, 'bin/python'), '-m', 'pip', 'install', ...packages], {
      env: { PIP_CACHE_DIR: join(cache, 'pip') },
    });
  });
  return join(folder, 'bin/python');
}
