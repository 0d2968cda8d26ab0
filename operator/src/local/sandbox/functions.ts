/** The sandbox of a runner that calls a study's own Python functions. */
import { mkdirSync, mkdtempSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { Code } from '../../api/code.ts';
import { HDFS_ROOT } from '../../api/layout.ts';
import { IVY_FOLDER } from '../application.ts';
import { type LocalRuntime, RUNNER_VIEWS } from '../runtime.ts';
import { requireBarrier } from './barrier.ts';

/** `own` is the runner's private folder. It gives the words and variables to start the runner with. */
export type RunnerSandbox = (
  own: string,
  env: NodeJS.ProcessEnv,
) => { words: string[]; env: NodeJS.ProcessEnv };

/** Undefined where there is no Python. All trials of one runner share its view. */
export async function functionSandbox(
  runtime: LocalRuntime,
  codes: Code[],
): Promise<RunnerSandbox | undefined> {
  if (!codes.flatMap(Object.keys).some((key) => key.endsWith('.py'))) return undefined;
  const barrier = await requireBarrier(runtime, [], runtime.unguarded);
  if (!barrier) return undefined;
  mkdirSync(IVY_FOLDER, { recursive: true });
  const storage = realpathSync(runtime.files.locate(HDFS_ROOT));
  const views = await runtime.taskFolder(RUNNER_VIEWS);
  return (own, env) => {
    const temporary = join(own, 'tmp');
    mkdirSync(temporary);
    const writable = [storage, realpathSync(own), realpathSync(IVY_FOLDER)];
    const folder = mkdtempSync(join(views, 'runner-'));
    const options = [env.JAVA_TOOL_OPTIONS, `"-Djava.io.tmpdir=${temporary}"`];
    return {
      words: barrier.wrap({ folder, outputs: [], writable, outlivesParent: true }),
      env: { ...env, TMPDIR: temporary, JAVA_TOOL_OPTIONS: options.filter(Boolean).join(' ') },
    };
  };
}
