/** A task is one stage or one fork. This is how far its attempts have come. */
import type { V1Job } from '@kubernetes/client-node';
import { z } from 'zod';
import type { Manifest } from '../kube/objects.ts';
import type { Obstacle } from '../kube/readiness.ts';
import { failureReportSchema, type ProgressReport, REPORT_VERSION } from './report.ts';
import type { Failure } from './status.ts';

export const jobFailureSchema = failureReportSchema
  .omit({ version: true })
  .extend({ logTail: z.string().optional() });

export const jobOutcomeSchema = z.object({
  version: z.literal(REPORT_VERSION),
  seconds: z.number(),
  imageId: z.string().optional(),
  failure: jobFailureSchema.optional(),
});

export type JobOutcome = z.infer<typeof jobOutcomeSchema>;
export type JobFailure = z.infer<typeof jobFailureSchema>;

export type KubeJob = Manifest<V1Job>;

interface Started {
  attempts: number;
  startTime?: string;
}

export type TaskState<Result> =
  | { is: 'due'; attempt: number }
  | (Started & { is: 'running'; progress?: ProgressReport; obstacle?: Obstacle })
  | (Started & { is: 'ended'; job: KubeJob })
  | (Started & { is: 'succeeded'; result: Result; outcome: JobOutcome; report: string })
  | (Started & { is: 'failed'; failure: Omit<Failure, 'stage'>; outcome: JobOutcome });
