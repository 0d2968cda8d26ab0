/** `compare`: command lines as they stand. */
import type { Write } from '../../api/submit.ts';
import type { RunRecord } from '../../report/record.ts';
import { UsageError } from '../../util/errors.ts';
import { asFlags, axesOfJobs, type DesignFlags, specOfJobs } from '../compare/design.ts';
import { type Job, jobsOf, sidesOf } from '../compare/jobs.ts';
import { type Comparison, type HereFlags, measureHere } from '../compare/measure-here.ts';
import { hidingSecretsOf, shownLine } from '../compare/secrets.ts';
import { asStudy, type StackFlags } from '../compare/as-study.ts';
import type { ClusterOptions } from '../remote/connection.ts';
import { withAgainst } from '../study/benchmark.ts';
import { atRevision } from '../study/git-ref.ts';
import type { Outcome, Terminal } from '../terminal.ts';
import { benchOutcome } from './outcomes.ts';

export interface CompareOptions extends DesignFlags, HereFlags, StackFlags, ClusterOptions {
  name?: string[];
  writes?: string[];
  ignoreOutput?: string[];
}

const CAUTION =
  'Declared outputs go to scratch, and other writes through Hadoop are refused.\n' +
  'JDBC, Kafka, table services and plain Python or Java I/O cannot be stopped: use read-only credentials.';

export async function compare(
  lines: string[],
  options: CompareOptions,
  terminal: Terminal,
): Promise<Outcome> {
  const jobs = jobsOf(lines, options.name);
  const [{ againstRef }, [only, other]] = [options, jobs];
  if (againstRef === undefined) return measure(jobs, options, terminal);
  if (!only || other) throw new UsageError('--against-ref takes one command line');
  return atRevision(againstRef, only.folder, async (revision) => {
    const sides = sidesOf(only, againstRef, revision);
    await revision.linkUntracked();
    return measure(sides, options, terminal);
  });
}

function measure(jobs: Job[], options: CompareOptions, terminal: Terminal): Promise<Outcome> {
  const axes = axesOfJobs(jobs, options);
  const spec = specOfJobs(axes, options);
  return measureJobs({ jobs, axes, spec, writes: writesOf(options) }, options, terminal);
}

export async function measureJobs(
  comparison: Comparison,
  options: CompareOptions,
  terminal: Terminal,
): Promise<Outcome> {
  const { jobs, spec, writes } = comparison;
  const outcomeOf = (record: RunRecord) =>
    benchOutcome({ ...asOfLines(record, jobs), against: options.againstRef });
  if (options.local ?? options.asTyped) {
    terminal.note(CAUTION);
    return measureHere(comparison, options, terminal, outcomeOf);
  }
  if (options.scratch ?? options.workDir)
    throw new UsageError('--scratch and --work-dir need --local or --as-typed');
  const study = await asStudy(jobs, spec, writes, options);
  study.run = withAgainst(study.run, options);
  terminal.note(CAUTION);
  return (await import('./bench.ts')).benchOnCluster(study, options, terminal, outcomeOf);
}

export function writesOf({ writes = [], ignoreOutput = [] }: CompareOptions): Write[] {
  const unfit = [...writes, ...ignoreOutput].find((path) => /^$|[\n*]/.test(path));
  if (unfit !== undefined) throw new UsageError(`"${unfit}" is no output: name a folder or a file`);
  return [...writes.map((uri) => ({ uri })), ...ignoreOutput.map((uri) => ({ uri, ignore: true }))];
}

/** In the words of the command line, and without its secrets. */
function asOfLines(record: RunRecord, jobs: Job[]): RunRecord {
  const hide = hidingSecretsOf(jobs.map(({ line }) => line));
  const told = <T extends { message: string }>(each: T) => ({
    ...each,
    message: hide(asFlags(each.message)),
  });
  const { failure, mismatches } = record;
  return {
    ...record,
    failure: failure && { ...told(failure), logTail: failure.logTail && hide(failure.logTail) },
    mismatches: mismatches?.map(told),
    commands: Object.fromEntries(jobs.map(({ name, line }) => [name, shownLine(line)])),
  };
}
