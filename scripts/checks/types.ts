import { globSync } from 'node:fs';
import { dirname } from 'node:path';
import { runnerPython, sparkPython } from '../../operator/src/toolchain/python.ts';
import { OLDER_SPARK } from '../tools/older-spark.ts';
import { type Checks, expectSuccess, npmProgram } from './check.ts';

export const types: Checks = {
  tsc: () => expectSuccess([npmProgram('tsc')]),

  async 'mypy: runner'() {
    await expectSuccess([await runnerPython(), '-m', 'mypy'], { cwd: 'runner' });
  },

  async 'mypy: runner on the older Spark'() {
    const older = `--python-executable=${await sparkPython(OLDER_SPARK)}`;
    const mypy = [await runnerPython(), '-m', 'mypy', '--cache-dir=.mypy_cache/older'] as const;
    await expectSuccess([...mypy, older], { cwd: 'runner' });
  },

  async 'mypy: other Python'() {
    const mypy = [
      await runnerPython(),
      '-m',
      'mypy',
      '--config-file=runner/pyproject.toml',
    ] as const;
    // One at a time, since studies use the same module names.
    const files = globSync(['{manifests,bench,images}/*/*.py', 'guard/src/main/python/*.py']);
    for (const [study, own] of Map.groupBy(files, (file) => dirname(file))) {
      await expectSuccess([...mypy, '--cache-dir=runner/.mypy_cache', ...own], {
        env: { MYPYPATH: study === 'bench/ingest' ? 'manifests/disk-failures:runner' : 'runner' },
      });
    }
  },
};
