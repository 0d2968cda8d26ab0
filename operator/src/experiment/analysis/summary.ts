import type { Answer, CellStatus, Mismatch } from '../../api/measurements.ts';
import type { CellSamples } from '../../api/report.ts';
import { sum } from '../../util/sum.ts';
import type { Cell, Experiment } from '../design/cell.ts';
import { logsOf, mean, median } from '../stats/descriptive.ts';
import { meanOf } from '../stats/estimate.ts';
import { abridgedList, abridgedText, textAllowance } from './abridge.ts';
import { type CleanMarkers, costsOf, layoutSecondsOf, planOf } from './evidence.ts';
import { fallsOf } from './diagnostics.ts';
import { fromLogs, rounded } from './figures.ts';
import { mismatchesOf } from './mismatches.ts';
import { redundantCells } from './no-effect.ts';
import { type FinishedFork, samplesByCell } from './samples.ts';

/** Later runs test against these times, so their rounding must stay far below any noise. */
const BASELINE_DIGITS = 6;

interface Context {
  markers: CleanMarkers;
  allowance: number;
  mismatches: Mismatch[];
  redundant: Map<string, string>;
}

function timingOf(samples: CellSamples[]): Partial<CellStatus> {
  const forkSeconds = samples.map(({ trials }) => rounded(median(trials), BASELINE_DIGITS));
  const { value, ...interval } = fromLogs(meanOf(logsOf(forkSeconds)));
  const falls = fallsOf(samples);
  return {
    seconds: value,
    ...interval,
    forkSeconds,
    warmups: Math.round(median(samples.map(({ warmups }) => warmups.length))),
    repetitions: Math.round(median(samples.map(({ trials }) => trials.length))),
    // Adding 0 turns -0, which JSON cannot hold, into 0.
    driftPercent: falls.length > 0 ? Math.round(100 * Math.expm1(-mean(falls))) + 0 : undefined,
  };
}

function digestsOf(samples: CellSamples[]): CellSamples['answer'] {
  return samples.find(({ answer }) => answer)?.answer;
}

function resultOf(
  cell: Cell,
  samples: CellSamples[],
  { markers, allowance, mismatches, redundant }: Context,
): Partial<CellStatus> {
  if ('notApplicable' in cell.form) {
    return { outcome: 'NotApplicable', reason: abridgedText(cell.form.notApplicable, allowance) };
  }
  // It may have been timed before the cell that it disagrees with had run.
  const mismatch = mismatches.find((each) => each.cell === cell.id)?.message.split('\n')[0];
  if (mismatch) return { outcome: 'Failed', reason: abridgedText(mismatch, allowance) };
  const sameAs = redundant.get(cell.id);
  if (sameAs) {
    const reason = abridgedText(`Its differences from ${sameAs} had no effect.`, allowance);
    return { outcome: 'NotApplicable', reason, sameAs };
  }
  // The forks that a cell survived are its fast ones, so an estimate from them would be biased.
  const stopped = samples.find(({ outcome }) => outcome !== 'Measured');
  if (stopped) {
    const reason = stopped.reason && abridgedText(stopped.reason, allowance);
    return { outcome: stopped.outcome, reason, ...planOf([stopped], allowance) };
  }
  const timed = samples.filter(({ trials }) => trials.length > 0);
  if (timed.length === 0) return {};
  const digests = digestsOf(timed);
  const unchecked = timed.find((each) => each.unchecked)?.unchecked;
  return {
    outcome: 'Measured',
    ...timingOf(timed),
    ...costsOf(timed),
    layoutSeconds: layoutSecondsOf(cell, timed, markers),
    rows: digests && sum(digests.map(({ rows }) => rows)),
    unchecked: unchecked && abridgedText(unchecked, allowance),
    ...planOf(timed, allowance),
  };
}

/** A key set to undefined would make status differ from its own copy on the API server. */
function withoutUndefined<T extends object>(value: T): T {
  return Object.fromEntries(Object.entries(value).filter(([, field]) => field !== undefined)) as T;
}

/** What status says of each cell and answer, from the forks that have finished so far. */
export function summarise(
  experiment: Experiment,
  forks: FinishedFork[],
  markers: CleanMarkers,
): { cells: CellStatus[]; answers: Answer[] } {
  const samples = samplesByCell(forks);
  const samplesOf = ({ id }: Cell) => samples.get(id) ?? [];
  const context = {
    markers,
    allowance: textAllowance(experiment.cells.length),
    mismatches: mismatchesOf(experiment, forks),
    redundant: redundantCells(experiment, forks),
  };

  const layouts = new Map(
    forks
      .flatMap(({ result }) => result.cells.flatMap(({ otherLayout }) => otherLayout ?? []))
      .map(({ cell, changes }) => [cell, abridgedList(changes, context.allowance)]),
  );
  const cells = experiment.cells.map((cell) =>
    withoutUndefined({
      id: cell.id,
      query: cell.query.name,
      axes: cell.axes,
      ...resultOf(cell, samplesOf(cell), context),
      layoutChanges: layouts.get(cell.id),
    }),
  );
  const byAnswer = Map.groupBy(experiment.cells, ({ answerId }) => answerId);
  const answers = [...byAnswer].flatMap(([id, agreeing]) => {
    const results = digestsOf(agreeing.flatMap(samplesOf));
    return results ? [{ id, results }] : [];
  });
  return { cells, answers };
}
