import type { PipelineStatus } from '../../api/pipeline.ts';
import type { Notice } from '../../kube/events.ts';

export type CommonStatus = Pick<PipelineStatus, 'phase' | 'waiting' | 'failure' | 'stages'>;

const ORDINARY_WAITS = ['Starting', 'Stopping', 'PipelineRunning'];

const normal = (reason: string, message: string): Notice => ({ type: 'Normal', reason, message });
const warning = (reason: string, message: string): Notice => ({ type: 'Warning', reason, message });

/** The Events that a change of status deserves. */
export function noticesBetween(before: CommonStatus, after: CommonStatus): Notice[] {
  return [
    ...stageNotices(before, after),
    ...waitNotices(before, after),
    ...endNotices(before, after),
  ];
}

function stageNotices(before: CommonStatus, after: CommonStatus): Notice[] {
  return (after.stages ?? []).flatMap(({ name, state, seconds = 0, attempts = 1 }): Notice[] => {
    const previous = before.stages?.find((stage) => stage.name === name);
    if (state === 'Running' && attempts > (previous?.attempts ?? 1))
      return [warning('StageRetried', `${name} started attempt ${attempts}`)];
    if (state === previous?.state) return [];
    if (state === 'Running') return [normal('StageStarted', `${name} started`)];
    const justEnded = state === 'Succeeded' && previous?.state === 'Running';
    return justEnded ? [normal('StageSucceeded', `${name} took ${seconds} s`)] : [];
  });
}

function waitNotices(before: CommonStatus, { waiting }: CommonStatus): Notice[] {
  const isNew =
    waiting &&
    (waiting.reason !== before.waiting?.reason || waiting.object !== before.waiting.object);
  return isNew && !ORDINARY_WAITS.includes(waiting.reason)
    ? [normal(waiting.reason, waiting.message)]
    : [];
}

function endNotices(before: CommonStatus, { phase, failure }: CommonStatus): Notice[] {
  if (phase === before.phase) return [];
  if (failure) return [warning(failure.reason, `${failure.stage}: ${failure.message}`)];
  return phase === 'Succeeded' ? [normal('Succeeded', 'all work is done')] : [];
}
