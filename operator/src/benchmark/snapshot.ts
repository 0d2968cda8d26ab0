/** What a run measures, fixed when it starts: later edits to the Pipeline or its code do not reach it. */
import { z } from 'zod';
import { type BenchmarkRun, runStatusSchema } from '../api/benchmark-run.ts';
import { pipelineSpecSchema } from '../api/pipeline.ts';
import { type Markers, markerSchema } from '../api/report.ts';
import type { ConfigMap } from '../kube/config-maps.ts';
import { typeOf } from '../kube/objects.ts';
import type { Outputs } from '../pipeline/outputs.ts';
import { childMetadata } from '../stack/names.ts';
import { fingerprint } from '../util/hash.ts';
import { pack, parsePacked } from '../util/json.ts';
import { perObject } from '../util/memo.ts';
import { runStem } from './lifecycle.ts';

const SNAPSHOT_KEY = 'snapshot.json.gz';

const snapshotSchema = z.object({
  version: z.literal(1),
  pipeline: pipelineSpecSchema,
  /** The ConfigMap that holds each version of the code. */
  code: z.record(z.string(), z.string()),
  tables: z.array(z.object({ name: z.string(), folder: z.string(), marker: markerSchema })),
  dataFingerprint: z.string(),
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

export function snapshotName(run: BenchmarkRun): string {
  return `${runStem(run)}-snapshot`;
}

export function snapshotConfigMap(run: BenchmarkRun, snapshot: Snapshot): ConfigMap {
  return {
    ...typeOf('ConfigMap'),
    metadata: childMetadata(run, snapshotName(run), 'snapshot'),
    immutable: true,
    binaryData: { [SNAPSHOT_KEY]: pack(snapshot) },
  };
}

const unpacked = perObject(
  ({ binaryData }: ConfigMap) => parsePacked(snapshotSchema, binaryData?.[SNAPSHOT_KEY] ?? '').data,
);

export function readSnapshot(configMap: ConfigMap | undefined): Snapshot | undefined {
  return configMap && unpacked(configMap);
}
