#!/usr/bin/env node
import { CommanderError } from 'commander';
import { HIDDEN } from '../api/redaction.ts';
import { withoutLogins } from '../report/secrets.ts';
import { messageOf, UsageError } from '../util/errors.ts';
import { pause } from '../util/time.ts';
import { adviceOn } from './advice.ts';
import { commandLine } from './commands/command-line.ts';
import { EXIT } from './errors.ts';
import { commandFirst, PROGRAM } from './program.ts';
import { type Outcome, Terminal } from './terminal.ts';

const INTERRUPT_PATIENCE_MS = 10_000;

// Read before parsing, so that a usage error is JSON too.
const wantsJson = /(^| )(-o ?|--output[ =])json( |$)/.test(process.argv.slice(2).join(' '));
const terminal = new Terminal(wantsJson);

const program = commandLine(terminal);

function failed(exitCode: number, reason: string, message: string): Outcome {
  const failure = { stage: 'cli', reason, message: withoutLogins(message) };
  return { exitCode, json: { phase: 'Failed', failure } };
}

function outcomeOf(error: unknown): Outcome | undefined {
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return undefined;
    // A job's line that lacks its quotes is read as our own flags, and may hold a secret.
    const complaint = error.message
      .replace(/^error: /, '')
      .replace(/(?<=^unknown option '(--[^=]+=|-\w)).+(?=')/, HIDDEN);
    const message = error.code === 'commander.help' ? 'name a command' : complaint;
    const command = program.commands.find((each) => each.name() === program.args[0]);
    const help = [PROGRAM, command?.name(), '--help'].filter(Boolean).join(' ');
    return { ...failed(EXIT.usage, 'BadUsage', message), advice: `For usage: ${help}` };
  }
  return error instanceof UsageError
    ? failed(EXIT.usage, 'BadUsage', error.message)
    : { ...failed(EXIT.failed, 'Error', messageOf(error)), advice: adviceOn(error) };
}

/** Waits for a pipe to take all output; a connection that is still open would otherwise keep us. */
function exit(): void {
  process.stdout.write('', () => process.exit());
}

/** Reports what was measured, if there is anything and it comes soon enough. */
async function interrupt(): Promise<void> {
  const message = ['interrupted', terminal.leftRunning].filter(Boolean).join('; ');
  const soFar = await Promise.race([
    terminal.interrupt().catch(() => undefined),
    pause(INTERRUPT_PATIENCE_MS),
  ]);
  const outcome = soFar ?? failed(EXIT.interrupted, 'Interrupted', message);
  if (!terminal.endsByInterrupt) terminal.finish({ ...outcome, exitCode: EXIT.interrupted });
  exit();
}

let interruption: Promise<void> | undefined;
// Not `once`: the lock library kills the process when it finds no other listener.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
  process.on(signal, () => void (interruption ??= interrupt()));
// A reader such as head may close the pipe early.
process.stdout.on('error', () => process.exit());

await program
  .parseAsync(commandFirst(process.argv.slice(2)), { from: 'user' })
  .catch((error: unknown) => {
    const outcome = outcomeOf(error);
    if (outcome) terminal.finish(outcome);
  });
exit();
