/** Finished runs keep their inline stacks up, which must not use up the quota that the next one needs. */
import { STOPPED } from '../../api/pipeline.ts';
import type { Action } from '../../cluster/controller/actions.ts';
import { isFinished } from '../../cluster/run-lifecycle.ts';
import { controllerUid, describe } from '../../kube/objects.ts';
import { type Obstacle, POD_REFUSED } from '../../kube/readiness.ts';
import type { ObservedRun } from './observe.ts';

export function makeRoom(
  { run, allRuns, neighbours }: ObservedRun,
  wait: Obstacle | undefined,
): Action[] {
  if (wait?.reason !== POD_REFUSED || !wait.message.includes('exceeded quota')) return [];
  const finished = new Set(allRuns.filter(isFinished).map(({ metadata }) => metadata.uid));
  const annotations = { [STOPPED]: `to make room for ${describe(run)}` };
  return neighbours
    .filter((pipeline) => finished.has(controllerUid(pipeline)))
    .filter(({ metadata }) => metadata.annotations?.[STOPPED] === undefined)
    .map((object) => ({ do: 'annotate', object, annotations }));
}
