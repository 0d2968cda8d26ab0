/** One namespace with a queue of runs. This is its user and its kubelet, and times the operator. */
import { EventEmitter, once } from 'node:events';
import { pino } from 'pino';
import type { BenchmarkRun } from '../../../operator/src/api/benchmark-run.ts';
import type { Pipeline } from '../../../operator/src/api/pipeline.ts';
import type { Plan } from '../../../operator/src/api/task-plan.ts';
import { type Markers, RESULT_KEY } from '../../../operator/src/api/report.ts';
import type { KubeJob } from '../../../operator/src/api/task.ts';
import { PLAN_FILE } from '../../../operator/src/cluster/jobs/job-pod.ts';
import { FORK } from '../../../operator/src/cluster/jobs/task.ts';
import { componentOf } from '../../../operator/src/cluster/stack/names.ts';
import { MAIN_CONTAINER } from '../../../operator/src/cluster/stack/pod.ts';
import type { KubeClient } from '../../../operator/src/kube/client.ts';
import { isTrue } from '../../../operator/src/kube/conditions.ts';
import type { ConfigMap } from '../../../operator/src/kube/config-maps.ts';
import { Informer } from '../../../operator/src/kube/informer.ts';
import {
  controllerUid,
  type Kind,
  type KubeObject,
  objectPath,
  ref,
  typeOf,
} from '../../../operator/src/kube/objects.ts';
import type { Pod } from '../../../operator/src/kube/readiness.ts';
import { ScriptError } from '../../../operator/src/toolchain/messages.js';
import { pack } from '../../../operator/src/util/json.ts';
import { toTimestamp } from '../../../operator/src/util/time.ts';
import { secondsOf } from '../../measurement.ts';
import { CODE, PIPELINE, resultOf, RUN } from './study.ts';

const PATIENCE_SECONDS = 300;

export class QueueDriver {
  readonly #client: KubeClient;
  readonly #namespace: string;
  readonly #signal: AbortSignal;
  readonly #changes = new EventEmitter();
  readonly #runs: Informer<BenchmarkRun>;
  readonly #pipelines: Informer<Pipeline>;
  readonly #pods: Informer<Pod>;
  readonly #stored: Markers = {};
  /** In the order of their creation. */
  readonly #jobs: KubeJob[] = [];
  #jobsEnded = 0;
  #submitted = 0;

  constructor(client: KubeClient, namespace: string, signal: AbortSignal) {
    this.#client = client;
    this.#namespace = namespace;
    this.#signal = signal;
    this.#runs = this.#watch('BenchmarkRun');
    this.#pipelines = this.#watch('Pipeline');
    this.#pods = this.#watch<Pod>('Pod', (pod) => {
      if (pod.spec?.restartPolicy === 'Never') return;
      const ready = { phase: 'Running', conditions: [{ type: 'Ready', status: 'True' }] };
      // A server's pod may be gone by now. If one stays unready, the wait for a Job runs out.
      this.#setStatus(pod, ready).catch(() => undefined);
    });
    this.#watch<KubeJob>('Job', (job) => this.#jobs.push(job));
  }

  /** Up to its end, since a run that came sooner would cancel its first probe. */
  async runPipeline(): Promise<void> {
    await this.#create('ConfigMap', 'code', { data: CODE });
    await this.#create('Pipeline', RUN.pipelineRef.name, { spec: PIPELINE });
    const isReady = () => this.#pipelines.list().some((pipeline) => isTrue(pipeline, 'Ready'));
    for (;;) {
      await this.#until('the Pipeline', () => isReady() || this.#jobs[this.#jobsEnded]);
      if (isReady()) return;
      await this.#exit(await this.#deliverResult());
    }
  }

  async submit(runs: number): Promise<void> {
    for (let left = runs; left > 0; left--)
      await this.#create('BenchmarkRun', runName(++this.#submitted), { spec: RUN });
  }

  /** Lets the Pipeline's stages succeed, until a fork is running. */
  async reachFork(): Promise<void> {
    while (componentOf(await this.#currentJob()) !== FORK) await this.endJob();
    await this.#setStatus(await this.#currentPod(), { phase: 'Running' });
  }

  /** Returns the seconds from the end of the current Job's pod until the next Job exists. */
  async endJob(): Promise<number> {
    const pod = await this.#deliverResult();
    return secondsOf(async () => {
      await this.#exit(pod);
      await this.#currentJob();
    });
  }

  /** Edits the run that is `fromEnd` before the last, and returns the seconds until its status follows. */
  suspend(fromEnd: number, suspend: boolean): Promise<number> {
    const name = runName(this.#submitted - fromEnd);
    return secondsOf(async () => {
      const edit = { spec: { suspend } };
      const { metadata } = await this.#client.merge(this.#ref('BenchmarkRun', name), edit);
      await this.#until(`the status of ${name}`, () => {
        const { status } = this.#runs.get(this.#namespace, name) ?? {};
        return status?.observedGeneration === metadata.generation ? status : undefined;
      });
    });
  }

  /** Returns the pod whose result it is. */
  async #deliverResult(): Promise<Pod> {
    const pod = await this.#currentPod();
    const { name } = (await this.#currentJob()).metadata;
    const plan = await this.#client.get<ConfigMap>(this.#ref('ConfigMap', `${name}-plan`));
    const result = resultOf(JSON.parse(plan?.data?.[PLAN_FILE] ?? '') as Plan, this.#stored);
    await this.#client.merge(this.#ref('ConfigMap', name), {
      binaryData: { [RESULT_KEY]: pack(result) },
    });
    return pod;
  }

  #exit(pod: Pod): Promise<unknown> {
    const terminated = { exitCode: 0, finishedAt: toTimestamp(new Date()) };
    const containerStatuses = [{ name: MAIN_CONTAINER, state: { terminated } }];
    this.#jobsEnded++;
    return this.#setStatus(pod, { phase: 'Succeeded', containerStatuses });
  }

  #currentJob(): Promise<KubeJob> {
    return this.#until('the next Job', () => this.#jobs[this.#jobsEnded]);
  }

  async #currentPod(): Promise<Pod> {
    const { name, uid } = (await this.#currentJob()).metadata;
    return this.#until(`the pod of ${name}`, () =>
      this.#pods.list().find((pod) => controllerUid(pod) === uid),
    );
  }

  async #until<T>(description: string, find: () => T | undefined): Promise<T> {
    const signal = AbortSignal.any([this.#signal, AbortSignal.timeout(PATIENCE_SECONDS * 1000)]);
    for (;;) {
      const found = find();
      if (found) return found;
      await once(this.#changes, 'change', { signal }).catch(() => {
        this.#signal.throwIfAborted();
        throw new ScriptError(`Gave up waiting for ${description} in ${this.#namespace}.`);
      });
    }
  }

  #watch<T extends KubeObject>(kind: Kind, onNew?: (object: T) => unknown): Informer<T> {
    const options = { kind, namespace: this.#namespace };
    const informer = new Informer<T>(this.#client, options, pino({ level: 'silent' }));
    informer.onChange((current, previous) => {
      if (current && !previous) onNew?.(current);
      this.#changes.emit('change');
    });
    void informer.run(this.#signal);
    return informer;
  }

  #create(kind: Kind, name: string, contents: object): Promise<unknown> {
    return this.#client.create({ ...typeOf(kind), ...this.#ref(kind, name), ...contents });
  }

  #setStatus(pod: Pod, status: object): Promise<unknown> {
    const contentType = 'application/merge-patch+json';
    const path = `${objectPath(pod)}/status`;
    return this.#client.call({ method: 'PATCH', path, contentType, body: { status } });
  }

  #ref(kind: Kind, name: string) {
    return ref(kind, this.#namespace, name);
  }
}

/** Runs of the same second queue by name. */
function runName(number: number): string {
  return `run-${String(number).padStart(6, '0')}`;
}
