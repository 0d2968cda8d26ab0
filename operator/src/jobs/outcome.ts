import type { V1ContainerStateTerminated, V1JobCondition } from '@kubernetes/client-node';
import { z } from 'zod';
import { FAILURE_KEY, failureReportSchema, REPORT_VERSION } from '../api/report.ts';
import type { ConfigMap } from '../kube/config-maps.ts';
import type { Pod } from '../kube/readiness.ts';
import { parseJson } from '../util/json.ts';
import { secondsSince } from '../util/time.ts';
import type { Job } from './task.ts';

export const OUTCOME_KEY = 'outcome.json';

const jobFailureSchema = failureReportSchema
  .omit({ version: true })
  .extend({ logTail: z.string().optional() });

export const outcomeSchema = z.object({
  version: z.literal(REPORT_VERSION),
  seconds: z.number(),
  imageId: z.string().optional(),
  failure: jobFailureSchema.optional(),
});

export type JobOutcome = z.infer<typeof outcomeSchema>;
type JobFailure = z.infer<typeof jobFailureSchema>;

function finalCondition(job: Job): V1JobCondition | undefined {
  return job.status?.conditions?.find(
    ({ type, status }) => status === 'True' && ['Complete', 'Failed'].includes(type),
  );
}

export function hasEnded(job: Job): boolean {
  return finalCondition(job) !== undefined;
}

/** What an ended Job came to. Its pod may be gone already. */
export function judgeJob(job: Job, pod: Pod | undefined, report: ConfigMap): JobOutcome {
  const condition = finalCondition(job);
  const end = new Date(condition?.lastTransitionTime ?? Number.NaN);
  return {
    version: REPORT_VERSION,
    seconds: Math.max(0, secondsSince(job.metadata.creationTimestamp ?? '', end)) || 0,
    imageId: pod?.status?.containerStatuses?.[0]?.imageID,
    failure: condition?.type === 'Complete' ? undefined : failureOf(job, pod, report),
  };
}

function failureOf(job: Job, pod: Pod | undefined, report: ConfigMap): JobFailure {
  const exit = failedExit(pod);
  const logTail = exit?.message;
  if (finalCondition(job)?.reason === 'DeadlineExceeded') {
    const message = `Job/${job.metadata.name} was stopped after ${job.spec?.activeDeadlineSeconds ?? 0} seconds`;
    return { reason: 'DeadlineExceeded', message, retryable: false, logTail };
  }
  const reported = parseJson(failureReportSchema, report.data?.[FAILURE_KEY] ?? '').data;
  return {
    ...(reported ? jobFailureSchema.parse(reported) : unreportedFailure(job, pod, exit)),
    logTail,
  };
}

function failedExit(pod: Pod | undefined): V1ContainerStateTerminated | undefined {
  const { initContainerStatuses = [], containerStatuses = [] } = pod?.status ?? {};
  return [...initContainerStatuses, ...containerStatuses]
    .map(({ state }) => state?.terminated)
    .find((exit) => exit?.exitCode);
}

function unreportedFailure(
  job: Job,
  pod: Pod | undefined,
  exit: V1ContainerStateTerminated | undefined,
): JobFailure {
  const subject = `the pod of Job/${job.metadata.name}`;
  if (exit?.reason === 'OOMKilled') {
    const message = `${subject} ran out of memory; for a Spark driver, raise stack.spark.driver.memory`;
    return { reason: 'OutOfMemory', message, retryable: false };
  }
  const eviction = pod?.status?.message?.slice(0, 1000);
  if (!exit || eviction)
    return {
      reason: 'PodLost',
      message: `${subject} was lost: ${eviction ?? 'it was deleted'}`,
      retryable: true,
    };
  return {
    reason: 'Crashed',
    message: `${subject} exited with ${exit.exitCode} and gave no reason`,
    retryable: true,
  };
}
