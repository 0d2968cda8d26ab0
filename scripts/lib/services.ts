import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ScriptError } from '../../operator/src/toolchain/messages.js';
import { isInstalled } from '../../operator/src/toolchain/programs.js';
import type { Command } from '../../operator/src/toolchain/run.ts';
import { waitFor } from '../../operator/src/toolchain/wait.ts';

const startSeconds = 120;

/** Long-running programs that stand or fall together, each with a log named after it. */
export class Services {
  readonly #logFolder: string;
  readonly #running = new Map<ChildProcess, Promise<void>>();
  #failure: Error | undefined;

  constructor(logFolder: string) {
    this.#logFolder = logFolder;
  }

  start(command: Command, name = basename(command[0])): void {
    const [program, ...args] = dyingWithParent(command);
    const logFile = join(this.#logFolder, `${name}.log`);
    const log = openSync(logFile, 'w');
    const child = spawn(program, args, { stdio: ['ignore', log, log] });
    closeSync(log);

    child.on('error', (error) => {
      this.#failure ??= new ScriptError(`Cannot run ${name}: ${error.message}`);
    });
    const ended = new Promise<void>((resolve) => {
      child.on('close', () => {
        this.#failure ??= new ScriptError(`${name} stopped:\n${tail(logFile)}`);
        resolve();
      });
    });
    this.#running.set(child, ended);
  }

  /** Waits for a condition, and gives up at once if a service stops. */
  waitFor(description: string, condition: () => Promise<boolean>): Promise<void> {
    return waitFor(description, startSeconds, () => {
      if (this.#failure) throw this.#failure;
      return condition();
    });
  }

  /** Rejects when the first of the services started so far stops. */
  async failure(): Promise<void> {
    await Promise.race(this.#running.values());
    if (this.#failure) throw this.#failure;
  }

  /** The services hold nothing worth saving, so they are not asked nicely. */
  async kill(): Promise<void> {
    for (const child of this.#running.keys()) child.kill('SIGKILL');
    await Promise.all(this.#running.values());
  }
}

/** On Linux a service then ends even when its owner, such as a test worker, is killed. */
function dyingWithParent(command: Command): Command {
  return isInstalled('setpriv') ? ['setpriv', '--pdeathsig=KILL', ...command] : command;
}

export function tail(logFile: string): string {
  try {
    return readFileSync(logFile, 'utf8').trimEnd().split('\n').slice(-15).join('\n');
  } catch {
    return `${logFile} cannot be read`;
  }
}
