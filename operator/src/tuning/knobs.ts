/** The settings that a search may change, and the values that it may give them. */
import type { CellStatus, TaskMetrics } from '../api/measurements.ts';

export interface Knob {
  key: string;
  /** The user's own is among them. */
  values: string[];
  yours: string;
  /** Whether neighbours among the values are alike. */
  isOrdered: boolean;
  /** What the evidence speaks for. It is tried first. */
  hunch?: string;
}

/** The knobs that a candidate turns, by key. The user's settings are the empty one. */
export type Changes = Record<string, string>;

export interface WorkloadProfile {
  /** Of one execution of each query, with the user's settings. */
  cells: CellStatus[];
  /** What the user has set. */
  conf: Record<string, string>;
  cores: number;
}

const MIB = 2 ** 20;
export const UNSET = '(not set)';
const UNITS = 'bkmgt';
const SQL = 'spark.sql.';

const DEFAULTS: Record<string, string> = {
  [`${SQL}shuffle.partitions`]: '200',
  [`${SQL}autoBroadcastJoinThreshold`]: '10m',
  [`${SQL}join.preferSortMergeJoin`]: 'true',
  [`${SQL}files.maxPartitionBytes`]: '128m',
  [`${SQL}adaptive.enabled`]: 'true',
  [`${SQL}adaptive.advisoryPartitionSizeInBytes`]: '64m',
  [`${SQL}adaptive.maxShuffledHashJoinLocalMapThreshold`]: '0',
  [`${SQL}adaptive.skewJoin.skewedPartitionThresholdInBytes`]: '256m',
};

/** NaN for what is no number or size. */
function amountOf(value: string): number {
  const [, digits, unit = 'b'] = /^(-?[\d.]+)([bkmgt])?b?$/.exec(value.toLowerCase()) ?? [];
  return Number(digits) * 1024 ** UNITS.indexOf(unit);
}

export function knobOf(
  key: string,
  tried: string[],
  conf: WorkloadProfile['conf'],
  hunch?: string,
): Knob {
  const yours = conf[key] ?? DEFAULTS[key] ?? UNSET;
  const isOther = (value: string) =>
    value.toLowerCase() !== yours.toLowerCase() && amountOf(value) !== amountOf(yours);
  const values = [yours, ...new Set(tried.filter(isOther))];
  const isOrdered = values.length > 2 && !values.map(amountOf).some(Number.isNaN);
  if (isOrdered) values.sort((a, b) => amountOf(a) - amountOf(b));
  return { key, values, yours, isOrdered, ...(hunch && values.includes(hunch) && { hunch }) };
}

/** Those that can matter to what the workload was seen to do. */
export function knobsFor({ cells, conf, cores }: WorkloadProfile): Knob[] {
  const most = (name: keyof TaskMetrics) =>
    Math.max(0, ...cells.map(({ metrics }) => metrics?.[name] ?? 0));
  const has = (part: 'joins' | 'exchanges', pattern: RegExp) =>
    cells.some((cell) => cell[part]?.some((step) => pattern.test(step)));
  const knob = (key: string, values: (string | number)[], hunch?: string | number) =>
    knobOf(key, values.map(String), conf, hunch?.toString());
  const read = Math.max(most('bytesRead'), most('bytesReadAtMost'));
  const shuffled = most('shuffleWriteBytes');
  const shuffles = has('exchanges', /(hash|range)partitioning/);
  const merges = has('joins', /SortMerge/);
  // A wave of tasks for each 64 MiB a core, and smaller ones where they spill.
  const waves = Math.ceil(shuffled / (64 * MIB * cores)) * (most('spillBytes') > 0 ? 4 : 1);
  const counts = [1, 4, 16].map((factor) => factor * cores * Math.max(1, waves));
  return [
    shuffles && knob(`${SQL}shuffle.partitions`, counts, counts[0]),
    shuffled > 0 && !has('exchanges', /./) && knob('spark.default.parallelism', counts),
    has('joins', /./) &&
      knob(
        `${SQL}autoBroadcastJoinThreshold`,
        has('joins', /^(?!.*Broadcast)/) ? ['32m', '100m'] : ['1m'],
      ),
    merges && knob(`${SQL}join.preferSortMergeJoin`, ['false'], 'false'),
    merges && knob(`${SQL}adaptive.maxShuffledHashJoinLocalMapThreshold`, ['64m'], '64m'),
    merges &&
      most('taskSkew') >= 4 &&
      shuffled > 64 * MIB &&
      knob(`${SQL}adaptive.skewJoin.skewedPartitionThresholdInBytes`, ['16m']),
    read > 16 * MIB && knob(`${SQL}files.maxPartitionBytes`, ['32m', '128m', '512m']),
    has('exchanges', /./) && knob(`${SQL}adaptive.enabled`, ['true', 'false']),
    waves > 4 && knob(`${SQL}adaptive.advisoryPartitionSizeInBytes`, ['16m', '64m', '256m']),
  ].filter((each): each is Knob => each !== false && each.values.length > 1);
}
