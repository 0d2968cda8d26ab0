/** The error's message with those of its causes, which is where fetch keeps the useful part. */
export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const own =
    error.message ||
    (error instanceof AggregateError ? error.errors.map(messageOf).join('; ') : error.name);
  return error.cause === undefined ? own : `${own}: ${messageOf(error.cause)}`;
}

/** Something wrong with the command line or the study, found before anything was run. */
export class UsageError extends Error {
  constructor(...problems: string[]) {
    super(problems.join('\n'));
  }
}
