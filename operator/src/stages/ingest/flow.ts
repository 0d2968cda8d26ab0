/** The NiFi flow for one dataset, as plain data. Its processors are defined in reader/nar. */
import type { IngestPlan } from '../../api/plan.ts';
import type { SourceFile } from '../source-files.ts';

export type IngestDataset = IngestPlan['datasets'][number];

export type FlowStep = 'list' | 'check' | 'convert' | 'put';

/** The queues in which a file's path ends. NiFi has no other notion of being finished. */
export type FinalQueue = 'written' | 'warned' | 'failed';

export interface Processor<S = FlowStep> {
  step: S;
  name: string;
  type: string;
  properties: Record<string, string>;
  threads: number;
}

export interface FlowConnection<S = FlowStep> {
  from: S;
  relationship: string;
  to: { step: S } | { ending: FinalQueue };
  /** The source pauses while this much is queued; zero is no limit. */
  limit: { files: number; megabytes: number };
}

export interface Flow<S = FlowStep> {
  name: string;
  processors: Processor<S>[];
  connections: FlowConnection<S>[];
}

export interface FlowInput {
  dataset: IngestDataset;
  files: SourceFile[];
  webHdfs: string;
  /** The folder in HDFS that gets one Avro file for each source file. */
  folder: string;
}

/** Starts the name of every flow of ours, and so tells them from a person's experiments. */
export const FLOW_PREFIX = 'Stagewatch: ';

const OURS = 'dev.stagewatch.nifi';
const FILES_AT_ONCE = 2;
const UNLIMITED = { files: 0, megabytes: 0 };
/** Keeps a whole dataset's Avro from piling up on NiFi's disk. */
const BUFFER = { files: 20, megabytes: 512 };

/** Reads each file's header, so that a missing column fails before any file is converted. */
export function buildCheck({ dataset, files, webHdfs }: Omit<FlowInput, 'folder'>): Flow {
  const processor = processorsOf(dataset);
  const listing = files.map(({ name, path }) => ({ name, path, target: '' }));
  return {
    name: `${FLOW_PREFIX}${dataset.name} (headers)`,
    processors: [
      processor('list', `${OURS}.ListSourceFiles`, { Files: inertJson(listing) }),
      processor('check', `${OURS}.CheckTableHeader`, reading(dataset, webHdfs), FILES_AT_ONCE),
    ],
    connections: [
      pass('list', 'check', UNLIMITED),
      end('check', 'success', 'written'),
      end('check', 'failure', 'failed'),
    ],
  };
}

export function buildFlow({ dataset, files, webHdfs, folder }: FlowInput): Flow {
  const processor = processorsOf(dataset);
  const hdfs = { 'WebHDFS Address': webHdfs };
  const listing = files.map(({ name, path }, index) => ({
    name,
    path,
    target: `${folder}/part-${String(index).padStart(5, '0')}.avro`,
  }));

  return {
    name: FLOW_PREFIX + dataset.name,
    processors: [
      processor('list', `${OURS}.ListSourceFiles`, { Files: inertJson(listing) }),
      processor('convert', `${OURS}.ConvertTableToAvro`, reading(dataset, webHdfs), FILES_AT_ONCE),
      processor('put', `${OURS}.PutWebHdfs`, hdfs, FILES_AT_ONCE),
    ],
    connections: [
      pass('list', 'convert', UNLIMITED),
      pass('convert', 'put', BUFFER),
      end('put', 'success', 'written'),
      end('convert', 'warning', 'warned'),
      end('convert', 'failure', 'failed'),
      end('put', 'failure', 'failed'),
    ],
  };
}

/** The properties of a processor that reads the files, which it does where they lie. */
function reading({ read, files }: IngestDataset, webHdfs: string): Processor['properties'] {
  return {
    'Read Spec': inertJson(read),
    ...(files.in === 'hdfs' && { 'WebHDFS Address': webHdfs }),
  };
}

function processorsOf({ name }: IngestDataset) {
  return (
    step: FlowStep,
    type: string,
    properties: Processor['properties'],
    threads = 1,
  ): Processor => ({
    step,
    name: `${step} ${name}`,
    type,
    properties,
    threads,
  });
}

function pass(from: FlowStep, step: FlowStep, limit: FlowConnection['limit']): FlowConnection {
  return { from, relationship: 'success', to: { step }, limit };
}

function end(from: FlowStep, relationship: string, ending: FinalQueue): FlowConnection {
  return { from, relationship, to: { ending }, limit: UNLIMITED };
}

/**
 * JSON in which NiFi finds no `#{parameter}` or `${expression}`, and no character that it would
 * strip from a property. All of these can only occur inside strings, where an escape means the same.
 */
function inertJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[#$]|[^ -~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
