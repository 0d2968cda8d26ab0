import type { Environment, RunSpec } from '../../api/benchmark-run.ts';
import type { CellStatus } from '../../api/measurements.ts';
import type { Warning } from '../../api/status.ts';
import { sum } from '../../util/sum.ts';
import type { Design, Experiment } from '../design/cell.ts';
import { isJobCell } from '../design/job-settings.ts';
import { warnOfCells } from './cell-warning.ts';
import {
  hasOutlier,
  isNoisy,
  NOISY_DEVIATION,
  OUTLIER_FACTOR,
  stillWarming,
} from './diagnostics.ts';
import { rounded } from './figures.ts';
import { noEffectWarnings } from './no-effect.ts';
import { isMeasured, type MeasuredCell } from './pairs.ts';
import { type FinishedFork, samplesByCell } from './samples.ts';
import { MIN_FORKS } from '../../api/benchmark-run.ts';

const SHORTEST_USEFUL_SECONDS = 0.1;

function notMeasured(cells: CellStatus[]): Warning[] {
  const kinds = (['Failed', 'TimedOut', 'NotApplicable'] as const)
    .map((kind) => ({
      kind,
      found: cells.filter(({ outcome, sameAs }) => outcome === kind && !sameAs),
    }))
    .filter(({ found }) => found.length > 0);
  const tally = kinds.map(({ kind, found }) => `${found.length} ${kind}`).join(', ');
  return warnOfCells(
    'NotMeasured',
    kinds.flatMap(({ found }) => found),
    (counted) => `No timing, and so no comparison, for ${counted}: ${tally}.`,
  );
}

/**
 * A fork that slows all of a query's cells alike does no harm to their ratios. So a cell counts as
 * unsteady only if its ratio to another cell of the query is unsteady too.
 */
function unsteady(
  cells: MeasuredCell[],
  holds: (forkSeconds: number[]) => boolean,
): MeasuredCell[] {
  return cells.filter(({ id, query, forkSeconds }) => {
    const peer = cells.find(
      (other) =>
        other.query === query && other.id !== id && other.forkSeconds.length >= forkSeconds.length,
    );
    const ratios = forkSeconds.map((seconds, fork) => seconds / (peer?.forkSeconds[fork] ?? 1));
    return holds(forkSeconds) && holds(ratios);
  });
}

function doubtfulTimings(
  cells: CellStatus[],
  forks: FinishedFork[],
  warmups: number | undefined,
): Warning[] {
  const measured = cells.filter(isMeasured);
  // More forks would not run a job whose rivals all turned out to be the same as it.
  const isUnrivalled = ({ id, query }: CellStatus) =>
    cells.some(({ sameAs }) => sameAs === id) &&
    !measured.some((other) => other.id !== id && other.query === query);
  return [
    ...warnOfCells(
      'TooFewForks',
      measured.filter((cell) => cell.forkSeconds.length < MIN_FORKS && !isUnrivalled(cell)),
      (counted) =>
        `Fewer than ${MIN_FORKS} forks measured ${counted}, ` +
        'which is too few for a verdict. Raise `forks`.',
    ),
    ...warnOfCells(
      'StillWarming',
      // If the run chose its own warm-ups, there is no setting to raise. driftPercent reports any fall.
      warmups === undefined ? [] : stillWarming(measured, samplesByCell(forks)),
      (counted) => `Times were still falling after the warm-up in ${counted}. Raise \`warmups\`.`,
    ),
    ...warnOfCells(
      'OutlyingFork',
      unsteady(measured, hasOutlier),
      (counted) =>
        `In ${counted}, one fork is more than ${OUTLIER_FACTOR}x away from the others. ` +
        'It was kept, and widens the interval. Look for other load on the nodes.',
    ),
    ...warnOfCells(
      'NoisyForks',
      unsteady(measured, isNoisy),
      (counted) =>
        `The forks of ${counted} scatter by more than ${NOISY_DEVIATION * 100}%, ` +
        'which can hide all but large differences. Use quieter nodes, or measure for longer.',
    ),
    ...warnOfCells(
      'TooShort',
      measured.filter(({ seconds = 0 }) => seconds < SHORTEST_USEFUL_SECONDS),
      (counted) =>
        `${counted} took under ${SHORTEST_USEFUL_SECONDS} s, where Spark's planning and ` +
        'scheduling outweigh the query. Use more data.',
    ),
  ];
}

function doubtfulAnswers(cells: CellStatus[]): Warning[] {
  const unchecked = cells.filter(({ unchecked }) => unchecked);
  return [
    ...warnOfCells(
      'EmptyAnswer',
      cells.filter(({ rows }) => rows === 0),
      (counted) =>
        `${counted} gave no rows, so a wrong query would agree too, and may do little work. ` +
        'Check the filters and parameters.',
    ),
    ...warnOfCells(
      'Unchecked',
      unchecked,
      (counted) =>
        `The output of ${counted} was not fully checked, so a wrong answer could pass: ${unchecked[0]?.unchecked ?? ''}.`,
    ),
    ...warnOfCells(
      'ReusedWork',
      cells.filter(({ recordsReadAtFirst }) => recordsReadAtFirst !== undefined),
      (counted) =>
        `The timed trials of ${counted} read less than half of what the first did, so some work ` +
        'was not timed. Look for files, tables or globals that the query keeps for its next run.',
    ),
  ];
}

/** Only its event log gives a job's application an ID. */
function withoutEventLog({ cells }: Experiment, forks: FinishedFork[]): Warning[] {
  const unlogged = samplesByCell(forks.filter(({ result }) => result.applicationId === ''));
  return warnOfCells(
    'NoEventLog',
    cells.filter((cell) => isJobCell(cell) && unlogged.has(cell.id)),
    (counted) =>
      `No event log of ${counted} could be read, so it is not known whether Spark started, or ` +
      "whether its settings took effect. Leave spark.eventLog.* alone in the job's own code.",
  );
}

function oversubscribed({ setups, cells }: Experiment, { nodes }: Environment): Warning[] {
  if (nodes.length === 0) return [];
  const available = rounded(sum(nodes.map(({ cores }) => cores)));
  const crowded = new Map(
    setups
      .map(({ name, spark }) => [name, spark.workers * spark.cores] as const)
      .filter(([, cores]) => cores > available),
  );
  return warnOfCells(
    'Oversubscribed',
    cells.filter(({ setup }) => crowded.has(setup)),
    (counted) =>
      `${counted} ran on up to ${Math.max(...crowded.values())} executor cores, but the ` +
      `nodes have ${available}. Such times show contention, not how the query scales.`,
  );
}

function formatOverCache({ axes, cells }: Experiment): Warning[] {
  if (!axes.some(({ name, values }) => name === 'format' && values.length > 1)) return [];
  return warnOfCells(
    'FormatOverCache',
    cells.filter(({ cache }) => cache !== 'none'),
    (counted) =>
      `${counted} read cached data, where the file format can matter only through the number ` +
      'of partitions. Compare formats with `cache: [none]`.',
  );
}

/** What makes a run's figures doubtful. Only NoEffect can come more than once. */
export function warningsOf(
  { experiment, spec }: Pick<Design, 'experiment'> & { spec: Pick<RunSpec, 'warmups'> },
  forks: FinishedFork[],
  cells: CellStatus[],
  environment: Environment,
): Warning[] {
  const measured = new Set(cells.filter(isMeasured).map(({ id }) => id));
  const ran = { ...experiment, cells: experiment.cells.filter(({ id }) => measured.has(id)) };
  return [
    ...notMeasured(cells),
    ...noEffectWarnings(experiment, forks),
    ...withoutEventLog(ran, forks),
    ...doubtfulAnswers(cells),
    ...doubtfulTimings(cells, forks, spec.warmups),
    ...oversubscribed(ran, environment),
    ...formatOverCache(ran),
  ];
}
