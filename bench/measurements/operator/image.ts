/** The operator as its image builds and starts it. Both commands are read from the Dockerfile. */
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile, symlink } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { DockerfileParser } from 'dockerfile-ast';
import { ScriptError } from '../../../operator/src/toolchain/messages.js';
import { capture } from '../../../operator/src/toolchain/run.ts';
import { waitFor } from '../../../operator/src/toolchain/wait.ts';
import { freePort } from '../../../scripts/lib/free-port.ts';

const DOCKERFILE = 'images/operator/Dockerfile';

/** Bundles the operator into `folder`, and returns the arguments that Node gets. */
export async function buildOperator(folder: string): Promise<string[]> {
  const plan = DockerfileParser.parse(await readFile(DOCKERFILE, 'utf8')).getInstructions();
  const last = (keyword: string, word: string): string => {
    const found = plan
      .filter((instruction) => instruction.getKeyword() === keyword)
      .map((instruction) => instruction.getArgumentsContent() ?? '')
      .findLast((text) => text.includes(word));
    if (!found) throw new ScriptError(`${DOCKERFILE} has no ${keyword} with ${word}.`);
    return found;
  };
  for (const name of ['operator', 'node_modules']) await symlink(resolve(name), join(folder, name));
  await capture(['sh', '-c', last('RUN', 'esbuild')], { cwd: folder });
  const [, ...args] = JSON.parse(last('CMD', 'node')) as string[];
  return args.map((arg) => arg.replace('/opt/stagewatch', join(folder, 'dist')));
}

export class OperatorProcess implements AsyncDisposable {
  readonly #child: ChildProcess;
  readonly #exit: Promise<unknown>;
  readonly #healthPort: number;

  static async start(args: string[], kubeconfig: string, settings: object) {
    return new OperatorProcess(args, kubeconfig, { ...settings, healthPort: await freePort() });
  }

  private constructor(args: string[], kubeconfig: string, settings: { healthPort: number }) {
    const env = { KUBECONFIG: kubeconfig, STAGEWATCH_SETTINGS: JSON.stringify(settings) };
    this.#child = spawn(process.execPath, args, { env, stdio: ['ignore', 'ignore', 'inherit'] });
    this.#exit = once(this.#child, 'exit');
    this.#healthPort = settings.healthPort;
  }

  /** Calls back if it ends other than by being asked to. */
  onCrash(listener: (error: Error) => void): this {
    this.#child.once('exit', (code, signal) => {
      if (code !== 0)
        listener(new ScriptError(`The operator ended with ${signal ?? String(code)}.`));
    });
    return this;
  }

  /** Waits until it leads and has had nothing to do between two looks. */
  async settled(): Promise<void> {
    let before = NaN;
    await waitFor('the operator to fall idle', 600, async () => {
      const total = await this.#metrics();
      const passes = total('reconciles_total');
      const isIdle = total('leader') === 1 && total('work_queue_depth') === 0 && passes === before;
      before = passes;
      return isIdle;
    });
  }

  /** The most that it has ever had resident, as Linux recorded it. */
  async peakMebibytes(): Promise<number> {
    const status = await readFile(`/proc/${String(this.#child.pid)}/status`, 'utf8');
    return Number(/^VmHWM:\s*(\d+) kB/m.exec(status)?.[1]) / 1024;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#child.kill('SIGTERM');
    await this.#exit;
  }

  /** Returns the sum of a metric over its labels, which is 0 until the operator listens. */
  async #metrics(): Promise<(name: string) => number> {
    const ending = this.#child.exitCode ?? this.#child.signalCode;
    if (ending !== null) throw new ScriptError(`The operator ended with ${ending}.`);
    const text = await fetch(`http://127.0.0.1:${this.#healthPort}/metrics`).then(
      (response) => response.text(),
      () => '',
    );
    return (name) =>
      text
        .matchAll(new RegExp(`^stagewatch_${name}\\b\\S* (\\S+)$`, 'gm'))
        .reduce((total, [, value]) => total + Number(value), 0);
  }
}
