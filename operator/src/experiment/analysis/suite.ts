/** One figure for each value of an axis, over all of a run's queries. */
import { MIN_FORKS } from '../../api/benchmark-run.ts';
import type { CellStatus, Comparison, SuiteFigure } from '../../api/measurements.ts';
import { sum } from '../../util/sum.ts';
import { PARAMS_PREFIX } from '../design/axes.ts';
import type { Design } from '../design/cell.ts';
import { mean } from '../stats/descriptive.ts';
import { discoveryThreshold } from '../stats/discoveries.ts';
import { meanOf } from '../stats/estimate.ts';
import { type Contrast, roundRatios } from './contrasts.ts';
import { rounded } from './figures.ts';
import { isMeasured, type Pair, pairsOnAxis } from './pairs.ts';
import { type FinishedFork, type RoundSamples, samplesByCell } from './samples.ts';
import { answerDoubtOf } from './unchecked.ts';
import { judgeTogether } from './verdicts.ts';

interface Side {
  pairs: Pair[];
  leftOut: string[];
  contrast: Contrast;
}

export function suiteOf(
  { spec, experiment }: Design,
  { cells, comparisons }: { cells: CellStatus[]; comparisons: Comparison[] },
  forks: FinishedFork[],
): SuiteFigure[] {
  if (new Set(cells.map(({ query }) => query)).size < 2) return [];
  // Later rounds hold only the queries that are still open, and so are no sample of the whole.
  const rounds = spec.forks ?? MIN_FORKS;
  const samples = samplesByCell(forks.filter(({ round }) => round <= rounds));
  const scrutiny = { precisionPercent: spec.precisionPercent, sequential: false };
  return experiment.axes
    .filter(({ name }) => !name.startsWith(PARAMS_PREFIX))
    .flatMap((axis) => {
      const pairs = pairsOnAxis(experiment, cells, axis);
      const byValue = Map.groupBy(pairs, ({ cell }) => cell.axes[axis.name]);
      const sides = [...byValue.values()].flatMap((own) => sideOf(own, samples) ?? []);
      const judged = judgeTogether(
        sides.map(({ contrast }) => contrast),
        scrutiny,
      );
      return sides.flatMap((side, at) =>
        judged[at] ? figureOf(side, judged[at].comparison, comparisons) : [],
      );
    });
}

function sideOf(all: Pair[], samples: Map<string, RoundSamples[]>): Side | undefined {
  const isSound = (cell: CellStatus) => isMeasured(cell) && !answerDoubtOf(cell);
  const broken = all.filter(({ cell, reference }) => !isSound(cell) || !isSound(reference));
  const leftOut = [...new Set(broken.map(({ cell }) => cell.query))];
  const pairs = all.filter(({ cell }) => !leftOut.includes(cell.query));
  const byRound = Map.groupBy(
    pairs.flatMap((pair) => roundRatios(pair, samples)),
    ({ round }) => round,
  );
  const whole = [...byRound.values()].filter(({ length }) => length === pairs.length);
  const [first] = pairs;
  if (!first || whole.length === 0) return undefined;
  const logRatio = meanOf(whole.map((ratios) => mean(ratios.map(({ value }) => value))));
  return { pairs, leftOut, contrast: { ...first, test: 'paired', logRatio, round: whole.length } };
}

function figureOf(
  { pairs, leftOut, contrast: { axis, cell, reference } }: Side,
  { cell: id, referenceCell, test, pValue, forksNeeded, ...estimate }: Comparison,
  comparisons: Comparison[],
): SuiteFigure {
  const queryOf = new Map(pairs.map((pair) => [pair.cell.id, pair.cell.query]));
  const own = comparisons.filter((each) => each.axis === axis && queryOf.has(each.cell));
  const threshold = discoveryThreshold(own.map((each) => each.pValue ?? 1));
  const byOutcome = Object.groupBy(own, (each) => {
    if ((each.pValue ?? 1) <= threshold) return each.ratio < 1 ? 'won' : 'lost';
    return each.equivalent ? 'tied' : 'open';
  });
  const { won = [], lost = [], tied = [], open = [] } = byOutcome;
  const [worst] = lost.toSorted((a, b) => b.ratio - a.ratio);
  const total = (side: 'cell' | 'reference') =>
    rounded(sum(pairs.map((pair) => pair[side].seconds ?? 0)));
  return {
    ...estimate,
    value: cell.axes[axis] ?? '',
    reference: reference.axes[axis] ?? '',
    queries: new Set(queryOf.values()).size,
    seconds: total('cell'),
    referenceSeconds: total('reference'),
    won: won.length,
    lost: lost.length,
    tied: tied.length,
    open: open.length,
    ...(worst && { worst: { query: queryOf.get(worst.cell) ?? '', ratio: worst.ratio } }),
    leftOut,
  };
}
