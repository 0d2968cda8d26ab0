import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { isatty } from 'node:tty';
import { ScriptError } from './messages.js';

/** @type {NodeJS.Signals[]} */
export const stopSignals = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/**
 * The exit code that a shell reports for a process ended by `signal`.
 * @param {NodeJS.Signals} signal
 */
export function exitCodeOfSignal(signal) {
  return 128 + constants.signals[signal];
}

/**
 * Runs a program in this one's place: it gets the streams and the signals, and its exit code is
 * returned.
 * @param {string} program
 * @param {readonly string[]} args
 * @param {import('node:child_process').SpawnOptions} [options]
 * @returns {Promise<number>}
 */
export function handOver(program, args, options) {
  const child = spawn(program, args, { stdio: 'inherit', ...options });
  /** @param {NodeJS.Signals} signal */
  const forward = (signal) => {
    // A terminal sends Ctrl-C to the child as well, and a second one often means "stop now".
    if (signal !== 'SIGINT' || !isatty(0)) child.kill(signal);
  };
  for (const signal of stopSignals) process.on(signal, forward);

  return new Promise((resolve, reject) => {
    child.on('error', (error) => {
      reject(new ScriptError(`Cannot run ${program}: ${error.message}`));
    });
    child.on('close', (code, signal) => {
      for (const name of stopSignals) process.off(name, forward);
      resolve(signal ? exitCodeOfSignal(signal) : (code ?? 1));
    });
  });
}
