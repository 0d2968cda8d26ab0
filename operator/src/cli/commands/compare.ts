/** `compare`: command lines as they stand, measured as a study. */
import type { RunRecord } from '../../report/record.ts';
import { UsageError } from '../../util/errors.ts';
import { type Line, parseLines, sidesOf } from '../compare/lines.ts';
import { withFlagNames } from '../compare/run.ts';
import { shownLines } from '../compare/secrets.ts';
import { type LineFlags, studyOfLines } from '../compare/study.ts';
import type { Benchmark } from '../study/benchmark.ts';
import { atRevision } from '../study/git-ref.ts';
import type { Outcome, Terminal } from '../terminal.ts';
import { isOnThisMachine, measureBenchmark } from './measure.ts';
import { benchOutcome } from './outcomes.ts';

export interface CompareOptions extends LineFlags {
  name?: string[];
}

export async function compare(
  given: string[],
  options: CompareOptions,
  terminal: Terminal,
): Promise<Outcome> {
  const measure = async (lines: Line[]) => {
    if (lines.length < 2 && !options.vary?.some((axis) => axis.includes(',')))
      throw new UsageError('give two command lines, or one with --vary or --against-ref');
    return measureLines(lines, await studyOfLines(lines, options), options, terminal);
  };
  const lines = parseLines(given, options.name);
  const [{ againstRef }, [only, other]] = [options, lines];
  if (againstRef === undefined) return measure(lines);
  if (!only || other) throw new UsageError('--against-ref takes one command line');
  return atRevision(againstRef, only.folder, async (revision) => {
    const sides = sidesOf(only, againstRef, revision);
    await revision.linkUntracked();
    return measure(sides);
  });
}

export function measureLines(
  lines: Line[],
  benchmark: Benchmark,
  options: CompareOptions,
  terminal: Terminal,
): Promise<Outcome> {
  if (options.unguarded)
    terminal.note('With --unguarded, the job may really change what a missing barrier would keep.');
  if (options.allow)
    terminal.note(
      `What the job does on ${options.allow.join(', ')} really happens, in every trial.`,
    );
  return measureBenchmark(benchmark, options, terminal, (record) =>
    benchOutcome({
      ...redactRecord(record, lines),
      // On this machine the Pipeline is no resource, and `commands` says all that it would.
      ...(isOnThisMachine(options) && { pipelineSpec: undefined, stages: undefined }),
    }),
  );
}

/** The record in the words of the command line. `recordOf` has scrubbed what the jobs printed. */
function redactRecord(record: RunRecord, lines: Line[]): RunRecord {
  const told = <T extends { message: string }>(each: T) => ({
    ...each,
    message: withFlagNames(each.message),
  });
  const { failure, mismatches } = record;
  return {
    ...record,
    failure: failure && told(failure),
    mismatches: mismatches?.map(told),
    commands: shownLines(lines),
  };
}
