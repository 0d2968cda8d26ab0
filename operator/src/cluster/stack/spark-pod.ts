import type { SparkSpec } from '../../api/stack.ts';
import type { StackContext } from './context.ts';
import { credentialEnv } from './credentials.ts';
import { type ContainerShape, envOf, literal, POD_IDENTITY, type PodShape } from './pod.ts';

export function sparkImage({ stack, settings }: StackContext): string {
  return stack.spark.image ?? settings.images.spark;
}

export function executorCpu({
  cores,
  cpuRequest,
  cpuLimit,
}: SparkSpec): Pick<ContainerShape, 'cpu' | 'cpuLimit'> {
  return { cpu: cpuRequest ?? cpuLimit ?? String(cores), cpuLimit };
}

/** Completes the pod of any Spark process, asking nothing of the image but Python and SPARK_HOME. */
export function sparkPod<Shape extends PodShape>(context: StackContext, shape: Shape): Shape {
  const { env = [], envFrom, mode } = context.stack.spark;
  // In kubernetes mode, each driver draws a secret and hands it to its executors.
  const secret =
    mode === 'standalone' ? [credentialEnv(context, '_SPARK_AUTH_SECRET', 'spark')] : [];
  return {
    ...shape,
    namesUser: true,
    main: {
      ...shape.main,
      image: sparkImage(context),
      workingDir: '/tmp',
      envFrom,
      env: uniqueByName([
        ...POD_IDENTITY,
        ...envOf({ HOME: '/tmp', PYSPARK_PYTHON: 'python3', SPARK_LOCAL_IP: '$(POD_IP)' }),
        ...env.map(({ name, value }) => ({ name, value: literal(value) })),
        ...secret,
        ...(shape.main.env ?? []),
      ]),
    },
  };
}

function uniqueByName<T extends { name: string }>(items: T[]): T[] {
  return [...new Map(items.map((item) => [item.name, item])).values()];
}
