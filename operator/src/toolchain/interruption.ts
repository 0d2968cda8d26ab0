import { setMaxListeners } from 'node:events';
import { exitCodeOfSignal, stopSignals } from './hand-over.js';
import { reportFailure, ScriptError } from './messages.js';

const controller = new AbortController();

/** Aborted by Ctrl-C and its kin, in a process that runs under `main`. */
export const interruption = controller.signal;
// Every running command listens.
setMaxListeners(0, interruption);

/**
 * Runs a command's body, which may return an exit code. A stop signal aborts the body instead of
 * ending the process, so that its `finally` blocks run.
 */
export async function main(body: () => Promise<unknown>): Promise<void> {
  let received: NodeJS.Signals | undefined;
  for (const signal of stopSignals) {
    process.on(signal, () => {
      received ??= signal;
      controller.abort(new ScriptError(`Stopped by ${signal}.`));
    });
  }
  try {
    const code = await body();
    if (typeof code === 'number') process.exitCode = code;
  } catch (error) {
    if (received) process.exitCode = exitCodeOfSignal(received);
    else reportFailure(error);
  }
}
