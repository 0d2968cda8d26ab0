import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { ScriptError } from '../../operator/src/toolchain/messages.js';
import { isInstalled } from '../../operator/src/toolchain/programs.js';
import {
  capture,
  captureWords,
  type Command,
  run,
  succeeds,
} from '../../operator/src/toolchain/run.ts';
import { docker } from '../images/docker.ts';
import type { Cluster } from './cluster.ts';

const name = 'stagewatch';
const nodeContainer = `${name}-control-plane`;
const crictl = ['docker', 'exec', nodeContainer, 'crictl'] as const;

/** A cluster in a Docker container. */
export class KindCluster implements Cluster {
  readonly builder = docker;
  readonly kubeconfig: string;
  readonly #home: string;

  constructor(home: string) {
    this.#home = home;
    this.kubeconfig = join(home, 'admin.kubeconfig');
  }

  async isUp(): Promise<boolean> {
    const running = await captureWords(['docker', 'ps', '--format={{.Names}}']);
    return running.includes(nodeContainer) && existsSync(this.kubeconfig);
  }

  async start(): Promise<void> {
    if (!isInstalled('kind')) {
      throw new ScriptError(
        'With Docker the cluster is made by kind. Put it on PATH and run this again: ' +
          'https://kind.sigs.k8s.io/docs/user/quick-start/#installation',
      );
    }
    if (!(await succeeds(['docker', 'buildx', 'version'])))
      throw new ScriptError("The images need Docker's buildx. On Ubuntu, install docker-buildx.");
    // A node whose container has stopped would be in the way of a new one.
    await this.stop();
    await run(['kind', 'create', 'cluster', ...this.#target(), '--wait=5m']);
  }

  /** Docker keeps the node running in any case. */
  keep(): Promise<void> {
    return Promise.resolve();
  }

  async stop(): Promise<void> {
    if (!isInstalled('kind')) return;
    await mkdir(this.#home, { recursive: true });
    await capture(['kind', 'delete', 'cluster', ...this.#target()], { uninterruptible: true });
  }

  async images(): Promise<string[]> {
    const listing = await capture([...crictl, 'images', '--output=json']);
    const { images } = JSON.parse(listing) as { images: { repoTags?: string[] }[] };
    return images.flatMap((image) => image.repoTags ?? []);
  }

  async load(reference: string): Promise<void> {
    await run(['kind', 'load', 'docker-image', `--name=${name}`, reference]);
  }

  async unload(references: string[]): Promise<void> {
    // crictl would remove every name of an image, and an old one may share it with the current.
    const ctr = ['docker', 'exec', nodeContainer, 'ctr', '--namespace=k8s.io'] as const;
    await capture([...ctr, 'images', 'remove', ...references]);
  }

  within(command: Command): Command {
    return command;
  }

  /** Without --kubeconfig, kind would edit the user's own. */
  #target(): string[] {
    return [`--name=${name}`, `--kubeconfig=${this.kubeconfig}`];
  }
}
