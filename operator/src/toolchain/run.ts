import { type ChildProcess, spawn } from 'node:child_process';
import { interruption } from './interruption.ts';
import { ScriptError } from './messages.js';

export type Command = readonly [program: string, ...args: string[]];

const graceMilliseconds = 3000;

export interface RunOptions {
  cwd?: string;
  /** Laid over this process's environment; `undefined` removes a variable. */
  env?: NodeJS.ProcessEnv;
  stdin?: string;
  /** For clean-up, which has to run after Ctrl-C too. */
  uninterruptible?: boolean;
}

/** Runs a command with all of its output on stderr. Rejects unless it succeeds. */
export async function run(command: Command, options: RunOptions = {}): Promise<void> {
  await execute(command, options, process.stderr.fd);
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
  const child = spawn(program, args, {
    cwd: options.cwd,
    env: { ...process.env, ...options.env },
    stdio: ['pipe', output, output],
  });
  if (!options.uninterruptible) stopOnInterruption(child);
  let stdout = '';
  let stderr = '';
  child.stdout?.setEncoding('utf8').on('data', (text: string) => (stdout += text));
  child.stderr?.setEncoding('utf8').on('data', (text: string) => (stderr += text));
  // A command that exits without reading its input is judged by its exit code alone.
  child.stdin?.on('error', () => undefined).end(options.stdin);

  return new Promise((resolve, reject) => {
    child.on('error', (error) => {
      reject(new ScriptError(`Cannot run ${program}: ${error.message}`));
    });
    child.on('close', (code, signal) => {
      const ending = signal ?? `exit code ${String(code)}`;
      if (code === 0) resolve(stdout);
      else reject(new ScriptError(`${command.join(' ')} ended with ${ending}\n${stderr}`.trim()));
    });
  });
}

/** Helm needs a moment to record that it was cancelled, while unshare ignores SIGTERM. */
function stopOnInterruption(child: ChildProcess): void {
  const stop = () => {
    child.kill('SIGTERM');
    setTimeout(() => child.kill('SIGKILL'), graceMilliseconds).unref();
  };
  interruption.addEventListener('abort', stop);
  child.on('close', () => interruption.removeEventListener('abort', stop));
}
