/**
 * A task is one stage or one fork. Each attempt at it is a Job with a report ConfigMap of the same
 * name. When the Job ends, the operator writes its outcome into the report, which from then on is
 * the whole record: the Job may be deleted and will not run again.
 */
import { z } from 'zod';
import { OUTCOME_KEY, PROGRESS_KEY, progressReportSchema, RESULT_KEY } from '../../api/report.ts';
import { type KubeJob, jobOutcomeSchema, type TaskState } from '../../api/task.ts';
import type { ConfigMap } from '../../kube/config-maps.ts';
import { GROUP } from '../../kube/group.ts';
import { controllerUid, describe, type KubeObject } from '../../kube/objects.ts';
import {
  lastRefusal,
  type Obstacle,
  obstacleAt,
  type Pod,
  podTrouble,
  type Signs,
} from '../../kube/readiness.ts';
import { parseJson, parsePacked } from '../../util/json.ts';
import { perObject } from '../../util/memo.ts';
import { hasEnded, isHeldBySidecar } from './outcome.ts';

export const MAX_ATTEMPTS = 3;
export const REPORT = 'report';
export const TASK_REVISION = `${GROUP}/revision`;

export interface Task {
  /** Differs for different work; its attempts are `<name>-1`, `<name>-2` and so on. */
  name: string;
  component: string;
  /** Of the Pipeline, for a stage. */
  revision?: string;
}

/** The part of an owner's children that its tasks consist of. */
export interface Attempts extends Signs {
  reports: ConfigMap[];
  jobs: KubeJob[];
}

export function attemptName(task: Task, attempt: number): string {
  return `${task.name}-${attempt}`;
}

export const outcomeOf = perObject(
  (report: ConfigMap) => parseJson(jobOutcomeSchema, report.data?.[OUTCOME_KEY] ?? '').data,
);

export function taskState<Result>(
  task: Task,
  seen: Attempts,
  schema: z.ZodType<Result>,
): TaskState<Result> {
  for (let attempt = 1; ; attempt++) {
    const name = attemptName(task, attempt);
    const named = ({ metadata }: KubeObject): boolean => metadata.name === name;
    const report = seen.reports.find(named);
    const outcome = report && outcomeOf(report);
    if (!outcome) return openState(attempt, report, seen.jobs.find(named), seen);

    const started = { attempts: attempt, startTime: report.metadata.creationTimestamp, outcome };
    if (!outcome.failure) return { ...started, ...readResult(report, schema) };
    const { retryable, ...failure } = outcome.failure;
    if (!retryable || attempt === MAX_ATTEMPTS) return { ...started, is: 'failed', failure };
  }
}

function openState(
  attempt: number,
  report: ConfigMap | undefined,
  job: KubeJob | undefined,
  signs: Signs,
): TaskState<never> {
  if (!job) return { is: 'due', attempt };
  const started = { attempts: attempt, startTime: job.metadata.creationTimestamp };
  if (job.metadata.deletionTimestamp)
    return { ...started, is: 'running', obstacle: obstacleAt(job, 'Stopping', 'is being deleted') };
  if (hasEnded(job) || isHeldBySidecar(podOf(job, signs.pods)))
    return { ...started, is: 'ended', job };
  const progress = parseJson(progressReportSchema, report?.data?.[PROGRESS_KEY] ?? '').data;
  return { ...started, is: 'running', progress, obstacle: podObstacle(job, signs) };
}

function podOf(job: KubeJob, pods: Pod[]): Pod | undefined {
  return pods.find((pod) => controllerUid(pod) === job.metadata.uid);
}

export function isAtWork(job: KubeJob, pods: Pod[]): boolean {
  const pod = podOf(job, pods);
  return !hasEnded(job) && pod?.status?.phase === 'Running' && !isHeldBySidecar(pod);
}

/** Jobs whose outcome is on record, and which would otherwise run for as long as their sidecar. */
export function overstayingJobs({ jobs, reports, pods }: Attempts): KubeJob[] {
  const isOnRecord = (job: KubeJob): boolean =>
    reports.some((report) => report.metadata.name === job.metadata.name && outcomeOf(report));
  return jobs.filter((job) => isHeldBySidecar(podOf(job, pods)) && isOnRecord(job));
}

function podObstacle(job: KubeJob, signs: Signs): Obstacle | undefined {
  const { pods } = signs;
  const object = describe(job);
  const pod = podOf(job, pods);
  if (!pod) return lastRefusal(job, signs) ?? obstacleAt(job, 'Starting', 'has no pod yet');
  // On a node that has died, a pod never finishes stopping, and so its Job never ends.
  if (pod.metadata.deletionTimestamp) {
    const message = `${describe(pod)} is being deleted; if this lasts, look at its node and its finalizers`;
    return { object, reason: 'Stopping', message };
  }
  if (pod.status?.phase !== 'Pending') {
    // In kubernetes mode, the driver's pod owns its executors.
    const executors = pods.filter((other) => controllerUid(other) === pod.metadata.uid);
    const trouble = executors.map(podTrouble).find(Boolean);
    return trouble && { object, ...trouble };
  }
  return { ...obstacleAt(pod, 'Starting', 'is starting'), object, ...podTrouble(pod) };
}

/** A run reads every finished fork on every pass. */
const parsedResults = new WeakMap<ConfigMap, z.ZodSafeParseResult<unknown>>();

export function parseResult<Result>(
  report: ConfigMap,
  schema: z.ZodType<Result>,
): z.ZodSafeParseResult<Result> {
  const parsed =
    parsedResults.get(report) ?? parsePacked(schema, report.binaryData?.[RESULT_KEY] ?? '');
  parsedResults.set(report, parsed);
  return parsed as z.ZodSafeParseResult<Result>;
}

function readResult<Result>(report: ConfigMap, schema: z.ZodType<Result>) {
  const parsed = parseResult(report, schema);
  if (parsed.success)
    return { is: 'succeeded', result: parsed.data, report: report.metadata.name } as const;
  const message = `the Job succeeded, but ${describe(report)} has no valid ${RESULT_KEY}: ${z.prettifyError(parsed.error).slice(0, 500)}`;
  return { is: 'failed', failure: { reason: 'InvalidReport', message } } as const;
}

export const FORK = 'fork';
