/** The log of the ratio of two cells' times, with one observation from each fork or round. */
import { logsOf, trimmedMean } from '../stats/descriptive.ts';
import { type Estimate, weightedMeanOf, welchDifference } from '../stats/estimate.ts';
import { isMeasured, type Pair } from './pairs.ts';
import type { RoundSamples } from './samples.ts';

export interface Contrast extends Pair {
  test: 'paired' | 'welch';
  logRatio: Estimate;
  /** The latest round that it rests on. */
  round: number;
}

/** Trials at the same place in their forks were equally warm, and within a fork took turns. */
function roundRatio(trials: number[], reference: number[]): { value: number; weight: number } {
  const others = logsOf(reference);
  const ratios = logsOf(trials.slice(0, others.length)).map((log, at) => log - (others[at] ?? log));
  return { value: trimmedMean(ratios), weight: ratios.length };
}

/** Of the rounds that have both cells. */
export function roundRatios({ cell, reference }: Pair, samples: Map<string, RoundSamples[]>) {
  const timed = (id: string) => samples.get(id)?.filter(({ trials }) => trials.length > 0) ?? [];
  const references = new Map(timed(reference.id).map(({ round, trials }) => [round, trials]));
  return timed(cell.id).flatMap(({ round, trials }) => {
    const others = references.get(round);
    return others ? [{ round, ...roundRatio(trials, others) }] : [];
  });
}

/** Of the pairs that were measured. */
export function pairedContrasts(pairs: Pair[], samples: Map<string, RoundSamples[]>): Contrast[] {
  return pairs.flatMap((pair) => {
    if (!isMeasured(pair.cell) || !isMeasured(pair.reference)) return [];
    const rounds = roundRatios(pair, samples);
    const round = rounds.at(-1)?.round;
    return round ? [{ ...pair, test: 'paired', logRatio: weightedMeanOf(rounds), round }] : [];
  });
}

/** Of cells of two runs, which share nothing. */
export function unpairedContrasts(pairs: Pair[]): Contrast[] {
  return pairs.flatMap((pair) => {
    const { cell, reference } = pair;
    if (!isMeasured(cell) || !isMeasured(reference)) return [];
    const logRatio = welchDifference(logsOf(cell.forkSeconds), logsOf(reference.forkSeconds));
    return [{ ...pair, test: 'welch', logRatio, round: cell.forkSeconds.length }];
  });
}
