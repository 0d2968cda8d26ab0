/** Differences between jobs that never reached Spark. A race over those would measure only noise. */
import { HIDDEN, redactValue } from '../../api/redaction.ts';
import type { CellSamples } from '../../api/report.ts';
import type { Warning } from '../../api/status.ts';
import { canonicalJson } from '../../util/json.ts';
import type { Experiment } from '../design/cell.ts';
import {
  differingKeys,
  flagOfSetting,
  isJobCell,
  type JobCell,
  MASTER_SETTING,
  requestedSettings,
  workKeyOf,
} from '../design/job-settings.ts';
import { warnOfCells } from './cell-warning.ts';
import { type FinishedFork, samplesByCell } from './samples.ts';

const MOST_WARNINGS = 10;

const LOCAL_MASTER = /^local(\[.*])?$/;
const OF_A_CLUSTER =
  /^spark\.(executor\.(instances|cores|memory|memoryOverhead\w*|extraJavaOptions)|driver\.(cores|memoryOverhead\w*)|cores\.max|submit\.deployMode|(dynamicAllocation|yarn|kubernetes)\..*)$/;
/** spark-submit acts on these before the job's code can change them. */
const OF_THE_LAUNCH =
  /^spark\.(driver|jars|files$|archives|submit|pyspark|yarn|kubernetes|kerberos)/;

/** A job's cell, with what its first trial showed. */
interface TriedJob {
  cell: JobCell;
  trial: CellSamples;
}

function triedJobs({ cells }: Experiment, forks: FinishedFork[]): TriedJob[] {
  const jobs = cells.filter(isJobCell);
  if (jobs.length < 2) return [];
  const samples = samplesByCell(forks);
  const wrong = new Set(
    forks.flatMap(({ result }) => result.mismatches ?? []).map(({ cell }) => cell),
  );
  return jobs.flatMap((cell) => {
    const [trial] = samples.get(cell.id) ?? [];
    return trial?.outcome === 'Measured' && !wrong.has(cell.id) ? { cell, trial } : [];
  });
}

function keysBetween(jobs: TriedJob[]): string[] {
  return differingKeys(jobs.map(({ cell }) => requestedSettings(cell)));
}

/** Undefined unless the trials show that the jobs' own values of the setting made no difference. */
function whyNoEffect(key: string, jobs: TriedJob[]): string | undefined {
  const inEffect = (name: string) => jobs.map(({ trial }) => trial.settingsInEffect?.[name]);
  const isLocal = inEffect(MASTER_SETTING).every((masters) =>
    masters?.every((master) => LOCAL_MASTER.test(master)),
  );
  if (isLocal && OF_A_CLUSTER.test(key)) return 'Spark ignores it with a local master';
  const [values, ...others] = inEffect(key);
  if (!values || OF_THE_LAUNCH.test(key) || values.some((value) => value.includes(HIDDEN)))
    return undefined;
  if (others.some((each) => !each || canonicalJson(each) !== canonicalJson(values)))
    return undefined;
  const shown = values.map((value) => redactValue(key, value)).join(' and then ');
  if (key === MASTER_SETTING) return `--local or the job's own code makes it ${shown}`;
  if (key.startsWith('spark.eventLog.')) return 'Stagewatch sets it for each trial';
  return `the job's own code sets it to ${shown}`;
}

/** A job may read a setting that Spark ignores and act on it, so the tasks must be alike too. */
function ranAlike(a: TriedJob, b: TriedJob): boolean {
  const keys = keysBetween([a, b]);
  return (
    // Two copies of one line are raced on purpose, to see the noise.
    keys.length > 0 &&
    keys.every((key) => whyNoEffect(key, [a, b])) &&
    (['stages', 'tasks'] as const).every(
      (count) => a.trial.metrics?.[count] === b.trial.metrics?.[count],
    )
  );
}

/** Of each cell whose only differences from an earlier one had no effect, that earlier cell's ID. */
export function redundantCells(experiment: Experiment, forks: FinishedFork[]): Map<string, string> {
  const originals = new Map<string, string>();
  const byWork = Map.groupBy(triedJobs(experiment, forks), ({ cell }) => workKeyOf(cell));
  for (const jobs of byWork.values()) {
    const raced: TriedJob[] = [];
    for (const job of jobs) {
      const original = raced.find((other) => ranAlike(other, job));
      if (original) originals.set(job.cell.id, original.cell.id);
      else raced.push(job);
    }
  }
  return originals;
}

/** One for each such difference, also between jobs that differ in more. */
export function noEffectWarnings(experiment: Experiment, forks: FinishedFork[]): Warning[] {
  const byAnswer = Map.groupBy(triedJobs(experiment, forks), ({ cell }) => cell.answerId);
  return [...byAnswer.values()]
    .flatMap((jobs) =>
      keysBetween(jobs).flatMap((key) => {
        const [why, flag] = [whyNoEffect(key, jobs), flagOfSetting(key)];
        const name = flag ? `${flag} (${key})` : key;
        return warnOfCells(
          'NoEffect',
          why ? jobs.map(({ cell }) => cell) : [],
          () => `The difference in ${name} had no effect, since ${why ?? ''}.`,
        );
      }),
    )
    .slice(0, MOST_WARNINGS);
}
