import type {
  V1ContainerStateTerminated,
  V1ContainerStatus,
  V1JobCondition,
} from '@kubernetes/client-node';
import { FAILURE_KEY, failureReportSchema, REPORT_VERSION } from '../../api/report.ts';
import {
  type KubeJob,
  type JobFailure,
  jobFailureSchema,
  type JobOutcome,
} from '../../api/task.ts';
import type { ConfigMap } from '../../kube/config-maps.ts';
import { controllerUid } from '../../kube/objects.ts';
import type { Pod } from '../../kube/readiness.ts';
import { parseJson } from '../../util/json.ts';
import { secondsSince } from '../../util/time.ts';
import { MAIN_CONTAINER } from '../stack/pod.ts';

/** As in the runner's __main__.py. */
const TOO_OLD_EXIT_CODE = 78;

function finalCondition(job: KubeJob): V1JobCondition | undefined {
  return job.status?.conditions?.find(
    ({ type, status }) => status === 'True' && ['Complete', 'Failed'].includes(type),
  );
}

export function hasEnded(job: KubeJob): boolean {
  return finalCondition(job) !== undefined;
}

function mainContainer(pod: Pod | undefined): V1ContainerStatus | undefined {
  return pod?.status?.containerStatuses?.find(({ name }) => name === MAIN_CONTAINER);
}

/** The work is over, but a container that a webhook injected keeps the Job from ending. */
export function isHeldBySidecar(pod: Pod | undefined): boolean {
  const hasSidecar = (pod?.spec?.containers.length ?? 0) > 1;
  return hasSidecar && pod?.status?.phase === 'Running' && !!mainContainer(pod)?.state?.terminated;
}

/** Nothing of it runs any more, and nothing will, since a Job's pod never restarts. */
function hasSucceeded(pod: Pod): boolean {
  const { spec, status } = pod;
  return (
    spec?.containers.length === 1 &&
    mainContainer(pod)?.state?.terminated?.exitCode === 0 &&
    (status?.initContainerStatuses ?? []).every(({ state }) => state?.terminated)
  );
}

/**
 * Shows a Job as complete as soon as its pod's work has succeeded. Kubernetes says so only after the
 * kubelet has torn the pod down and the Job controller has batched for a second. A failure does wait
 * for that, since only the Job knows of a deadline.
 */
export function withEarlyEnds(jobs: KubeJob[], pods: Pod[]): KubeJob[] {
  const succeeded = new Set(pods.filter(hasSucceeded).map(controllerUid));
  const conditions = [{ type: 'Complete', status: 'True' }];
  return jobs.map((job) =>
    succeeded.has(job.metadata.uid) && !hasEnded(job) ? { ...job, status: { conditions } } : job,
  );
}

/** What an ended Job came to. Its pod may be gone already. */
export function judgeJob(job: KubeJob, pod: Pod | undefined, report: ConfigMap): JobOutcome {
  const condition = finalCondition(job);
  const main = mainContainer(pod);
  const exit = main?.state?.terminated;
  const end = new Date(condition?.lastTransitionTime ?? exit?.finishedAt ?? Number.NaN);
  const succeeded = condition?.type === 'Complete' || exit?.exitCode === 0;
  return {
    version: REPORT_VERSION,
    seconds: Math.max(0, secondsSince(job.metadata.creationTimestamp ?? '', end)) || 0,
    imageId: main?.imageID,
    failure: succeeded ? undefined : failureOf(job, pod, report),
  };
}

function failureOf(job: KubeJob, pod: Pod | undefined, report: ConfigMap): JobFailure {
  const exit = failedExit(pod);
  const logTail = exit?.message;
  if (finalCondition(job)?.reason === 'DeadlineExceeded') {
    const message = `Job/${job.metadata.name} was stopped after ${job.spec?.activeDeadlineSeconds ?? 0} seconds`;
    return { reason: 'DeadlineExceeded', message, retryable: false, logTail };
  }
  // Before the report, in which a driver whose JVM was killed can only say that it is gone.
  if (exit?.reason === 'OOMKilled') {
    const message = `the pod of Job/${job.metadata.name} ran out of memory; for a Spark driver, raise stack.spark.driver.memory`;
    return { reason: 'OutOfMemory', message, retryable: false, logTail };
  }
  const reported = parseJson(failureReportSchema, report.data?.[FAILURE_KEY] ?? '').data;
  return {
    ...(reported ? jobFailureSchema.parse(reported) : unreportedFailure(job, pod, exit)),
    logTail,
  };
}

function failedExit(pod: Pod | undefined): V1ContainerStateTerminated | undefined {
  return [mainContainer(pod), ...(pod?.status?.initContainerStatuses ?? [])]
    .map((container) => container?.state?.terminated)
    .find((exit) => exit?.exitCode);
}

function evictionOf(pod: Pod | undefined): string | undefined {
  const { message, conditions = [] } = pod?.status ?? {};
  const disruption = conditions.find(({ type }) => type === 'DisruptionTarget');
  return (message ?? disruption?.message)?.slice(0, 1000);
}

function unreportedFailure(
  job: KubeJob,
  pod: Pod | undefined,
  exit: V1ContainerStateTerminated | undefined,
): JobFailure {
  const subject = `the pod of Job/${job.metadata.name}`;
  const eviction = evictionOf(pod);
  if (!exit || eviction || pod?.metadata.deletionTimestamp)
    return {
      reason: 'PodLost',
      message: `${subject} was lost: ${eviction ?? 'it was deleted'}`,
      retryable: true,
    };
  const pip = pod?.status?.initContainerStatuses?.find(({ name }) => name === 'pip');
  // The index may be down for a moment, which must not end a run of hours.
  if (pip?.state?.terminated === exit)
    return {
      reason: 'PipFailed',
      message: `${subject} could not install stack.spark.pip`,
      retryable: true,
    };
  if (exit.exitCode === TOO_OLD_EXIT_CODE)
    return {
      reason: 'UnsupportedImage',
      message: 'the Spark image needs Python 3.9 or later as python3',
      retryable: false,
    };
  return {
    reason: 'Crashed',
    message: `${subject} exited with ${exit.exitCode} and gave no reason`,
    retryable: true,
  };
}
