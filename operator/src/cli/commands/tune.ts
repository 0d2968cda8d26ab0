/** `tune`: ordinary runs, one after another, until a gain is confirmed or none is. */
import { gather, problemAt } from '../../api/parse.ts';
import { checkConf } from '../../api/spark-settings.ts';
import type { RunRecord } from '../../report/record.ts';
import { type Knob, knobOf, knobsFor } from '../../tuning/knobs.ts';
import { leastSeconds, nextRace, profileRace, type Search } from '../../tuning/next-race.ts';
import { isSameWorkload, whyUnchecked } from '../../tuning/profile.ts';
import {
  faultAt,
  type FinishedRace,
  type Objective,
  type Race,
  specOfRace,
} from '../../tuning/race.ts';
import { resultOf } from '../../tuning/result.ts';
import { shapeKnobs } from '../../tuning/shapes.ts';
import { UsageError } from '../../util/errors.ts';
import { counted, formatDuration, formatMinutes } from '../../util/numbers.ts';
import { sum } from '../../util/sum.ts';
import { toSeconds } from '../../util/units.ts';
import { EXIT, refuseFlags } from '../errors.ts';
import { pairsOf } from '../study/overrides.ts';
import { effortOfFlags } from '../study/run-flags.ts';
import type { Outcome, Terminal } from '../terminal.ts';
import { raceJournal, type SavedSearch } from '../tune/journal.ts';
import { described, tuneOutcome } from '../tune/outcome.ts';
import { type TargetOptions, targetOf, type TuningTarget } from '../tune/target.ts';

export interface TuneOptions extends TargetOptions {
  budget: string;
  minimize: Objective;
  try?: string[];
}

const MOST_TRIED = 10;

export async function tune(
  given: string,
  options: TuneOptions,
  terminal: Terminal,
): Promise<Outcome> {
  const { budget, minimize: objective, ...others } = options;
  effortOfFlags({ budget });
  const target = await targetOf(given, options);
  const tried = triedKnobs(options.try, target);
  const journal = raceJournal([
    target.identity,
    target.spec,
    objective,
    { ...others, output: undefined },
  ]);
  const saved = await journal.read();
  const finished: FinishedRace[] = [];
  terminal.leftRunning = 'the same command goes on from the finished races';

  /** Returns the outcome of a run that ends the search. */
  const hold = async (race: Race): Promise<Outcome | undefined> => {
    const left = toSeconds(budget) - sum(finished.map(({ seconds }) => seconds));
    const start = performance.now();
    const heading = `${titleOf(race, finished.length)}, ${formatDuration(Math.max(0, left))} left`;
    const outcome = await target.measure(
      specOfRace(race, target.spec, target),
      terminal.within(heading),
    );
    const done =
      outcome.record && finishedOf(race, outcome.record, (performance.now() - start) / 1000);
    if (!done || isBroken(done)) return { ...outcome, exitCode: outcome.exitCode || EXIT.failed };
    finished.push(
      ...(race.purpose === 'profile' ? goOnFrom(done, saved, target, terminal) : [done]),
    );
    await journal.save({ version: 1, code: target.code, races: finished });
    return undefined;
  };

  const unprofiled = await hold(profileRace(target.queries, target.isJob));
  if (unprofiled) return unprofiled;
  const settings = { objective, budgetSeconds: toSeconds(budget), isJob: target.isJob };
  const conclude = async (search: Search, races: FinishedRace[]) => {
    await journal.remove();
    return tuneOutcome(resultOf(search, races), search, target.shape);
  };
  if (whyUnchecked(finished)) return conclude({ ...settings, knobs: [] }, finished.slice(0, 1));
  const search = { ...settings, knobs: tried ?? knobsOf(target, finished, options) };
  checkBudget(search, finished);
  for (let race = nextRace(search, finished); race; race = nextRace(search, finished)) {
    if (race.purpose === 'confirmation')
      terminal.note(`Confirming ${described(race.candidates[1] ?? {})}`);
    const broken = await hold(race);
    if (broken) return broken;
  }
  return conclude(search, finished);
}

/** The races of the search that was cut short, if they still hold, or else the new profile alone. */
function goOnFrom(
  profile: FinishedRace,
  saved: SavedSearch | undefined,
  { code, spec }: TuningTarget,
  terminal: Terminal,
): FinishedRace[] {
  const [earlier] = saved?.races ?? [];
  if (!saved || !earlier) return [profile];
  const isSameCode = (saved.code ?? code) === code;
  if (isSameCode && isSameWorkload(profile, earlier, spec.verify.relativeTolerance)) {
    terminal.note(`Going on from ${counted(saved.races.length, 'run')} of the same search.`);
    return saved.races;
  }
  const changed = isSameCode ? 'the data or the work' : 'the code';
  terminal.note(`Starting anew: ${changed} has changed since the last search.`);
  return [profile];
}

function titleOf({ purpose, candidates }: Race, number: number): string {
  return purpose === 'search'
    ? `race ${number} (${counted(candidates.length - 1, 'candidate')})`
    : purpose;
}

function finishedOf(race: Race, record: RunRecord, elapsed: number): FinishedRace {
  const { cells, comparisons, mismatches, failure, environment, forks = [], answers = [] } = record;
  const status = { cells, comparisons, mismatches, failure };
  if (race.purpose !== 'profile') return { ...race, seconds: elapsed, status };
  const data = { fingerprint: environment?.dataFingerprint ?? '', answers };
  // As in any run, preparing the data is no part of the budget.
  return { ...race, seconds: sum(forks.map((fork) => fork.seconds)), status, data };
}

/** Whether something went wrong that is no candidate's fault. */
function isBroken(race: FinishedRace): boolean {
  const [yours, ...others] = race.candidates.map((_, at) => faultAt(race, at));
  return yours !== undefined || (race.status.failure !== undefined && !others.some(Boolean));
}

function triedKnobs(
  flags: string[] | undefined,
  { conf, ownKeys }: TuningTarget,
): Knob[] | undefined {
  if (!flags) return undefined;
  const knobs = pairsOf('--try', 'KEY=A,B,C', flags).map(([key, list]) =>
    knobOf(key, list.split(',').filter(Boolean), conf),
  );
  const problems = knobs.flatMap(({ key, values }, at) => {
    const problem = (message: string) => problemAt([`--try ${key}`], message);
    return gather(
      checkConf(['--try'], { [key]: '' }),
      !key.startsWith('spark.') && problem('give a Spark setting, which starts with spark.'),
      knobs.findIndex((knob) => knob.key === key) < at && problem('is given twice'),
      values.length < 2 && problem('give a value other than the one it has'),
      ownKeys.includes(key) && problem('a query sets it; move that to stack.spark.conf'),
    );
  });
  const tooMany = problemAt(['--try'], `give at most ${MOST_TRIED} settings`);
  refuseFlags(gather(problems, knobs.length > MOST_TRIED && tooMany));
  return knobs;
}

function knobsOf(
  target: TuningTarget,
  [profile]: FinishedRace[],
  { local, minimize }: TuneOptions,
): Knob[] {
  const { conf, ownKeys, shape, hasShape } = target;
  const cells = profile?.status.cells ?? [];
  const held = Math.max(...cells.map(({ coreSeconds = 0, seconds = 1 }) => coreSeconds / seconds));
  const cores = hasShape ? shape.workers * shape.cores : Math.max(1, Math.ceil(held));
  const knobs = [
    ...knobsFor({ cells, conf, cores }).filter(({ key }) => !ownKeys.includes(key)),
    ...(hasShape ? shapeKnobs(shape, { regroups: !local, shrinks: minimize === 'cost' }) : []),
  ];
  if (knobs.length > 0) return knobs;
  throw new UsageError(
    'it has no shuffle, join or large scan for a setting to change; name your own with --try',
  );
}

function checkBudget(search: Search, finished: FinishedRace[]): void {
  const least = leastSeconds(search, finished) + (finished[0]?.seconds ?? 0);
  if (finished.length === 1 && least > search.budgetSeconds)
    throw new UsageError(
      `--budget: one race and a confirmation take about ${formatMinutes(least)}; give it that or more`,
    );
}
