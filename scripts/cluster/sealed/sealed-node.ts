import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, mkdirSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { finished } from 'node:stream/promises';
import { remove, withScratchFolder } from '../../../operator/src/toolchain/cached.js';
import { interruption } from '../../../operator/src/toolchain/interruption.ts';
import { ScriptError } from '../../../operator/src/toolchain/messages.js';
import { capture, captureWords, type Command } from '../../../operator/src/toolchain/run.ts';
import { waitFor } from '../../../operator/src/toolchain/wait.ts';
import { exportStored } from '../../images/buildah-store.ts';
import { buildah } from '../../images/buildah.ts';
import { tail } from '../../lib/services.ts';
import { apiServerFiles } from '../api-server.ts';
import type { Cluster } from '../cluster.ts';
import { containerdSocket, layoutOf, type NodePlan } from './layout.ts';
import { prepareNode } from './prerequisites.ts';
import { isAlive, signalIfRunning } from './processes.ts';
import { dismantle, readRecord } from './record.ts';

/**
 * Real Kubernetes with no container engine and no registry, in namespaces of its own. Its files are
 * under `home`, and nodes with different homes do not meet.
 */
export class SealedNode implements Cluster {
  readonly builder = buildah;
  readonly kubeconfig: string;
  readonly #home: string;
  #keeper: ChildProcess | undefined;

  constructor(home: string) {
    this.#home = home;
    this.kubeconfig = apiServerFiles(layoutOf(home).state).kubeconfig;
  }

  /** Also clears away a node whose keeper was killed. */
  async isUp(): Promise<boolean> {
    const record = readRecord(this.#home);
    if (!record) return false;
    if (isAlive(record.keeper)) return record.entrance !== undefined;
    await dismantle(this.#home);
    return false;
  }

  async start(): Promise<void> {
    const plan = await prepareNode(this.#home);
    await this.stop();
    await remove(plan.folders.logs);
    mkdirSync(plan.folders.logs, { recursive: true });

    const logFile = join(plan.folders.logs, 'node.log');
    const keeper = (this.#keeper = startKeeper(plan, logFile));
    await waitFor(`the node (its logs are in ${plan.folders.logs})`, 300, () => {
      interruption.throwIfAborted();
      if (hasEnded(keeper)) throw new ScriptError(`The node did not start:\n${tail(logFile)}`);
      return this.isUp();
    });
    if (!(await this.images()).includes(plan.pauseImage)) await this.load(plan.pauseImage);
  }

  async keep(): Promise<void> {
    const leash = this.#keeper?.stdin;
    if (leash?.writable) await finished(leash.end('keep'), { readable: false });
  }

  async stop(): Promise<void> {
    // A keeper that has only just been started is in no record yet.
    const own = this.#keeper;
    own?.kill('SIGTERM');
    const recorded = readRecord(this.#home)?.keeper;
    if (recorded && isAlive(recorded)) signalIfRunning(recorded.pid, 'SIGTERM');
    await waitFor('the node to stop', 300, () => {
      return (!own || hasEnded(own)) && (!recorded || !isAlive(recorded));
    });
    await dismantle(this.#home);
  }

  /** Leaves out an image whose import was interrupted. */
  images(): Promise<string[]> {
    return captureWords(this.#ctr('images', 'check', '--quiet'));
  }

  load(reference: string): Promise<void> {
    return withScratchFolder(async (scratch) => {
      const archive = join(scratch, 'image.tar');
      await exportStored(reference, archive);
      await capture(this.#ctr('images', 'import', archive));
    });
  }

  async unload(references: string[]): Promise<void> {
    // The kubelet's side of containerd names each image by its ID as well, which would keep it.
    const rows = (await capture(this.#ctr('images', 'list'))).trim().split('\n').slice(1);
    const images = rows.map((row) => row.split(/\s+/)).map(([name = '', , id]) => ({ name, id }));
    const isAlias = (name: string) => name.startsWith('sha256:');
    const kept = images.filter(({ name }) => !isAlias(name) && !references.includes(name));
    const aliases = images
      .filter(({ name, id }) => isAlias(name) && !kept.some((image) => image.id === id))
      .map(({ name }) => name);
    await capture(this.#ctr('images', 'remove', ...references, ...aliases));
  }

  /** Enters the network alone, so the command sees the machine's files and processes as ever. */
  within(command: Command): Command {
    return ['nsenter', `--net=${this.#entrance()}/ns/net`, '--', ...command];
  }

  #ctr(...args: string[]): Command {
    const socket = join(this.#entrance(), 'root', containerdSocket);
    return ['ctr', `--address=${socket}`, '--namespace=k8s.io', ...args];
  }

  #entrance(): string {
    const pid = readRecord(this.#home)?.entrance;
    if (pid !== undefined) return `/proc/${String(pid)}`;
    throw new ScriptError(`The node has stopped. Its logs are in ${layoutOf(this.#home).logs}.`);
  }
}

function startKeeper(plan: NodePlan, logFile: string): ChildProcess {
  const log = openSync(logFile, 'a');
  const entry = join(import.meta.dirname, 'keeper.ts');
  const keeper = spawn(process.execPath, [entry, JSON.stringify(plan)], {
    cwd: '/',
    // Proxy settings and the like are for the machine's network, which the node is not on.
    env: { PATH: process.env.PATH },
    detached: true,
    stdio: ['pipe', log, log],
  });
  closeSync(log);
  keeper.unref();
  return keeper;
}

function hasEnded(child: ChildProcess): boolean {
  return child.exitCode !== null || child.signalCode !== null;
}
