import type { PipelineStatus } from '../../api/pipeline.ts';
import type { Notice } from '../../kube/events.ts';

export type CommonStatus = Pick<PipelineStatus, 'phase' | 'waiting' | 'failure' | 'stages'>;

const ORDINARY_WAITS = ['Starting', 'Stopping', 'PipelineRunning'];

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
    if (state === 'Running' && attempts > (previous?.attempts ?? 1)) {
      return [
        { type: 'Warning', reason: 'StageRetried', message: `${name} started attempt ${attempts}` },
      ];
    }
    if (state === previous?.state) return [];
    if (state === 'Running')
      return [{ type: 'Normal', reason: 'StageStarted', message: `${name} started` }];
    const justEnded = state === 'Succeeded' && previous?.state === 'Running';
    return justEnded
      ? [{ type: 'Normal', reason: 'StageSucceeded', message: `${name} took ${seconds} s` }]
      : [];
  });
}

function waitNotices(before: CommonStatus, { waiting }: CommonStatus): Notice[] {
  const isNew =
    waiting &&
    (waiting.reason !== before.waiting?.reason || waiting.object !== before.waiting.object);
  return isNew && !ORDINARY_WAITS.includes(waiting.reason)
    ? [{ type: 'Normal', reason: waiting.reason, message: waiting.message }]
    : [];
}

function endNotices(before: CommonStatus, { phase, failure }: CommonStatus): Notice[] {
  if (phase === before.phase) return [];
  if (failure)
    return [
      { type: 'Warning', reason: failure.reason, message: `${failure.stage}: ${failure.message}` },
    ];
  return phase === 'Succeeded'
    ? [{ type: 'Normal', reason: 'Succeeded', message: 'all work is done' }]
    : [];
}
