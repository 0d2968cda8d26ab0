import type { Logger } from 'pino';
import type { BenchmarkRun } from '../../api/benchmark-run.ts';
import type { Pipeline } from '../../api/pipeline.ts';
import type { KubeJob } from '../../api/task.ts';
import type { KubeClient } from '../../kube/client.ts';
import { type ConfigMap, configMapReader, type ConfigMapReader } from '../../kube/config-maps.ts';
import { Informer, type InformerOptions } from '../../kube/informer.ts';
import { controllerUid, type Kind, type KubeObject } from '../../kube/objects.ts';
import type { Event, Pod, KubeWorkload } from '../../kube/readiness.ts';
import { withEarlyEnds } from '../jobs/outcome.ts';
import { type Attempts, REPORT } from '../jobs/task.ts';
import { componentOf, MANAGED_SELECTOR, OWNER_UID } from '../stack/names.ts';

/** What exists of the objects made for one Pipeline or run. */
export interface Children extends Attempts {
  workloads: KubeWorkload[];
  /** Workloads, Services and NetworkPolicies. */
  servers: KubeObject[];
  /** Metadata only. */
  configMaps: KubeObject[];
}

/** Everything that the operator watches. */
export class Caches {
  readonly pipelines: Informer<Pipeline>;
  readonly runs: Informer<BenchmarkRun>;
  /** All of them, since users' code carries no label of ours. */
  readonly configMaps: Informer<KubeObject>;
  /** All of them, since one that is not ours may have a name that we need. */
  readonly claims: Informer<KubeObject>;
  readonly #jobs: Informer<KubeJob>;
  readonly #pods: Informer<Pod>;
  readonly #refusals: Informer<Event>;
  readonly #workloads: Informer<KubeWorkload>[];
  readonly #networking: Informer<KubeObject>[];
  readonly #read: ConfigMapReader;

  constructor(client: KubeClient, namespace: string, log: Logger) {
    const watch = <T extends KubeObject>(kind: Kind, options: Partial<InformerOptions> = {}) =>
      new Informer<T>(client, { kind, namespace, ...options }, log);
    const ours = { labelSelector: MANAGED_SELECTOR };
    this.pipelines = watch('Pipeline');
    this.runs = watch('BenchmarkRun');
    this.configMaps = watch('ConfigMap', { metadataOnly: true });
    this.claims = watch('PersistentVolumeClaim', { metadataOnly: true });
    this.#jobs = watch('Job', ours);
    this.#pods = watch('Pod', ours);
    this.#refusals = watch('Event', { fieldSelector: 'reason=FailedCreate' });
    this.#workloads = [watch('Deployment', ours), watch('StatefulSet', ours)];
    this.#networking = [watch('Service', ours), watch('NetworkPolicy', ours)];
    this.#read = configMapReader(client);
  }

  async run(signal: AbortSignal): Promise<void> {
    await Promise.all(this.#all.map((informer) => informer.run(signal)));
  }

  async synced(): Promise<void> {
    await Promise.all(this.#all.map((informer) => informer.synced));
  }

  /** Calls back with the owner's UID whenever one of its children changes. */
  onChildChange(listener: (ownerUid: string) => void): void {
    for (const informer of this.#all) {
      informer.onChange((current: KubeObject | undefined, previous: KubeObject | undefined) => {
        const ownerUid = (current ?? previous)?.metadata.labels?.[OWNER_UID];
        if (ownerUid) listener(ownerUid);
      });
    }
    this.#refusals.onChange((event) => {
      const { namespace = '', name = '' } = event?.involvedObject ?? {};
      for (const informer of [this.#jobs, ...this.#workloads]) {
        const ownerUid = informer.get(namespace, name)?.metadata.labels?.[OWNER_UID];
        if (ownerUid) listener(ownerUid);
      }
    });
  }

  /** Of every owner. */
  allJobs(): KubeJob[] {
    return withEarlyEnds(this.#jobs.list(), this.#pods.list());
  }

  async childrenOf({ metadata: { namespace, uid } }: KubeObject): Promise<Children> {
    const labelled = <T extends KubeObject>(informer: Informer<T>): T[] =>
      informer
        .list()
        .filter(
          ({ metadata }) =>
            metadata.labels?.[OWNER_UID] === uid && metadata.namespace === namespace,
        );
    // A user's copy of a child has its labels too, and must not be deleted as an outdated one.
    const own = <T extends KubeObject>(informer: Informer<T>): T[] =>
      labelled(informer).filter((object) => controllerUid(object) === uid);
    const workloads = this.#workloads.flatMap(own);
    const configMaps = own(this.configMaps);
    const pods = labelled(this.#pods);
    const rest = {
      jobs: withEarlyEnds(own(this.#jobs), pods),
      pods,
      refusals: this.#refusals.list().filter(({ metadata }) => metadata.namespace === namespace),
      servers: [...workloads, ...this.#networking.flatMap(own)],
    };
    const reports = await Promise.all(
      configMaps.filter((seen) => componentOf(seen) === REPORT).map(this.#read),
    );
    return {
      ...rest,
      workloads,
      configMaps,
      reports: reports.filter((report) => report !== undefined),
    };
  }

  /** Those that exist, by name. */
  async readConfigMaps(namespace: string, names: string[]): Promise<Map<string, ConfigMap>> {
    const seen = names.flatMap((name) => this.configMaps.get(namespace, name) ?? []);
    const found = await Promise.all(seen.map(this.#read));
    return new Map(
      found.flatMap((configMap) => (configMap ? [[configMap.metadata.name, configMap]] : [])),
    );
  }

  get #all() {
    return [
      this.pipelines,
      this.runs,
      this.configMaps,
      this.claims,
      this.#jobs,
      this.#pods,
      this.#refusals,
      ...this.#workloads,
      ...this.#networking,
    ];
  }
}
