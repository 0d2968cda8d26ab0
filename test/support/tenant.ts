/* eslint-disable @typescript-eslint/no-explicit-any -- tests read whatever the API server holds */
import { gzipSync } from 'node:zlib';
import { vi } from 'vitest';
import { COMPONENT } from '../../operator/src/cluster/stack/names.ts';
import type { KubeClient } from '../../operator/src/kube/client.ts';
import { type Kind, objectPath, ref } from '../../operator/src/kube/objects.ts';
import { pause, toTimestamp } from '../../operator/src/util/time.ts';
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

  deliver(attempt: Attempt, result: unknown = this.reports.resultOf(attempt.plan)) {
    const packed = gzipSync(JSON.stringify(result)).toString('base64');
    return this.patch('ConfigMap', attempt.name, { binaryData: { 'result.json.gz': packed } });
  }

  async succeed(attempt: Attempt, result?: unknown) {
    await this.deliver(attempt, result);
    await this.#exit(attempt, { exitCode: 0 });
  }

  async fail(attempt: Attempt, failure?: object, exit: object = {}) {
    const data = { 'failure.json': JSON.stringify({ version: 1, ...failure }) };
    if (failure) await this.patch('ConfigMap', attempt.name, { data });
    await this.#exit(attempt, { exitCode: 1, message: 'the last line of the log', ...exit });
  }

  setPodStatus(pod: any, status: object) {
    return this.#setStatus('Pod', pod.metadata.name, status);
  }

  /** As a kubelet reports a container that it cannot start. */
  cannotStart(pod: any, reason: string, message: string) {
    const state = { waiting: { reason, message } };
    return this.setPodStatus(pod, { containerStatuses: [{ name: 'main', state }] });
  }

  /** Waits until the object waits for this reason, and returns what its status says of it. */
  async waiting(kind: Kind, name: string, reason: string) {
    return (await this.status(kind, name, ({ waiting }) => waiting?.reason === reason)).waiting;
  }

  /** Backdates the object's wait past any deadline, and returns the failure that follows. */
  async outwait(kind: Kind, name: string) {
    const since = toTimestamp(new Date(Date.now() - 3_600_000));
    await this.#setStatus(kind, name, { waiting: { since } });
    return (await this.end(kind, name)).failure;
  }

  /** Sets the quota `small`, which needs the lab to run the resourcequota controller. */
  async limitTo(hard: Record<string, string>) {
    await this.apply({
      apiVersion: 'v1',
      kind: 'ResourceQuota',
      metadata: { name: 'small' },
      spec: { hard },
    });
    await this.kubectl('wait', '--for=jsonpath={.status.used}', 'quota/small', '--timeout=120s');
  }

  /** The names of all that the namespace holds, but for Events. */
  async contents(...flags: string[]) {
    const kinds = 'stagewatch,all,cm,secret,sa,role,rolebinding,netpol,pvc';
    return (await this.kubectl('get', kinds, '-o', 'name', ...flags)).split('\n').filter(Boolean);
  }

  #setStatus(kind: Kind, name: string, status: object) {
    const path = `${objectPath(ref(kind, this.namespace, name))}/status`;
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
        const pods = await this.#unheldPods();
        // A pod may be deleted while it is being served.
        await Promise.allSettled(pods.filter(isUnfinished).map((pod) => this.#servePod(pod)));
        await pause(300, stop.signal);
      }
    })();
    return () => (stop.abort(), serving);
  }

  /** A list that was asked for during a hold may show a pod as waiting that the test has since failed. */
  async #unheldPods() {
    const heldBefore = [...this.held];
    const pods = await this.list('Pod');
    const held = new Set([...heldBefore, ...this.held]);
    return pods.filter((pod) => !held.has(pod.metadata.labels[COMPONENT]));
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
