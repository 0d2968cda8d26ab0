/** What a run measures, fixed when it starts: later edits to the Pipeline or its code do not reach it. */
import { z } from 'zod';
import { runStatusSchema } from '../api/benchmark-run.ts';
import { pipelineSpecSchema } from '../api/pipeline.ts';
import { type Markers, markerSchema } from '../api/report.ts';
import type { Outputs } from '../dataflow/outputs.ts';
import { fingerprint } from '../util/hash.ts';

export const snapshotSchema = z.object({
  version: z.literal(1),
  pipeline: pipelineSpecSchema,
  /** The ConfigMap that holds each version of the code. */
  code: z.record(z.string(), z.string()),
  tables: z.array(z.object({ name: z.string(), folder: z.string(), marker: markerSchema })),
  dataFingerprint: z.string(),
  /** The spec's, or else the run's own. Release 0.1.0 wrote none. */
  seed: z.string().optional(),
  /** The Pipeline's own account of the data. */
  preparation: runStatusSchema.pick({ stages: true, datasets: true, warnings: true }),
  baseline: runStatusSchema.pick({ cells: true, answers: true, environment: true }).optional(),
});

export type Snapshot = z.infer<typeof snapshotSchema>;

export function measuredData(
  { tables }: Outputs,
  markers: Markers,
): Pick<Snapshot, 'tables' | 'dataFingerprint'> {
  return {
    tables: tables.flatMap(({ output: { name, path } }) =>
      markers[path] ? [{ name, folder: path, marker: markers[path] }] : [],
    ),
    dataFingerprint: fingerprint(tables.map(({ content }) => content).sort()),
  };
}
