/** What a run measures, fixed when it starts: later edits to the Pipeline or its code do not reach it. */
import type { BenchmarkRun } from '../../api/benchmark-run.ts';
import { runStem } from '../../cluster/run-lifecycle.ts';
import { childMetadata } from '../../cluster/stack/names.ts';
import { type Snapshot, snapshotSchema } from '../../experiment/snapshot.ts';
import type { ConfigMap } from '../../kube/config-maps.ts';
import { typeOf } from '../../kube/objects.ts';
import { pack, parsePacked } from '../../util/json.ts';
import { perObject } from '../../util/memo.ts';

const SNAPSHOT_KEY = 'snapshot.json.gz';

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
