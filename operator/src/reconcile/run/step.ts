/** The next step of an unfinished run: wait, queue, prepare or measure. */
import type { RunSpec } from '../../api/benchmark-run.ts';
import { snapshotName } from '../../api/run-storage.ts';
import { type Action, removeAll } from '../../cluster/controller/actions.ts';
import type { Children } from '../../cluster/controller/caches.ts';
import { missing, type Wait } from '../../cluster/controller/step.ts';
import { hasEnded } from '../../cluster/jobs/outcome.ts';
import { isActive, pipelineNameOf, QUEUED } from '../../cluster/run-lifecycle.ts';
import { describe } from '../../kube/objects.ts';
import { measure, type RunStep } from './measure.ts';
import type { ObservedRun } from './observe.ts';
import { prepare } from './prepare.ts';
import { prerequisitesOf } from './prerequisites.ts';
import { mustYield, positionInQueue, shownPosition } from './queue.ts';

/** Its finished forks were numbered in another order, so they cannot be told from those still due. */
const STARTED_BY_OLD_VERSION = {
  stage: 'benchmark',
  reason: 'StartedByOldVersion',
  message:
    'Stagewatch 0.1.0 started this run, and this version cannot finish it. What it measured is kept; start a new run for a verdict',
};

export type Turn = RunStep & { admitted: boolean };

/** Frees what a run is using. Ended Jobs and all reports stay, for their logs and samples. */
export function standDown({ jobs, servers }: Children): Action[] {
  return removeAll([...jobs.filter((job) => !hasEnded(job)), ...servers]);
}

export function nextRunStep(observed: ObservedRun, spec: RunSpec): Turn {
  const { run, snapshot } = observed;
  if (snapshot && snapshot.seed === undefined) {
    const status = { stopped: 'Interrupted' } as const;
    return { admitted: false, actions: [], status, failure: STARTED_BY_OLD_VERSION };
  }
  if (spec.suspend) {
    const wait = { object: describe(run), reason: 'Suspended', message: 'spec.suspend is true' };
    return stepAside(observed, 'suspended', { ...wait, openEnded: true });
  }
  if (snapshot && !observed.pipeline)
    return stepAside(observed, 'waiting', missing(`Pipeline/${pipelineNameOf(run)}`));

  const admitted = isActive(run);
  if (snapshot)
    return admitted ? { admitted, ...measure(observed, spec, snapshot) } : queue(observed);
  // Samples that were taken under a lost snapshot must not be mixed with new ones.
  if (run.status?.pinned)
    return { admitted, actions: [], status: {}, wait: missing(`ConfigMap/${snapshotName(run)}`) };

  const prerequisites = prerequisitesOf(observed, spec);
  if (!('inputs' in prerequisites))
    return {
      admitted: false,
      actions: [],
      status: summarised(observed, 'waiting'),
      ...prerequisites,
    };
  if (!admitted || mustYield(run, observed.allRuns)) return queue(observed);
  return { admitted, ...prepare(observed, spec, prerequisites) };
}

/** Back into the queue. Its finished forks are kept. */
export function giveUpTurn(observed: ObservedRun, why: string): Turn {
  const message = `gave up its turn to another namespace, as ${why}`;
  const wait = { object: describe(observed.run), reason: QUEUED, message, openEnded: true };
  return stepAside(observed, 'queued', wait);
}

function stepAside(observed: ObservedRun, summary: string, wait: Wait): Turn {
  const status = summarised(observed, summary);
  return { admitted: false, actions: standDown(observed.children), status, wait };
}

/** Admission is a status write and nothing else, so no work starts on a turn that was not recorded. */
function queue(observed: ObservedRun): Turn {
  const { run, allRuns, settings } = observed;
  const place = positionInQueue(run, allRuns, settings.concurrentRuns);
  if (!place) return { admitted: true, actions: [], status: summarised(observed, 'starting') };
  const { position, object, isExact } = shownPosition(run, place);
  const wait = {
    object,
    reason: QUEUED,
    message: isExact
      ? `number ${position} in the queue, behind ${object}`
      : `among the first ${position} in the queue`,
    openEnded: true,
  };
  return {
    admitted: false,
    actions: [],
    status: summarised(observed, `queued (${isExact ? '' : '<='}${position})`, position),
    wait,
  };
}

function summarised(
  { run }: ObservedRun,
  summary: string,
  queuePosition?: number,
): RunStep['status'] {
  return { progress: { ...run.status?.progress, summary, queuePosition, secondsLeft: undefined } };
}
