/** The NiFi flow for one dataset, as plain data. Its processors are defined in reader/nar. */
import type { IngestPlan } from '../../api/plan.ts';
import type { SourceFile } from '../source-files.ts';

export type IngestDataset = IngestPlan['datasets'][number];

export type Step = 'list' | 'check' | 'fetch' | 'convert' | 'put';

/** The queues in which a file's path ends. NiFi has no other notion of being finished. */
export type Ending = 'written' | 'warned' | 'failed' | 'missing' | 'forbidden';

export interface Processor {
  step: Step;
  name: string;
  type: string;
  properties: Record<string, string>;
  threads: number;
}

export interface Connection {
  from: Step;
  relationship: string;
  to: { step: Step } | { ending: Ending };
  /** The source pauses while this much is queued; zero is no limit. */
  limit: { files: number; megabytes: number };
}

export interface Flow {
  name: string;
  processors: Processor[];
  connections: Connection[];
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
/** Keeps NiFi from copying a whole dataset to its own disk. */
const BUFFER = { files: 20, megabytes: 512 };

/** Reads each file's header where the file lies, so that a missing column fails before any copying. */
export function buildCheck({ dataset, files, webHdfs }: Omit<FlowInput, 'folder'>): Flow {
  const processor = processorsOf(dataset);
  const hdfs = dataset.files.in === 'hdfs' && { 'WebHDFS Address': webHdfs };
  const listing = files.map(({ name, path }) => ({ name, path, target: '' }));
  const properties = { 'Read Spec': inertJson(dataset.read), ...hdfs };
  return {
    name: `${FLOW_PREFIX}${dataset.name} (headers)`,
    processors: [
      processor('list', `${OURS}.ListSourceFiles`, { Files: inertJson(listing) }),
      processor('check', `${OURS}.CheckTableHeader`, properties, FILES_AT_ONCE),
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
  const isMounted = dataset.files.in === 'mount';

  return {
    name: FLOW_PREFIX + dataset.name,
    processors: [
      processor('list', `${OURS}.ListSourceFiles`, { Files: inertJson(listing) }),
      isMounted
        ? processor('fetch', 'org.apache.nifi.processors.standard.FetchFile', {
            // NiFi evaluates this once, so the attribute's own text stays text.
            'File to Fetch': '${source.path}',
          })
        : processor('fetch', `${OURS}.FetchWebHdfs`, hdfs),
      processor(
        'convert',
        `${OURS}.ConvertTableToAvro`,
        { 'Read Spec': inertJson(dataset.read) },
        FILES_AT_ONCE,
      ),
      processor('put', `${OURS}.PutWebHdfs`, hdfs, FILES_AT_ONCE),
    ],
    connections: [
      pass('list', 'fetch', UNLIMITED),
      pass('fetch', 'convert', BUFFER),
      pass('convert', 'put', BUFFER),
      end('put', 'success', 'written'),
      end('convert', 'warning', 'warned'),
      ...(['fetch', 'convert', 'put'] as const).map((step) => end(step, 'failure', 'failed')),
      ...(isMounted
        ? [end('fetch', 'not.found', 'missing'), end('fetch', 'permission.denied', 'forbidden')]
        : []),
    ],
  };
}

function processorsOf({ name }: IngestDataset) {
  return (
    step: Step,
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

function pass(from: Step, step: Step, limit: Connection['limit']): Connection {
  return { from, relationship: 'success', to: { step }, limit };
}

function end(from: Step, relationship: string, ending: Ending): Connection {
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
