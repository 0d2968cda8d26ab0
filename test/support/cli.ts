import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';

export const MAIN = join(import.meta.dirname, '../../operator/src/cli/main.ts');

/** Starts the CLI as a process of its own. `output` grows as it prints. */
export function startStagewatch(args: string[], env: NodeJS.ProcessEnv = {}, cwd?: string) {
  const child = spawn(process.execPath, [MAIN, ...args], { env: { ...process.env, ...env }, cwd });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = once(child, 'close').then(([exitCode]) => ({ exitCode, ...output }));
  const interrupt = (signal: NodeJS.Signals = 'SIGINT') => (child.kill(signal), ended);
  return { output, ended, interrupt };
}

/** Runs the CLI to its end, with `-o json`. */
export async function stagewatch(args: string[], env: NodeJS.ProcessEnv = {}, cwd?: string) {
  const started = startStagewatch([...args, '-o', 'json'], env, cwd);
  const { exitCode, stdout, stderr } = await started.ended;
  return { exitCode, stderr, json: JSON.parse(stdout) };
}
