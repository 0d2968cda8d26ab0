import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import { closeSync, mkdirSync, openSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { cache } from './paths.js';

const LINES_SHOWN = 25;
const LONG_STEP_SECONDS = 60;

/** @type {AsyncLocalStorage<number>} */
const stepLog = new AsyncLocalStorage();

/** A failure whose message says all that the user needs, so no stack is printed. */
export class ScriptError extends Error {}

/**
 * Progress goes to stderr, since stdout belongs to the command that is being run.
 * @param {string} message
 */
export function announce(message) {
  process.stderr.write(`==> ${message}\n`);
}

/** The file descriptor for what a tool prints: the log of the step that runs it, or else stderr. */
export function toolOutput() {
  return stepLog.getStore() ?? process.stderr.fd;
}

/**
 * Announces a step, and the end of a long one. What its tools print is shown and kept only if it fails.
 * @template T
 * @param {string} description
 * @param {() => Promise<T>} work
 */
export async function step(description, work) {
  announce(description);
  const start = performance.now();
  mkdirSync(join(cache, 'logs'), { recursive: true });
  const file = join(cache, 'logs', `${randomUUID()}.log`);
  const log = openSync(file, 'a');
  let printed = '';
  try {
    const result = await stepLog.run(log, work);
    const seconds = (performance.now() - start) / 1000;
    if (seconds >= LONG_STEP_SECONDS) announce(`${description}: done in ${seconds.toFixed(0)} s`);
    return result;
  } catch (error) {
    printed = readFileSync(file, 'utf8').trimEnd();
    const end = printed.split('\n').slice(-LINES_SHOWN).join('\n');
    if (printed) announce(`${description}: failed. Its log, ${file}, ends:\n${end}`);
    throw error;
  } finally {
    closeSync(log);
    if (!printed) rmSync(file, { force: true });
  }
}

/** @param {unknown} error */
export function reportFailure(error) {
  console.error(error instanceof ScriptError ? `error: ${error.message}` : error);
  process.exitCode = 1;
}
