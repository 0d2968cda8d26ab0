import { z } from 'zod';
import { DEFAULT_PRECISION, verifySchema } from '../api/benchmark-run.ts';
import { gateFailure } from '../experiment/analysis/gate-failure.ts';
import { gateOnBaseline } from '../experiment/analysis/gate.ts';
import { BASELINE_AXIS } from '../experiment/analysis/pairs.ts';
import type { RunRecord } from './record.ts';

/** These warnings are about the baseline that the run had before, so a new one replaces them. */
const OF_A_BASELINE = ['OtherHardware', 'NotInBaseline', 'OnlyInBaseline'];

export interface Baseline {
  name: string;
  record: RunRecord;
  maxSlowdownPercent: number;
  strict?: boolean;
}

/** What judging needs of a saved spec, which another version may have written. */
const savedSpecSchema = z
  .object({
    precisionPercent: z.number().optional(),
    verify: verifySchema.loose().optional(),
  })
  .catch({});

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
  const spec = savedSpecSchema.parse(run.spec);
  const { precisionPercent = DEFAULT_PRECISION, verify = verifySchema.parse({}) } = spec;
  const { gate, comparisons, warnings } = gateOnBaseline(
    run,
    baseline.record,
    { ...baseline, relativeTolerance: verify.relativeTolerance },
    { precisionPercent, sequential: false },
  );
  const failure = gateFailure(gate, baseline.strict);
  const { comparisons: own = [], warnings: doubts = [] } = run;
  return {
    ...run,
    phase: failure ? 'Failed' : 'Succeeded',
    failure,
    baseline: baseline.name,
    gate,
    comparisons: [...comparisons, ...own.filter(({ axis }) => axis !== BASELINE_AXIS)],
    warnings: [...doubts.filter(({ reason }) => !OF_A_BASELINE.includes(reason)), ...warnings],
  };
}
