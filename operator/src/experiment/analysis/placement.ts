/** Where the measured data lay, and whether that could have skewed the timings. */
import type { StoredDataset } from '../../api/measurements.ts';
import type { Warning } from '../../api/status.ts';
import { sum } from '../../util/sum.ts';
import type { FinishedFork } from './samples.ts';

const MAX_LISTED = 40;
/** A smaller dataset is read too quickly for a busy datanode to matter. */
const SMALLEST_BYTES = 8 * 2 ** 20;

export function storedDatasets(forks: FinishedFork[]): StoredDataset[] {
  const seen = forks.flatMap(({ setup, result }) =>
    (result.stored ?? []).map((copy) => ({ setup, ...copy })),
  );
  const copies = Map.groupBy(seen, ({ name, format, layout }) => `${name}/${format}/${layout}`);
  return [...copies]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .slice(0, MAX_LISTED)
    .flatMap(([, sightings]) => {
      const partitions = Object.fromEntries(sightings.map((each) => [each.setup, each.partitions]));
      return sightings.slice(0, 1).map(({ setup, ...copy }) => ({ ...copy, partitions }));
    });
}

/**
 * Badly uneven is when one datanode holds three times its even part, or is halfway from that part to
 * holding every block. Chance alone seldom does either to more than a few blocks.
 */
export function unevenSpread(stored: StoredDataset[], datanodes: number): Warning[] {
  const uneven = stored.flatMap(({ name, format, layout, bytes, datanodeBytes }) => {
    const [busiest = 0] = Object.values(datanodeBytes).sort((a, b) => b - a);
    const even = sum(Object.values(datanodeBytes)) / datanodes;
    const isUneven = busiest > even && busiest >= Math.min(3 * even, (even + bytes) / 2);
    if (!isUneven || bytes < SMALLEST_BYTES) return [];
    return `${Math.round((100 * busiest) / bytes)}% of ${name} (${format}, ${layout})`;
  });
  if (uneven.length === 0) return [];
  const message =
    `One of ${datanodes} datanodes holds ${uneven.slice(0, 5).join(', ')}, so reads queue there. ` +
    'Lower `hdfs.blockSize` or raise `hdfs.replication`, which stores the data anew.';
  return [{ reason: 'UnevenSpread', message }];
}
