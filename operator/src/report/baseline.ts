import { verifySchema } from '../api/benchmark-run.ts';
import { gateOnBaseline } from '../experiment/analysis/gate.ts';
import { BASELINE_AXIS } from '../experiment/analysis/pairs.ts';
import { gateFailure } from '../experiment/findings.ts';
import type { RunRecord } from './record.ts';

/** Said of the baseline that the run had before, if it had one. */
const OF_A_BASELINE = ['OtherHardware', 'NotInBaseline', 'OnlyInBaseline'];

export interface Baseline {
  name: string;
  record: RunRecord;
  maxSlowdownPercent: number;
}

/** Why the two cannot be compared, if they cannot. */
export function incomparable(run: RunRecord, { name, record }: Baseline): string | undefined {
  if (!hasAllTimings(run)) return 'the run has not measured all its forks, so it cannot be judged';
  if (!hasAllTimings(record)) return `${name} has not measured all its forks, so it is no baseline`;
  if (run.environment?.dataFingerprint !== record.environment?.dataFingerprint)
    return `${name} was measured on other data, so its timings say nothing of this run's`;
  return undefined;
}

function hasAllTimings({ phase, failure, environment }: RunRecord): boolean {
  return environment !== undefined && (phase === 'Succeeded' || failure?.stage === 'gate');
}

/** The run as it would be with this baseline in its spec, in place of any gate that it had. */
export function againstBaseline(run: RunRecord, baseline: Baseline): RunRecord {
  const { relativeTolerance } =
    verifySchema.loose().safeParse(run.spec?.verify).data ?? verifySchema.parse({});
  const { gate, comparisons, warnings } = gateOnBaseline(run, baseline.record, {
    maxSlowdownPercent: baseline.maxSlowdownPercent,
    relativeTolerance,
  });
  const { comparisons: own = [], warnings: doubts = [] } = run;
  return {
    ...run,
    phase: gate.passed ? 'Succeeded' : 'Failed',
    failure: gate.passed ? undefined : gateFailure(gate),
    baseline: baseline.name,
    gate,
    comparisons: [...comparisons, ...own.filter(({ axis }) => axis !== BASELINE_AXIS)],
    warnings: [...doubts.filter(({ reason }) => !OF_A_BASELINE.includes(reason)), ...warnings],
  };
}
