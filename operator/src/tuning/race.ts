/** A race is an ordinary run, in which candidates are the values of one axis. */
import { z } from 'zod';
import { type RunSpec, runStatusSchema } from '../api/benchmark-run.ts';
import { count } from '../api/fields.ts';
import { answerSchema, type CellStatus } from '../api/measurements.ts';
import type { Changes } from './knobs.ts';
import { type Shape, SHAPE, splitChanges } from './shapes.ts';

const raceSchema = z.object({
  purpose: z.enum(['profile', 'search', 'confirmation']),
  /** The user's settings come first, so that every answer is held against theirs. */
  candidates: z.array(z.record(z.string(), z.string())),
  queries: z.array(z.string()),
  forks: count,
  warmups: count,
  repetitions: count,
  /** A trial that takes longer is cut off. */
  cutOffSeconds: count.optional(),
});

export const finishedRaceSchema = raceSchema.extend({
  /** What it took of the budget. */
  seconds: z.number(),
  status: runStatusSchema.pick({ cells: true, comparisons: true, mismatches: true, failure: true }),
  /** Of a profile: what tells its data from other data. */
  data: z.object({ fingerprint: z.string(), answers: z.array(answerSchema) }).optional(),
});

export type Race = z.infer<typeof raceSchema>;
export type FinishedRace = z.infer<typeof finishedRaceSchema>;
export type Objective = 'time' | 'cost';

/** Whether a session can take it between two trials. Any job is an application of its own. */
export function isRunTime(key: string, isJob: boolean): boolean {
  return key !== SHAPE && (isJob || key.startsWith('spark.sql.'));
}

export function needsSetups(candidates: Changes[], isJob: boolean): boolean {
  return candidates.flatMap(Object.keys).some((key) => !isRunTime(key, isJob));
}

export function nameAt({ purpose }: Race, at: number): string {
  if (at === 0) return 'yours';
  return purpose === 'confirmation' ? 'tuned' : `candidate-${at}`;
}

export function specOfRace(
  race: Race,
  base: RunSpec,
  { shape, isJob }: { shape: Shape; isJob: boolean },
): RunSpec {
  const { purpose, candidates, queries, forks, warmups, repetitions, cutOffSeconds } = race;
  const named = candidates.map((changes, at) => ({
    name: nameAt(race, at),
    ...splitChanges(changes, shape),
  }));
  return {
    ...base,
    matrix: { ...base.matrix, [needsSetups(candidates, isJob) ? 'setup' : 'settings']: named },
    queries,
    forks,
    warmups,
    repetitions,
    trialTimeout: cutOffSeconds ? `${cutOffSeconds}s` : base.trialTimeout,
    onCellFailure: purpose === 'profile' ? 'fail' : 'continue',
    // The confirmation stays, as the evidence.
    ttlSecondsAfterFinished: purpose === 'confirmation' ? base.ttlSecondsAfterFinished : 0,
  };
}

export function cellsAt(race: FinishedRace, at: number): CellStatus[] {
  return (race.status.cells ?? []).filter(
    ({ axes }) => (axes.settings ?? axes.setup) === nameAt(race, at),
  );
}

/** Why the candidate is out, if it is. */
export function faultAt(race: FinishedRace, at: number): string | undefined {
  const cells = cellsAt(race, at);
  const { mismatches = [], failure } = race.status;
  const wrong = mismatches.find((mismatch) => cells.some(({ id }) => id === mismatch.cell));
  if (wrong) return `changes the answer of ${wrong.query}: ${wrong.message}`;
  if (failure && cells.some(({ id }) => id === failure.cell)) return `fails: ${failure.message}`;
  const unchecked = cells.find((cell) => cell.unchecked);
  if (unchecked && at > 0)
    return `is unchecked in ${unchecked.query}: ${unchecked.unchecked ?? ''}`;
  const lost = cells.find(({ outcome }) => outcome && outcome !== 'Measured');
  if (lost?.outcome === 'TimedOut')
    return `is far slower: ${lost.query} was cut off after ${race.cutOffSeconds ?? ''} s`;
  return (
    lost &&
    `${lost.outcome === 'Failed' ? 'fails' : 'has no effect'} in ${lost.query}: ${lost.reason ?? ''}`
  );
}

/** Each fork's time, or what that cost. */
export function scoresOf(cell: CellStatus, objective: Objective): number[] {
  const { forkSeconds = [], seconds = 1, cost = cell.coreSeconds ?? seconds } = cell;
  return forkSeconds.map((each) => (objective === 'cost' ? (each * cost) / seconds : each));
}
