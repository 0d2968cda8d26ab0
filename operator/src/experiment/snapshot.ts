import type { Markers } from '../api/report.ts';
import type { Snapshot } from '../api/run-storage.ts';
import type { Outputs } from '../dataflow/outputs.ts';
import { fingerprint } from '../util/hash.ts';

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
