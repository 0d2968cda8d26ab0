import { type MaybeProblems, formatProblem, gather, type Problem } from '../api/parse.ts';
import type { Failure } from '../api/status.ts';
import { UsageError } from '../util/errors.ts';
import { lineOf, type Lines } from './yaml-lines.ts';

export const EXIT = { done: 0, failed: 1, usage: 2, regression: 3, undecided: 4, interrupted: 130 };

/** A YAML document, as messages point into it. */
export interface YamlSource {
  file: string;
  lines: Lines;
}

/** Puts FILE:LINE before each problem, and sorts by line. */
export function located({ file, lines }: YamlSource, problems: Problem[]): string[] {
  return problems
    .map((problem) => ({ problem, line: lineOf(lines, problem.path) }))
    .sort((a, b) => a.line - b.line)
    .map(({ problem, line }) => `${file}:${line}: ${formatProblem(problem)}`);
}

export function refuse(source: YamlSource, problems: Problem[]): void {
  if (problems.length > 0) throw new UsageError(...located(source, problems));
}

/** For problems of the command line, which have no file to point into. */
export function refuseFlags(...findings: MaybeProblems[]): void {
  const problems = gather(...findings);
  if (problems.length > 0) throw new UsageError(...problems.map(formatProblem));
}

/** Adds a step's refusal to `problems`, so that the next step can add its own. */
export async function noting<T>(
  problems: string[],
  step: () => Promise<T>,
): Promise<T | undefined> {
  try {
    return await step();
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    problems.push(error.message);
    return undefined;
  }
}

/** Under a gate, a changed answer is a regression too. */
export function exitCodeOf(failure: Failure | undefined, isGated = false): number {
  if (!failure) return EXIT.done;
  if (failure.stage === 'gate' && failure.reason === 'Undecided') return EXIT.undecided;
  if (failure.stage === 'gate' || (isGated && failure.stage === 'verify')) return EXIT.regression;
  return ['InvalidSpec', 'BaselineDataDiffers'].includes(failure.reason) ? EXIT.usage : EXIT.failed;
}
