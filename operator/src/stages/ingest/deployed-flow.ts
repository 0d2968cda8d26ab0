import { z } from 'zod';
import type { FinalQueue } from './flow.ts';
import type { NifiApi } from './nifi-api.ts';
import { poll } from './poll.ts';

/** Longer than a processor waits for a silent HDFS. */
const STOP_SECONDS = 150;
const LIST_SECONDS = 60;

/** As the processors in reader/nar name them. */
export type Counter = 'Rows read' | 'Rows written' | 'Blank lines' | 'Repeated headers';
export type Attributes = Partial<Record<'filename' | 'problem.reason' | 'problem.message', string>>;

export interface Queue {
  id: string;
  /** Its ending, if it is one. */
  name: string;
  files: number;
}

const statusReply = z.object({
  processGroupStatus: z.object({
    aggregateSnapshot: z.object({
      activeThreadCount: z.number(),
      connectionStatusSnapshots: z.array(
        z.object({
          connectionStatusSnapshot: z.object({
            id: z.string(),
            name: z.string(),
            flowFilesQueued: z.number(),
          }),
        }),
      ),
    }),
  }),
});
const countersReply = z.object({
  counters: z.object({
    aggregateSnapshot: z.object({
      counters: z
        .array(z.object({ context: z.string(), name: z.string(), valueCount: z.number() }))
        .default([]),
    }),
  }),
});
const listingReply = z.object({
  listingRequest: z.object({
    id: z.string(),
    finished: z.boolean(),
    flowFileSummaries: z.array(z.object({ uuid: z.string() })).default([]),
  }),
});
const flowFileReply = z.object({
  flowFile: z.object({ attributes: z.record(z.string(), z.string()) }),
});

/** A flow on NiFi's canvas. */
export class DeployedFlow {
  readonly #api: NifiApi;
  readonly #group: string;
  readonly #processors: string[];

  constructor(api: NifiApi, group: string, processors: string[]) {
    this.#api = api;
    this.#group = group;
    this.#processors = processors;
  }

  start(): Promise<void> {
    return schedule(this.#api, this.#group, 'RUNNING');
  }

  stop(): Promise<void> {
    return stopGroup(this.#api, this.#group);
  }

  async queues(): Promise<Queue[]> {
    const { connectionStatusSnapshots } = await statusOf(this.#api, this.#group);
    return connectionStatusSnapshots.map(({ connectionStatusSnapshot: queue }) => ({
      id: queue.id,
      name: queue.name,
      files: queue.flowFilesQueued,
    }));
  }

  /** NiFi keeps a counter for each processor, named with its ID, so other flows' rows are not in these. */
  async counters(): Promise<Record<Counter, number>> {
    const { counters } = (await this.#api.ask(countersReply, 'GET', '/counters')).counters
      .aggregateSnapshot;
    const ours = counters.filter(({ context }) =>
      this.#processors.some((id) => context.includes(id)),
    );
    const valueOf = (counter: Counter) =>
      ours.find(({ name }) => name === counter)?.valueCount ?? 0;
    return {
      'Rows read': valueOf('Rows read'),
      'Rows written': valueOf('Rows written'),
      'Blank lines': valueOf('Blank lines'),
      'Repeated headers': valueOf('Repeated headers'),
    };
  }

  /** The attributes of the first few files with this ending. */
  async peek(ending: FinalQueue, limit: number): Promise<Attributes[]> {
    const found: Attributes[] = [];
    const queues = (await this.queues()).filter(({ name, files }) => name === ending && files > 0);
    for (const queue of queues) {
      for (const uuid of (await this.#list(queue.id)).slice(0, limit - found.length)) {
        const path = `/flowfile-queues/${queue.id}/flowfiles/${uuid}`;
        found.push((await this.#api.ask(flowFileReply, 'GET', path)).flowFile.attributes);
      }
    }
    return found;
  }

  async #list(queue: string): Promise<string[]> {
    const requests = `/flowfile-queues/${queue}/listing-requests`;
    const request = `${requests}/${(await this.#api.ask(listingReply, 'POST', requests)).listingRequest.id}`;
    const summaries = await poll('NiFi to list a queue', LIST_SECONDS, async () => {
      const { listingRequest } = await this.#api.ask(listingReply, 'GET', request);
      return listingRequest.finished ? listingRequest.flowFileSummaries : undefined;
    });
    await this.#api.tell('DELETE', request);
    return summaries.map(({ uuid }) => uuid);
  }
}

/** Returns once no thread of the group runs, so that nothing more is written or counted. */
export async function stopGroup(api: NifiApi, group: string): Promise<void> {
  await schedule(api, group, 'STOPPED');
  await poll('NiFi to stop a flow', STOP_SECONDS, async () => {
    const { activeThreadCount } = await statusOf(api, group);
    return activeThreadCount === 0 || undefined;
  });
}

async function schedule(api: NifiApi, group: string, state: 'RUNNING' | 'STOPPED'): Promise<void> {
  await api.tell('PUT', `/flow/process-groups/${group}`, { id: group, state });
}

async function statusOf(api: NifiApi, group: string) {
  const reply = await api.ask(statusReply, 'GET', `/flow/process-groups/${group}/status`);
  return reply.processGroupStatus.aggregateSnapshot;
}
