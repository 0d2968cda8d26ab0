import type { Failure } from '../api/status.ts';

export const EXIT = { done: 0, failed: 1, usage: 2, regression: 3, interrupted: 130 };

/** Something wrong with the command line or the study, found before anything was run. */
export class UsageError extends Error {
  constructor(...problems: string[]) {
    super(problems.join('\n'));
  }
}

export function refuse(file: string, problems: string[]): void {
  if (problems.length > 0)
    throw new UsageError(...problems.map((problem) => `${file}: ${problem}`));
}

/** Under a gate, a changed answer is a regression too. */
export function exitCodeOf(failure: Failure | undefined, isGated = false): number {
  if (!failure) return EXIT.done;
  if (failure.stage === 'gate' || (isGated && failure.stage === 'verify')) return EXIT.regression;
  return ['InvalidSpec', 'BaselineDataDiffers'].includes(failure.reason) ? EXIT.usage : EXIT.failed;
}
