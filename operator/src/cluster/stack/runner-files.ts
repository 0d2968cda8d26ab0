/** How a pod gets the runner and the guard, which no Spark image has. */
import type { StackContext } from './context.ts';
import { emptyFolder, type PodShape } from './pod.ts';

export const RUNNER_FOLDER = '/stagewatch/runner';
export const READER_JAR = `${RUNNER_FOLDER}/stagewatch-spark.jar`;
export const GUARD_JAR = `${RUNNER_FOLDER}/stagewatch-guard.jar`;

export function withRunnerFiles<Shape extends PodShape>(
  { settings }: StackContext,
  shape: Shape,
): Shape {
  const prepare = {
    image: settings.images.operator,
    command: ['cp', '-R', '/opt/stagewatch/runner/.', RUNNER_FOLDER],
    cpu: '100m',
    memoryMi: 64,
  };
  return {
    ...shape,
    init: { prepare, ...shape.init },
    mounts: [emptyFolder('runner', RUNNER_FOLDER), ...(shape.mounts ?? [])],
  };
}
