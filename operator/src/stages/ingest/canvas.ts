/** Puts flows on NiFi's canvas, and takes them off again. */
import { z } from 'zod';
import { StageError } from '../context.ts';
import { DeployedFlow, stopGroup } from './deployed-flow.ts';
import { type FlowConnection, type Flow, FLOW_PREFIX, type Processor } from './flow.ts';
import type { NifiApi } from './nifi-api.ts';
import { poll } from './poll.ts';

const WAIT_SECONDS = 60;
const ROW_HEIGHT = 240;
const COLUMN_WIDTH = 600;

const created = z.object({ id: z.string() });
const revised = created.extend({ revision: z.object({ version: z.number() }) });
const groupsReply = z.object({
  processGroups: z.array(revised.extend({ component: z.object({ name: z.string() }) })),
});
const dropReply = z.object({ dropRequest: created.extend({ finished: z.boolean() }) });
const processorsReply = z.object({
  processors: z.array(
    z.object({
      component: z.object({
        name: z.string(),
        validationStatus: z.string(),
        validationErrors: z.array(z.string()).default([]),
      }),
    }),
  ),
});

/** A Service may lag a moment behind its pod's readiness. */
export async function awaitNifi(api: NifiApi): Promise<void> {
  await poll("NiFi's API", WAIT_SECONDS, () =>
    api.tell('GET', '/flow/status').catch(() => undefined),
  );
}

/** An earlier attempt's flow may still be running, and holds Avro on NiFi's disk. */
export async function removeFlows(api: NifiApi): Promise<void> {
  const path = '/process-groups/root/process-groups';
  const { processGroups } = await api.ask(groupsReply, 'GET', path);
  const ours = processGroups.filter(({ component }) => component.name.startsWith(FLOW_PREFIX));
  for (const { id } of ours) {
    await stopGroup(api, id);
    await emptyQueues(api, id);
    const { revision } = await api.ask(revised, 'GET', `/process-groups/${id}`);
    await api.tell('DELETE', `/process-groups/${id}?version=${revision.version}`);
  }
}

/** Returns the flow valid and stopped. `slot` keeps flows from covering each other on the canvas. */
export async function deploy(
  api: NifiApi,
  flow: Flow<string>,
  slot: number,
): Promise<DeployedFlow> {
  const group = await create(api, 'root', 'process-groups', {
    name: flow.name,
    position: at(0, slot),
  });
  const processors = new Map<string, string>();
  for (const [row, processor] of flow.processors.entries()) {
    processors.set(
      processor.step,
      await create(api, group, 'processors', processorComponent(processor, row)),
    );
  }
  const endOf = (type: string, id: string | undefined) => ({ id, groupId: group, type });
  for (const [row, connection] of flow.connections.entries()) {
    const { from, to } = connection;
    // A funnel that leads nowhere leaves its queue alone.
    const destination =
      'step' in to
        ? endOf('PROCESSOR', processors.get(to.step))
        : endOf('FUNNEL', await create(api, group, 'funnels', { position: at(1.5, row / 2 - 1) }));
    const ends = { source: endOf('PROCESSOR', processors.get(from)), destination };
    await create(api, group, 'connections', { ...connectionComponent(connection), ...ends });
  }
  await checkValid(api, group);
  return new DeployedFlow(api, group, [...processors.values()]);
}

async function create(
  api: NifiApi,
  group: string,
  kind: string,
  component: object,
): Promise<string> {
  const entity = { revision: { version: 0 }, component };
  return (await api.ask(created, 'POST', `/process-groups/${group}/${kind}`, entity)).id;
}

function processorComponent(
  { name, type, properties, threads }: Processor<string>,
  row: number,
): object {
  const config = {
    properties,
    concurrentlySchedulableTaskCount: threads,
    schedulingPeriod: '0 sec',
  };
  return { name, type, config, position: at(0, row) };
}

function connectionComponent({ relationship, to, limit }: FlowConnection<string>): object {
  return {
    name: 'ending' in to ? to.ending : `to ${to.step}`,
    selectedRelationships: [relationship],
    backPressureObjectThreshold: limit.files,
    backPressureDataSizeThreshold: `${limit.megabytes} MB`,
  };
}

function at(column: number, row: number): { x: number; y: number } {
  return { x: column * COLUMN_WIDTH, y: row * ROW_HEIGHT };
}

/** NiFi would start the valid processors alone, and the flow would hang. */
async function checkValid(api: NifiApi, group: string): Promise<void> {
  const components = await poll('NiFi to validate the flow', WAIT_SECONDS, async () => {
    const { processors } = await api.ask(
      processorsReply,
      'GET',
      `/process-groups/${group}/processors`,
    );
    const all = processors.map(({ component }) => component);
    return all.some(({ validationStatus }) => validationStatus === 'VALIDATING') ? undefined : all;
  });
  const faults = components
    .filter(({ validationStatus }) => validationStatus !== 'VALID')
    .map(({ name, validationErrors }) => `${name}: ${validationErrors.join(', ')}`);
  if (faults.length > 0) {
    throw new StageError(
      'InvalidFlow',
      `NiFi finds the flow invalid; does its image match the operator's version? ${faults.join('; ')}`,
    );
  }
}

async function emptyQueues(api: NifiApi, group: string): Promise<void> {
  const requests = `/process-groups/${group}/empty-all-connections-requests`;
  const request = `${requests}/${(await api.ask(dropReply, 'POST', requests)).dropRequest.id}`;
  await poll("NiFi to empty an old flow's queues", WAIT_SECONDS, async () => {
    const { dropRequest } = await api.ask(dropReply, 'GET', request);
    return dropRequest.finished || undefined;
  });
  await api.tell('DELETE', request);
}
