/** A failure whose message says all that the user needs, so no stack is printed. */
export class ScriptError extends Error {}

/**
 * Progress goes to stderr, since stdout belongs to the command that is being run.
 * @param {string} message
 */
export function announce(message) {
  process.stderr.write(`==> ${message}\n`);
}

/**
 * Announces a step and, when it is over, how long it took.
 * @template T
 * @param {string} description
 * @param {() => Promise<T>} work
 */
export async function step(description, work) {
  announce(description);
  const start = performance.now();
  const result = await work();
  announce(`${description}: done in ${((performance.now() - start) / 1000).toFixed(0)} s`);
  return result;
}

/** @param {unknown} error */
export function reportFailure(error) {
  console.error(error instanceof ScriptError ? `error: ${error.message}` : error);
  process.exitCode = 1;
}
