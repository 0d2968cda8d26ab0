import { namesOf } from '../../api/check-pipeline.ts';
import { type TaskPlan, needsRunner } from '../../api/task-plan.ts';
import { hasOnlyJobs, type PipelineSpec } from '../../api/pipeline.ts';
import { credentialsOf, NIFI_TOKEN, REDIS_PASSWORD, secretsOf } from '../../api/secrets.ts';
import { codeFolder, codeSnapshot } from '../../cluster/jobs/code-snapshot.ts';
import { driverPod, type SourceAccess, stagePod } from '../../cluster/jobs/job-pod.ts';
import type { AttemptPlan } from '../../cluster/jobs/launch.ts';
import { addressesOf, hostOf, PORTS, type StackContext } from '../../cluster/stack/context.ts';
import { credentialEnv } from '../../cluster/stack/credentials.ts';
import { READER_JAR } from '../../cluster/stack/runner-files.ts';
import { secretEnv, sourceMounts } from '../../cluster/stack/sources.ts';
import { applicationConf, sparkApplication } from '../../cluster/stack/spark-application.ts';
import { masterUrl } from '../../cluster/stack/spark-servers.ts';
import type { Inputs } from '../../dataflow/inputs.ts';
import type { StageEnvironment } from '../../dataflow/plans.ts';
import { readByNifi } from '../../dataflow/reading.ts';
import { forStage } from '../../dataflow/spark-conf.ts';
import { toSeconds } from '../../util/units.ts';

export function clusterEnvironment(
  context: StackContext,
  { spec, code }: Inputs,
): StageEnvironment {
  const { nifi, redis } = addressesOf(context);
  const startTimeoutSeconds = toSeconds(spec.timeouts.start);
  return {
    codeFolder: codeFolder(codeSnapshot(context.owner, code).metadata.name),
    nifi,
    redis: hasOnlyJobs(spec) ? undefined : redis,
    clientConf: applicationConf(context),
    spark: (stage) =>
      forStage(
        sparkApplication(context, {
          name: `${context.stem} ${stage}`,
          cluster: context.stem,
          startTimeoutSeconds,
          jars: stage === 'ingest' ? [READER_JAR] : [],
        }),
      ),
  };
}

export function planStageAttempt(
  context: StackContext,
  { spec, code }: Inputs,
  plan: TaskPlan,
): AttemptPlan {
  const { stage } = plan;
  const pod = needsRunner(plan)
    ? driverPod(context, stage, [codeSnapshot(context.owner, code)])
    : stagePod(context, stage, accessOf(context, spec, plan));
  return { plan, pod, deadlineSeconds: toSeconds(spec.timeouts.stage) };
}

/** A pod gets only the sources and Secrets that its stage uses. */
function accessOf(context: StackContext, spec: PipelineSpec, plan: TaskPlan): SourceAccess {
  const redis = credentialEnv(context, REDIS_PASSWORD, 'redis');
  switch (plan.stage) {
    case 'probe': {
      const credentials = spec.datasets.flatMap(({ source }) => credentialsOf(source));
      return { mounts: sourceMounts(spec.datasets), env: [...secretEnv(credentials), redis] };
    }
    case 'fetch': {
      const names = namesOf(plan.datasets);
      const datasets = spec.datasets.filter(({ name }) => names.includes(name));
      return { mounts: sourceMounts(datasets), env: secretEnv(datasets.flatMap(secretsOf)) };
    }
    case 'ingest':
      return {
        mounts: sourceMounts(readByNifi(spec)),
        env: [credentialEnv(context, NIFI_TOKEN, 'nifi')],
      };
    case 'export':
      return { mounts: [], env: [redis] };
    default:
      return { mounts: [] };
  }
}

export function endpointsOf(context: StackContext, spec: PipelineSpec): Record<string, string> {
  const { redis, ...addresses } = addressesOf(context);
  const { mode, historyServer } = context.stack.spark;
  return {
    ...addresses,
    ...(!hasOnlyJobs(spec) && { redis: `redis://${redis.host}:${redis.port}` }),
    ...(mode === 'standalone' && { spark: masterUrl(context, context.stem) }),
    ...(historyServer && { history: `http://${hostOf(context, 'history')}:${PORTS.history}` }),
  };
}
