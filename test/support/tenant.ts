/* eslint-disable @typescript-eslint/no-explicit-any -- tests read whatever the API server holds */
import { gzipSync } from 'node:zlib';
import { vi } from 'vitest';
import type { KubeClient } from '../../operator/src/kube/client.ts';
import { type Kind, objectPath, ref } from '../../operator/src/kube/objects.ts';
import { COMPONENT } from '../../operator/src/stack/names.ts';
import { pause } from '../../operator/src/util/time.ts';
import type { ApiServer } from './api-server.ts';
import { Reports } from './reports.ts';

const WAIT = { timeout: 120_000, interval: 250 };

export interface Attempt {
  name: string;
  plan: any;
  pod: any;
}

/** One namespace, as its user sees it and as its kubelet would. */
export class Tenant {
  readonly server: ApiServer;
  readonly client: KubeClient;
  readonly namespace: string;
  readonly reports = new Reports();
  /** Every Job that has run, in order. */
  readonly ran: Attempt[] = [];
  /** Components whose pods stay as they are until the test says otherwise. */
  readonly held = new Set<string>();

  constructor(server: ApiServer, client: KubeClient, namespace: string) {
    this.server = server;
    this.client = client;
    this.namespace = namespace;
  }

  kubectl(...args: string[]) {
    return this.server.kubectl(['-n', this.namespace, ...args]);
  }

  apply(...objects: object[]) {
    const list = JSON.stringify({ apiVersion: 'v1', kind: 'List', items: objects });
    return this.server.kubectl(['-n', this.namespace, 'apply', '-f', '-'], list);
  }

  get(kind: Kind, name: string): Promise<any> {
    return this.client.get(ref(kind, this.namespace, name));
  }

  list(kind: Kind, component?: string): Promise<any[]> {
    return this.client.list(kind, this.namespace, component ? `${COMPONENT}=${component}` : '');
  }

  patch(kind: Kind, name: string, patch: object): Promise<any> {
    return this.client.merge(ref(kind, this.namespace, name), patch);
  }

  /** Waits for a status of the current generation that fits. */
  status(kind: Kind, name: string, fits: (status: any) => unknown): Promise<any> {
    return vi.waitFor(async () => {
      const { metadata, status } = (await this.get(kind, name)) ?? {};
      if (status && status.observedGeneration === metadata.generation && fits(status))
        return status;
      throw new Error(`${kind}/${name} has status ${JSON.stringify(status, undefined, 1)}`);
    }, WAIT);
  }

  /** Waits until the status is final, and returns it whichever way it went. */
  end(kind: Kind, name: string, afterRevision?: string) {
    const isFinal = ({ phase }: any) => phase === 'Succeeded' || phase === 'Failed';
    return this.status(
      kind,
      name,
      (status) => isFinal(status) && (!afterRevision || status.revision !== afterRevision),
    );
  }

  until(check: () => unknown) {
    return vi.waitFor(check, WAIT);
  }

  /** The next pod of a held component. */
  pod(component: string): Promise<any> {
    return vi.waitFor(async () => {
      const pod = (await this.list('Pod', component)).find(isUnfinished);
      if (!pod) throw new Error(`no ${component} pod is waiting to run`);
      return pod;
    }, WAIT);
  }

  /** The next Job of a held component. */
  attempt(component: string): Promise<Attempt> {
    return vi.waitFor(async () => this.#attemptOf(await this.pod(component)), WAIT);
  }

  async succeed(attempt: Attempt, result: unknown = this.reports.resultOf(attempt.plan)) {
    const packed = gzipSync(JSON.stringify(result)).toString('base64');
    await this.patch('ConfigMap', attempt.name, { binaryData: { 'result.json.gz': packed } });
    await this.#exit(attempt, { exitCode: 0 });
  }

  async fail(attempt: Attempt, failure?: object, exit: object = {}) {
    const data = { 'failure.json': JSON.stringify({ version: 1, ...failure }) };
    if (failure) await this.patch('ConfigMap', attempt.name, { data });
    await this.#exit(attempt, { exitCode: 1, message: 'the last line of the log', ...exit });
  }

  setPodStatus(pod: any, status: object) {
    const path = `${objectPath(ref('Pod', this.namespace, pod.metadata.name))}/status`;
    return this.client.call({
      method: 'PATCH',
      path,
      contentType: 'application/merge-patch+json',
      body: { status },
    });
  }

  /** Makes servers ready and lets Jobs succeed, until the returned function is called. */
  serve() {
    const stop = new AbortController();
    const serving = (async () => {
      while (!stop.signal.aborted) {
        const pods = (await this.list('Pod')).filter(
          (pod) => !this.held.has(pod.metadata.labels[COMPONENT]),
        );
        // A pod may be deleted while it is being served.
        await Promise.allSettled(pods.filter(isUnfinished).map((pod) => this.#servePod(pod)));
        await pause(300, stop.signal);
      }
    })();
    return () => (stop.abort(), serving);
  }

  async #servePod(pod: any) {
    if (pod.spec.restartPolicy === 'Never') return this.succeed(await this.#attemptOf(pod));
    if (pod.status.phase !== 'Pending') return;
    await this.setPodStatus(pod, {
      phase: 'Running',
      conditions: [{ type: 'Ready', status: 'True' }],
      containerStatuses: [],
    });
  }

  async #attemptOf(pod: any): Promise<Attempt> {
    const name = pod.metadata.labels['job-name'];
    return {
      name,
      pod,
      plan: JSON.parse((await this.get('ConfigMap', `${name}-plan`)).data['plan.json']),
    };
  }

  async #exit(attempt: Attempt, terminated: { exitCode: number }) {
    const containerStatuses = [{ name: 'main', imageID: 'sha256:1', state: { terminated } }];
    this.ran.push(attempt);
    await this.setPodStatus(attempt.pod, {
      phase: terminated.exitCode ? 'Failed' : 'Succeeded',
      containerStatuses,
    });
  }
}

function isUnfinished({ metadata, status }: any) {
  return !metadata.deletionTimestamp && ['Pending', 'Running'].includes(status.phase);
}
