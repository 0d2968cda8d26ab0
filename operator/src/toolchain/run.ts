import { interruption } from './interruption.ts';
import { ScriptError, toolOutput } from './messages.js';

export type Command = readonly [program: string, ...args: string[]];

/** Helm needs a moment to record that it was cancelled, while unshare ignores SIGTERM. */
const graceMilliseconds = 3000;

export interface RunOptions {
  cwd?: string;
  /** Laid over this process's environment; `undefined` removes a variable. */
  env?: NodeJS.ProcessEnv;
  stdin?: string;
  /** For clean-up, which has to run after Ctrl-C too. */
  uninterruptible?: boolean;
}

/** Runs a command with all of its output in the step's log, or on stderr. Rejects unless it succeeds. */
export async function run(command: Command, options: RunOptions = {}): Promise<void> {
  await execute(command, options, toolOutput());
}

/** Runs a command quietly and returns its stdout. Rejects, with its stderr, unless it succeeds. */
export function capture(command: Command, options: RunOptions = {}): Promise<string> {
  return execute(command, options, 'pipe');
}

/** The words that a command prints. */
export async function captureWords(command: Command, options?: RunOptions): Promise<string[]> {
  return (await capture(command, options)).split(/\s+/).filter(Boolean);
}

export async function succeeds(command: Command, options?: RunOptions): Promise<boolean> {
  try {
    await capture(command, options);
    return true;
  } catch {
    interruption.throwIfAborted();
    return false;
  }
}

async function execute(
  command: Command,
  options: RunOptions,
  output: number | 'pipe',
): Promise<string> {
  if (!options.uninterruptible) interruption.throwIfAborted();
  const [program, ...args] = command;
  // Loaded late: it is slow to load, and a CLI that finds its tools installed runs nothing here.
  const { execa } = await import('execa');
  const result = await execa(program, args, {
    cwd: options.cwd,
    env: options.env,
    input: options.stdin ?? '',
    // Its types allow only the first few descriptors.
    stdout: output as 2 | 'pipe',
    stderr: output as 2 | 'pipe',
    stripFinalNewline: false,
    maxBuffer: Infinity,
    cancelSignal: options.uninterruptible ? undefined : interruption,
    forceKillAfterDelay: graceMilliseconds,
    // It would listen for stop signals, which are `interruption`'s to handle.
    cleanup: false,
    reject: false,
  });
  const { exitCode, signal, stdout = '', stderr = '' } = result;
  if (exitCode === 0) return stdout;
  if (exitCode === undefined && signal === undefined)
    throw new ScriptError(`Cannot run ${program}: ${result.originalMessage ?? ''}`);
  const ending = signal ?? `exit code ${String(exitCode)}`;
  throw new ScriptError(`${command.join(' ')} ended with ${ending}\n${stderr}`.trim());
}
