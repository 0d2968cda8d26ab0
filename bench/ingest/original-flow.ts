/** The original study's flow, from NiFi's stock parts at their defaults. */
import { z } from 'zod';
import { buildFlow, type Flow, type FlowInput } from '../../operator/src/stages/ingest/flow.ts';
import type { NifiApi } from '../../operator/src/stages/ingest/nifi-api.ts';
import { poll } from '../../operator/src/stages/ingest/poll.ts';

const STANDARD = 'org.apache.nifi.processors.standard';
const ENABLE_SECONDS = 60;
const limit = { files: 0, megabytes: 0 };

const serviceReply = z.object({
  id: z.string(),
  revision: z.object({ version: z.number() }),
  component: z.object({ state: z.string(), validationStatus: z.string() }),
});

export type RecordServices = Record<'csvReader' | 'csvWriter' | 'avroWriter', string>;

/** On the canvas itself, where every flow finds them. */
export async function enableRecordServices(api: NifiApi): Promise<RecordServices> {
  const inferring = { 'schema-access-strategy': 'infer-schema', 'Skip Header Line': 'true' };
  return {
    csvReader: await enable(api, 'org.apache.nifi.csv.CSVReader', inferring),
    csvWriter: await enable(api, 'org.apache.nifi.csv.CSVRecordSetWriter', {}),
    avroWriter: await enable(api, 'org.apache.nifi.avro.AvroRecordSetWriter', {}),
  };
}

async function enable(api: NifiApi, type: string, properties: object): Promise<string> {
  const entity = { revision: { version: 0 }, component: { type, properties } };
  const services = '/process-groups/root/controller-services';
  const { id, revision } = await api.ask(serviceReply, 'POST', services, entity);
  const path = `/controller-services/${id}`;
  await api.tell('PUT', `${path}/run-status`, { revision, state: 'ENABLED' });
  return poll(`NiFi to enable ${type}`, ENABLE_SECONDS, async () => {
    const { component } = await api.ask(serviceReply, 'GET', path);
    return component.state === 'ENABLED' ? id : undefined;
  });
}

/** It lists files and writes to HDFS as the product's flow does, since those are not compared. */
export function originalFlow(
  input: FlowInput,
  [first = '', ...others]: string[],
  { csvReader, csvWriter, avroWriter }: RecordServices,
): Flow<string> {
  const product = buildFlow(input);
  const stock = (step: string, properties: Record<string, string>) => ({
    step,
    name: step,
    type: `${STANDARD}.${step}`,
    properties,
    threads: 2,
  });
  const selected = [first, ...others].map((name) => `"${name}"`).join(', ');
  const added = [
    stock('FetchFile', { 'File to Fetch': '${source.path}' }),
    stock('QueryRecord', {
      'record-reader': csvReader,
      'record-writer': csvWriter,
      // The file repeats its header.
      selected: `SELECT ${selected} FROM FLOWFILE WHERE "${first}" <> '${first}'`,
    }),
    stock('ConvertRecord', { 'Record Reader': csvReader, 'Record Writer': avroWriter }),
  ];
  return {
    name: `${product.name} (original)`,
    processors: [...product.processors.filter(({ step }) => step !== 'convert'), ...added],
    connections: [
      { from: 'list', relationship: 'success', to: { step: 'FetchFile' }, limit },
      { from: 'FetchFile', relationship: 'success', to: { step: 'QueryRecord' }, limit },
      { from: 'QueryRecord', relationship: 'selected', to: { step: 'ConvertRecord' }, limit },
      { from: 'ConvertRecord', relationship: 'success', to: { step: 'put' }, limit },
      ...product.connections.filter(({ from }) => from === 'put'),
      // Nothing waits on this ending.
      { from: 'QueryRecord', relationship: 'original', to: { ending: 'warned' }, limit },
      ...added.map(({ step }) => failure(step, 'failure')),
      failure('FetchFile', 'not.found'),
      failure('FetchFile', 'permission.denied'),
    ],
  };
}

function failure(from: string, relationship: string) {
  return { from, relationship, to: { ending: 'failed' as const }, limit };
}
