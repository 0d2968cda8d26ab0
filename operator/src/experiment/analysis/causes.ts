/** What can make one cell slower than another: the sign of each, and the time that goes with it. */
import type { TaskMetrics } from '../../api/measurements.ts';
import type { Profile, StageProfile } from '../../api/profile.ts';
import type { CellSamples } from '../../api/report.ts';
import { counted, formatBytes, formatCount, formatSeconds } from '../../util/numbers.ts';
import { sum } from '../../util/sum.ts';

/** One cell in one round. */
export interface Side extends Profile {
  metrics: TaskMetrics;
  plan: CellSamples['plan'];
}

export interface LikelyCause {
  message: string;
  /** How much longer the slower cell spends where this shows. */
  seconds: number;
}

type Cause = (fast: Side, slow: Side) => LikelyCause | undefined;
type Trait = (stage: StageProfile) => boolean;

const PYTHON = /\w*(?:Python|InPandas|InArrow)\w*/g;
const JOIN_NAMES: Record<string, string> = {
  BroadcastHashJoin: 'broadcast join',
  BroadcastNestedLoopJoin: 'nested loop',
  CartesianProduct: 'Cartesian product',
  ShuffledHashJoin: 'shuffled hash join',
  SortMergeJoin: 'sort-merge join',
};
/** Fewer bytes or tasks than these are too few to explain a difference. */
const FEW_BYTES = 1e6;
const FEW_TASKS = 16;

export function timeIn({ stages }: Side, has: Trait): number {
  return sum(stages.filter(has).map(({ seconds }) => seconds));
}

function extraIn(fast: Side, slow: Side, has: Trait): number {
  return timeIn(slow, has) - timeIn(fast, has);
}

/**
 * The extra time of the slower cell's stages that have a trait, over the faster cell's stages of
 * the same names.
 */
function extraWhere(fast: Side, slow: Side, has: Trait): number {
  const names = slow.stages.filter(has).map(({ name }) => name);
  return extraIn(fast, slow, ({ name }) => names.includes(name));
}

/** The items of `all` that are left when each of `others` has taken one away. */
function without(all: string[], others: string[]): string[] {
  const left = [...others];
  return all.filter((item) => !left.includes(item) || !left.splice(left.indexOf(item), 1));
}

function shuffled(fast: Side, slow: Side): string {
  const bytesOf = ({ metrics }: Side) => formatBytes(metrics.shuffleWriteBytes);
  return `${bytesOf(fast)} shuffled against ${bytesOf(slow)}`;
}

const native: Cause = (fast, slow) => {
  const [share] = fast.plan?.native ?? [];
  if (!share || share.startsWith('0 ') || slow.plan?.native) return undefined;
  return { message: `runs ${share} natively`, seconds: slow.stageSeconds - fast.stageSeconds };
};

const python: Cause = (fast, slow) => {
  const operatorsOf = ({ stages }: Side) => [
    ...new Set(stages.flatMap(({ name }) => name.match(PYTHON) ?? [])),
  ];
  const [ours, theirs] = [operatorsOf(fast), without(operatorsOf(slow), operatorsOf(fast))];
  if (theirs.length === 0) return undefined;
  const other = `the other's pass through Python in ${theirs.join(', ')}`;
  return {
    message:
      ours.length > 0
        ? `passes rows to Python in ${ours.join(', ')}; ${other}`
        : `keeps its rows in the JVM; ${other}`,
    seconds: extraIn(fast, slow, ({ name }) => name.search(PYTHON) >= 0),
  };
};

const join: Cause = (fast, slow) => {
  const joinsOf = ({ plan }: Side) =>
    (plan?.joins ?? []).flatMap(
      (name) =>
        JOIN_NAMES[name.replace(/^Comet(?=Hash)/, 'Shuffled').replace(/^Comet|\(.*/g, '')] ?? [],
    );
  const [[ours], [theirs]] = [
    without(joinsOf(fast), joinsOf(slow)),
    without(joinsOf(slow), joinsOf(fast)),
  ];
  // RDD code has no plan, and may well join.
  if (!theirs || !fast.plan?.scans.length) return undefined;
  const sent = without(fast.broadcasts, slow.broadcasts).join(', ');
  const does = ours === 'broadcast join' && sent ? `broadcasts ${sent}` : `runs a ${ours ?? ''}`;
  const change = ours ? `${does} instead of a ${theirs}` : `does without a ${theirs}`;
  const isOfJoin: Trait = ({ name, shuffleBytes }) =>
    /Join|Cartesian/.test(name) || shuffleBytes > 0;
  return { message: `${change}: ${shuffled(fast, slow)}`, seconds: extraIn(fast, slow, isOfJoin) };
};

function isLess(less: number, more: number): boolean {
  return less < 0.7 * more;
}

/** Where Spark's count of bytes is partial, the bounds have to be apart. */
function lessRead(ours: TaskMetrics, theirs: TaskMetrics): string | undefined {
  const most = ours.vectoredScans ? (ours.bytesReadAtMost ?? Infinity) : ours.bytesRead;
  if (isLess(most, theirs.bytesRead)) {
    const atMost = ours.vectoredScans ? 'at most ' : '';
    const atLeast = theirs.vectoredScans ? 'at least ' : '';
    return `${atMost}${formatBytes(most)} against ${atLeast}${formatBytes(theirs.bytesRead)}`;
  }
  if (!isLess(ours.recordsRead, theirs.recordsRead)) return undefined;
  return `${formatCount(ours.recordsRead)} records against ${formatCount(theirs.recordsRead)}`;
}

const pruning: Cause = (fast, slow) => {
  const amounts = lessRead(fast.metrics, slow.metrics);
  if (!amounts) return undefined;
  const files =
    fast.filesRead > 0 && isLess(fast.filesRead, slow.filesRead)
      ? `${counted(fast.filesRead, 'file')} against ${formatCount(slow.filesRead)}, and `
      : '';
  return {
    message: `reads ${files}${amounts}`,
    seconds: extraIn(fast, slow, ({ name }) => name.includes('Scan')),
  };
};

const spill: Cause = (fast, slow) => {
  const [ours, theirs] = [fast.metrics.spillBytes, slow.metrics.spillBytes];
  if (theirs < Math.max(FEW_BYTES, 2 * ours)) return undefined;
  return {
    message: `spills ${ours > 0 ? formatBytes(ours) : 'nothing'} to disk against ${formatBytes(theirs)}`,
    seconds: extraWhere(fast, slow, ({ spillBytes }) => spillBytes > 0),
  };
};

const skew: Cause = (fast, slow) => {
  // Among many tasks, one is always slow. It matters where its stage waits for it.
  const waiting = ({ stages }: Side) => stages.filter((each) => each.lagSeconds > each.seconds / 2);
  const lagOf = (side: Side) => sum(waiting(side).map(({ lagSeconds }) => lagSeconds));
  const [worst] = waiting(slow).toSorted((a, b) => b.lagSeconds - a.lagSeconds);
  if (!worst || lagOf(slow) < 2 * lagOf(fast)) return undefined;
  return {
    message: `spreads its work more evenly; in the other, one task takes ${formatCount(worst.skew)}x the median`,
    seconds: lagOf(slow) - lagOf(fast),
  };
};

const tasks: Cause = (fast, slow) => {
  const [ours, theirs] = [fast.metrics.tasks, slow.metrics.tasks];
  if (theirs < Math.max(3 * ours, ours + FEW_TASKS)) return undefined;
  return {
    message: `runs ${formatCount(ours)} tasks against ${formatCount(theirs)}`,
    seconds: extraWhere(fast, slow, (stage) => stage.tasks > ours),
  };
};

const parallelism: Cause = (fast, slow) => {
  const busy = ({ metrics, stageSeconds }: Side) => metrics.executorRunSeconds / stageSeconds;
  if (!(busy(fast) > 1.3 * Math.max(1, busy(slow)))) return undefined;
  return {
    message: `keeps ${busy(fast).toFixed(1)} cores busy against ${busy(slow).toFixed(1)}`,
    seconds: slow.stageSeconds * (1 - busy(slow) / busy(fast)),
  };
};

const shuffle: Cause = (fast, slow) => {
  const [ours, theirs] = [fast.metrics.shuffleWriteBytes, slow.metrics.shuffleWriteBytes];
  if (theirs < Math.max(FEW_BYTES, 2 * ours) || join(fast, slow)) return undefined;
  const seconds = extraIn(fast, slow, ({ shuffleBytes }) => shuffleBytes > 0);
  return { message: `has ${shuffled(fast, slow)}`, seconds };
};

const driver: Cause = (fast, slow) => {
  const outside = ({ seconds, stageSeconds }: Side) => Math.max(0, seconds - stageSeconds);
  const seconds = outside(slow) - outside(fast);
  // No count backs this cause up, so it is named only if it is at least half of the difference.
  if (seconds < (slow.seconds - fast.seconds) / 2) return undefined;
  const [ours, theirs] = [formatSeconds(outside(fast)), formatSeconds(outside(slow))];
  return { message: `spends ${ours} on the driver, outside any stage, against ${theirs}`, seconds };
};

/** A cause comes before what it may lead to. */
export const CAUSES: Record<string, Cause> = {
  Native: native,
  Python: python,
  Join: join,
  Pruning: pruning,
  Spill: spill,
  Skew: skew,
  Tasks: tasks,
  Parallelism: parallelism,
  Shuffle: shuffle,
  Driver: driver,
};
