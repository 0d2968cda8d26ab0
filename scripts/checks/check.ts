import { join } from 'node:path';
import { handOver } from '../../operator/src/toolchain/hand-over.js';
import { interruption } from '../../operator/src/toolchain/interruption.ts';
import { announce, reportFailure, ScriptError } from '../../operator/src/toolchain/messages.js';
import { checkout } from '../../operator/src/toolchain/paths.js';
import type { Command, RunOptions } from '../../operator/src/toolchain/run.ts';

/** Checks by name. Each fetches what it needs, and rejects if it finds fault. */
export type Checks = Record<string, () => Promise<void>>;

export interface Outcome {
  name: string;
  passed: boolean;
  seconds: number;
}

/** Runs every check, also after a failure, so that one run shows all that is wrong. */
export async function runChecks(checks: Checks): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const [name, check] of Object.entries(checks)) {
    announce(name);
    const start = performance.now();
    let passed = true;
    try {
      await check();
    } catch (error) {
      interruption.throwIfAborted();
      reportFailure(error);
      passed = false;
    }
    outcomes.push({ name, passed, seconds: (performance.now() - start) / 1000 });
  }
  return outcomes;
}

/** Runs a linter or test runner. Its report is the command's output, so it keeps stdout. */
export async function expectSuccess(
  [program, ...args]: Command,
  { cwd = checkout, env }: Pick<RunOptions, 'cwd' | 'env'> = {},
): Promise<void> {
  interruption.throwIfAborted();
  const code = await handOver(program, args, { cwd, env: { ...process.env, ...env } });
  if (code !== 0) throw new ScriptError(`${program} ended with exit code ${String(code)}`);
}

/** The command that runs one project of vitest.config.ts. */
export function vitestCommand(project: string, ...args: string[]): Command {
  return [npmProgram('vitest'), 'run', `--project=${project}`, ...args];
}

export function npmProgram(name: string): string {
  return join(checkout, 'node_modules/.bin', name);
}
