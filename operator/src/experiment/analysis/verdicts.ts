import { MAX_FORKS, MIN_FORKS } from '../../api/benchmark-run.ts';
import type { Comparison } from '../../api/measurements.ts';
import { sizeOf } from '../stats/estimate.ts';
import { holm } from '../stats/holm.ts';
import { earlyLookAlpha, GATED_LOOK_ALPHA, isPrecise, LAST_LOOK_ALPHA } from '../stats/looks.ts';
import { hasPower, sampleSizeNeeded } from '../stats/sample-size.ts';
import { ALPHA, pValue } from '../stats/student.ts';
import type { Contrast } from './contrasts.ts';
import { fromLogs, rounded } from './figures.ts';

export interface Scrutiny {
  precisionPercent: number;
  /** Whether the run looks after every round, or only once. */
  sequential: boolean;
  gated?: boolean;
  /** Of a sequential run that may have no more rounds, whatever they would show. */
  lastRound?: number;
}

export interface Judgement {
  comparison: Comparison;
  /** It has a winner, or is precise enough to show that any difference is small. */
  settled: boolean;
}

export function marginFor({ precisionPercent }: Pick<Scrutiny, 'precisionPercent'>): number {
  return Math.log1p(precisionPercent / 100);
}

/** The level of this look. Its interval and its test share it, so that they agree. */
function alphaOf({ logRatio, round }: Contrast, scrutiny: Scrutiny): number {
  if (!scrutiny.sequential || sizeOf(logRatio) < MIN_FORKS) return ALPHA;
  if (round === scrutiny.lastRound) return LAST_LOOK_ALPHA;
  if (!isPrecise(logRatio, marginFor(scrutiny))) return earlyLookAlpha(sizeOf(logRatio));
  return scrutiny.gated ? GATED_LOOK_ALPHA : LAST_LOOK_ALPHA;
}

function estimateOf(contrast: Contrast, alpha: number): Comparison {
  const { cell, reference, axis, test, logRatio } = contrast;
  const { value: ratio, ...interval } = fromLogs(logRatio, alpha);
  const forks = sizeOf(logRatio);
  return { cell: cell.id, referenceCell: reference.id, axis, ratio, ...interval, forks, test };
}

function isEquivalent({ low = 0, high = Infinity }: Comparison, scrutiny: Scrutiny): boolean {
  return Math.max(high, 1 / low) <= 1 + (2 * scrutiny.precisionPercent) / 100;
}

/**
 * Holm's procedure divides the level among the `rivals` that are still open, so the plan does too.
 */
function forksNeeded({ logRatio, test }: Contrast, rivals: number, scrutiny: Scrutiny) {
  // More forks of this run cannot reduce the variance of the baseline.
  if (test === 'welch') return undefined;
  const alpha = (scrutiny.sequential ? LAST_LOOK_ALPHA : ALPHA) / rivals;
  return sampleSizeNeeded(
    logRatio,
    MAX_FORKS,
    (planned) => hasPower(planned, alpha) || isPrecise(planned, marginFor(scrutiny)),
  );
}

/** Judges the contrasts with at most a 5% chance of any false verdict among them. */
export function judgeTogether(family: Contrast[], scrutiny: Scrutiny): Judgement[] {
  const looks = family.map((contrast) => ({ contrast, alpha: alphaOf(contrast, scrutiny) }));
  const tested = looks.filter(({ contrast }) => sizeOf(contrast.logRatio) >= MIN_FORKS);
  // Scaled so that a p-value at its look's level becomes 5%.
  const adjusted = holm(
    tested.map(({ contrast, alpha }) => (pValue(contrast.logRatio) * ALPHA) / alpha),
  );
  const rivals = adjusted.filter((p) => p > ALPHA).length;
  return looks.map((look) => {
    const { contrast, alpha } = look;
    const estimate = estimateOf(contrast, alpha);
    const p = adjusted[tested.indexOf(look)];
    if (p === undefined) return { comparison: estimate, settled: false };

    const equivalent = isEquivalent(estimate, scrutiny);
    const judged = { ...estimate, pValue: rounded(p), equivalent };
    if (p <= ALPHA) {
      const verdict = contrast.logRatio.value < 0 ? 'faster' : 'slower';
      return { comparison: { ...judged, verdict }, settled: true };
    }
    const needed = equivalent ? undefined : forksNeeded(contrast, rivals, scrutiny);
    return {
      comparison: { ...judged, verdict: 'inconclusive', ...(needed && { forksNeeded: needed }) },
      settled: equivalent && isPrecise(contrast.logRatio, marginFor(scrutiny)),
    };
  });
}
