/** The sandbox of one trial of a job on this machine. */
import { existsSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { confIn, type Job } from '../../api/job.ts';
import type { Warning } from '../../api/status.ts';
import { runnerValue } from '../../api/submit-plan.ts';
import { NO_SANDBOX, type Sandbox } from '../../experiment/job/launcher.ts';
import { UsageError } from '../../util/errors.ts';
import type { LocalRuntime } from '../runtime.ts';
import { type Barrier, NO_BARRIER, requireBarrier } from './barrier.ts';
import { upperOf } from './overlay.ts';

export interface SandboxOptions {
  copy?: string[];
}

const ONLY_A_COPY =
  'No overlay can be made here, so each trial ran in a copy of its working folder. ' +
  'Outside that folder only Spark could write, and other code did not see those writes.';

export async function chooseBarrier(
  runtime: LocalRuntime,
  jobs: Job[],
  { unguarded, copy = [] }: SandboxOptions & { unguarded: boolean },
): Promise<{ barrier?: Barrier; warnings: Warning[] }> {
  const missing = copy.find((path) => !existsSync(path));
  if (missing !== undefined) throw new UsageError(`--copy ${missing}: there is no such path`);
  const folders = jobs.flatMap(({ folder }) => (folder ? realpathSync(folder) : []));
  const barrier = await requireBarrier(runtime, folders, unguarded);
  const message = barrier ? ONLY_A_COPY : NO_BARRIER;
  return { barrier, warnings: barrier?.isOverlay ? [] : [{ reason: 'NoOverlay', message }] };
}

/** `folder` is empty, and holds the trial's changes until it has been checked. */
export function trialSandbox(
  barrier: Barrier | undefined,
  folder: string,
  { copy = [] }: SandboxOptions,
): Sandbox {
  if (!barrier) return NO_SANDBOX;
  const ownFolders = [runnerValue('TEMPORARY'), runnerValue('LOCAL_SCRATCH')];
  return (launch, { writes, allow }) => {
    const base = typeof launch.folder === 'string' ? launch.folder : folder;
    if (!barrier.isOverlay) {
      // Spark writes a report beside the packages that it has fetched, even when none is new.
      const ivy = confIn(launch.options)['spark.jars.ivy'];
      const caches = ivy ? [resolve(base, ivy)] : ['.ivy2', '.ivy2.5.2'].map(inHome);
      const writable = [...ownFolders, runnerValue('FOLDER'), ...caches];
      return {
        words: barrier.wrap({ folder, outputs: [], writable }),
        env: { SPARK_LOCAL_DIRS: runnerValue('TEMPORARY') },
      };
    }
    const copies = copy.flatMap((path) => inTrial(base, path));
    const declared = writes.map((uri) => resolve(base, uri.replace(/^file:/, '')));
    const outputs = [base, ...declared, ...copies];
    // A Unix socket does not work through an overlay.
    const sockets = allow.filter((server) => server.startsWith('/') && existsSync(server));
    return {
      words: barrier.wrap({ folder, outputs, writable: [...ownFolders, ...sockets] }),
      overlay: { upper: upperOf(folder), copies },
    };
  };
}

function inHome(name: string): string {
  return join(homedir(), name);
}

/** Under --against-ref, the reference's own folder may lack it. */
function inTrial(base: string, path: string): string[] {
  return existsSync(resolve(base, path)) ? [realpathSync(resolve(base, path))] : [];
}
