/** Walks a Pipeline's stages in order, as far as the attempts that exist allow. */
import type { StageName } from '../../api/status.ts';
import { type Attempts, type Task, taskState } from '../../cluster/jobs/task.ts';
import type { StackContext } from '../../cluster/stack/context.ts';
import {
  afterStage,
  type Dataflow,
  nextStage,
  NOT_BEGUN,
  type Walk,
} from '../../dataflow/next-stage.ts';
import { shortHash } from '../../util/names.ts';
import { clusterEnvironment } from './environment.ts';

/** One revision of a Pipeline, and the attempts that have been made at it. */
export interface Desired extends Omit<Dataflow, 'environment'> {
  context: StackContext;
  revision: string;
  attempts: Attempts;
}

export function walkStages(desired: Desired): Walk {
  const dataflow = { ...desired, environment: clusterEnvironment(desired.context, desired.inputs) };
  let { walk, due } = nextStage(dataflow, NOT_BEGUN);
  while (due) {
    const state = taskState(taskOf(desired, due.stage, walk), desired.attempts, due.schema);
    ({ walk, due } = nextStage(dataflow, afterStage(walk, { ...due, state })));
  }
  return walk;
}

/** A stage's work follows from the revision and from what the probe found. */
export function taskOf({ context, revision }: Desired, stage: StageName, { probe }: Walk): Task {
  const found = stage === 'probe' || stage === 'pin' ? undefined : probe;
  return {
    name: `${context.stem}-${stage}-${shortHash([revision, found])}`,
    component: stage,
    revision,
  };
}
