import { MAX_FORKS } from '../../api/benchmark-run.ts';
import type { Comparison } from '../../api/measurements.ts';
import { logsOf } from '../stats/descriptive.ts';
import { type Estimate, pairedDifference, sizeOf, welchDifference } from '../stats/estimate.ts';
import { holm } from '../stats/holm.ts';
import { sampleSizeNeeded } from '../stats/sample-size.ts';
import { ALPHA, pValue } from '../stats/student.ts';
import { fromLogs, rounded } from './figures.ts';
import { isMeasured, type Pair } from './pairs.ts';

export const MIN_FORKS_FOR_VERDICT = 3;

interface Contrast {
  comparison: Comparison;
  logRatio: Estimate;
}

function contrastOf({ axis, cell, reference, sharesForks }: Pair): Contrast | undefined {
  if (!isMeasured(cell) || !isMeasured(reference)) return undefined;
  const paired = sharesForks && cell.forkSeconds.length === reference.forkSeconds.length;
  const difference = paired ? pairedDifference : welchDifference;
  const logRatio = difference(logsOf(cell.forkSeconds), logsOf(reference.forkSeconds));
  const { value: ratio, ...interval } = fromLogs(logRatio);
  const test = paired ? 'paired' : 'welch';
  return {
    comparison: { cell: cell.id, referenceCell: reference.id, axis, ratio, ...interval, test },
    logRatio,
  };
}

function verdictOf(logRatio: Estimate, adjustedP: number, undecided: number): Partial<Comparison> {
  const pValue = rounded(adjustedP);
  if (adjustedP <= ALPHA) return { pValue, verdict: logRatio.value < 0 ? 'faster' : 'slower' };
  // Holm's procedure stopped at this level, so that is the one to plan for.
  const forksNeeded = sampleSizeNeeded(logRatio, { alpha: ALPHA / undecided, limit: MAX_FORKS });
  return { pValue, verdict: 'inconclusive', ...(forksNeeded !== undefined && { forksNeeded }) };
}

/** Compares the measured pairs, with at most a 5% chance of any false verdict among them. */
export function judgeTogether(family: Pair[]): Comparison[] {
  const contrasts = family.flatMap((pair) => contrastOf(pair) ?? []);
  const tested = contrasts.filter(({ logRatio }) => sizeOf(logRatio) >= MIN_FORKS_FOR_VERDICT);
  const adjusted = holm(tested.map(({ logRatio }) => pValue(logRatio)));
  const undecided = adjusted.filter((p) => p > ALPHA).length;
  return contrasts.map((contrast) => {
    const { comparison, logRatio } = contrast;
    const p = adjusted[tested.indexOf(contrast)];
    return p === undefined ? comparison : { ...comparison, ...verdictOf(logRatio, p, undecided) };
  });
}
