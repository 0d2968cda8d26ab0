/** The ConfigMaps that a run keeps beside its reports. The operator writes them, and the CLI reads them too. */
import { z } from 'zod';
import type { ConfigMap } from '../kube/config-maps.ts';
import { parsePacked } from '../util/json.ts';
import { perObject } from '../util/memo.ts';
import { uniqueStem } from '../util/names.ts';
import { type BenchmarkRun, type RunStatus, runStatusSchema } from './benchmark-run.ts';
import { pipelineSpecSchema } from './pipeline.ts';
import { markerSchema } from './report.ts';

export const SNAPSHOT_KEY = 'snapshot.json.gz';
export const WHOLE_STATUS_KEY = 'status.json.gz';
/** The reason of the warning on a status that was too large to be stored whole. */
export const STATUS_ABRIDGED = 'StatusAbridged';

/** The start of the names of a run's children, and the name of its inline Pipeline. */
export const runStem = perObject(({ metadata }: BenchmarkRun) =>
  uniqueStem(metadata.name, metadata.uid),
);

/** What a run measures, fixed when it starts: later edits to the Pipeline or its code do not reach it. */
const snapshotSchema = z.object({
  version: z.literal(1),
  pipeline: pipelineSpecSchema,
  /** The ConfigMap that holds each version of the code. */
  code: z.record(z.string(), z.string()),
  tables: z.array(z.object({ name: z.string(), folder: z.string(), marker: markerSchema })),
  dataFingerprint: z.string(),
  /** The spec's, or else the run's own. A run whose stored snapshot has none cannot go on. */
  seed: z.string().optional(),
  /** The Pipeline's own account of the data. */
  preparation: runStatusSchema.pick({ stages: true, datasets: true, warnings: true }),
  baseline: runStatusSchema.pick({ cells: true, answers: true, environment: true }).optional(),
});

export type Snapshot = z.infer<typeof snapshotSchema>;

export function snapshotName(run: BenchmarkRun): string {
  return `${runStem(run)}-snapshot`;
}

const unpacked = perObject(
  ({ binaryData }: ConfigMap) => parsePacked(snapshotSchema, binaryData?.[SNAPSHOT_KEY] ?? '').data,
);

export function readSnapshot(configMap: ConfigMap | undefined): Snapshot | undefined {
  return configMap && unpacked(configMap);
}

export function isAbridged(status: RunStatus | undefined): boolean {
  return status?.warnings?.some(({ reason }) => reason === STATUS_ABRIDGED) ?? false;
}

export function wholeStatusName(run: BenchmarkRun): string {
  return `${runStem(run)}-status`;
}

export function readWholeStatus(configMap: ConfigMap | undefined): RunStatus | undefined {
  return parsePacked(runStatusSchema, configMap?.binaryData?.[WHOLE_STATUS_KEY] ?? '').data;
}
