/** Runs a deployed flow until every file is written, or one has failed. */
import { setTimeout as sleep } from 'node:timers/promises';
import { type Marker, MAX_MESSAGE_LENGTH, REPORT_VERSION } from '../../api/report.ts';
import { type StageContext, StageError } from '../context.ts';
import type { SourceFile } from '../source-files.ts';
import type { Attributes, DeployedFlow, Queue } from './deployed-flow.ts';
import type { FinalQueue } from './flow.ts';

const MAX_WARNINGS = 20;

const FIRST_PAUSE_MS = 20;
const LONGEST_PAUSE_MS = 1000;
/** A wait then runs over by at most a tenth. */
const GROWTH = 1.1;

const STALL_SECONDS = 300;
/** A file's Avro shows no progress on its way to HDFS, so a large one earns more time. */
const SLOWEST_BYTES_PER_SECOND = 2_000_000;

export type RawMarker = Marker & { kind: 'raw' };

export interface FlowRun {
  dataset: string;
  files: SourceFile[];
  flow: Pick<DeployedFlow, 'start' | 'stop' | 'queues' | 'counters' | 'peek'>;
}

type Context = Pick<StageContext, 'progress' | 'log'>;

export async function runFlow(run: FlowRun, context: Context): Promise<RawMarker> {
  await runToEnd(run, context);
  return account(run);
}

export async function runToEnd(run: FlowRun, { progress, log }: Context): Promise<void> {
  try {
    await run.flow.start();
    await awaitFiles(run, progress);
  } catch (error) {
    await run.flow.stop().catch((err: unknown) => {
      log.warn({ err }, 'could not stop the failed flow');
    });
    throw error;
  }
  await run.flow.stop();
}

async function awaitFiles(run: FlowRun, progress: StageContext['progress']): Promise<void> {
  const { dataset, files, flow } = run;
  const largest = files.reduce((most, { bytes }) => Math.max(most, bytes), 0);
  const patienceSeconds = Math.round(STALL_SECONDS + largest / SLOWEST_BYTES_PER_SECOND);
  let last = { state: '', at: Date.now() };

  // The pauses are short while a quick answer is likely, and then easy on the server.
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(pause * GROWTH, LONGEST_PAUSE_MS)) {
    const queues = await flow.queues();
    if (filesIn(queues, 'failed') > 0) throw explain(dataset, (await flow.peek('failed', 1))[0]);

    const rows = (await flow.counters())['Rows read'];
    const done = filesIn(queues, 'written');
    const message = `${dataset}: ${rows.toLocaleString('en-US')} rows read`;
    await progress({ message, done, total: files.length });
    if (done >= files.length) return;

    const state = JSON.stringify([
      rows,
      queues.map((queue) => `${queue.id} ${queue.files}`).sort(),
    ]);
    if (state !== last.state) last = { state, at: Date.now() };
    if (Date.now() - last.at > patienceSeconds * 1000) {
      throw new Error(`NiFi made no progress for ${patienceSeconds} s (${message})`);
    }
    await sleep(pause);
  }
}

function filesIn(queues: Queue[], ending: FinalQueue): number {
  return queues.filter(({ name }) => name === ending).reduce((sum, { files }) => sum + files, 0);
}

function explain(dataset: string, attributes: Attributes = {}): Error {
  const { filename = 'a file', 'problem.reason': reason, 'problem.message': message } = attributes;
  const text = `dataset ${dataset}: ${message ?? `NiFi failed on ${filename}; see its log`}`;
  // Only a refusal has a reason. Any other fault is NiFi's or HDFS's, and worth another attempt.
  return reason === undefined ? new Error(text) : new StageError(toPascalCase(reason), text);
}

function toPascalCase(constant: string): string {
  return constant
    .toLowerCase()
    .replace(/(?:^|_)(.)/g, (_match, letter: string) => letter.toUpperCase());
}

async function account({ dataset, files, flow }: FlowRun): Promise<RawMarker> {
  const counters = await flow.counters();
  const { 'Rows read': read, 'Rows written': written } = counters;
  if (read !== written) {
    throw new Error(`dataset ${dataset}: NiFi read ${read} rows but wrote ${written}`);
  }
  const warnings = (await flow.peek('warned', MAX_WARNINGS))
    .map((attributes) =>
      `dataset ${dataset}: ${attributes['problem.message'] ?? ''}`.slice(0, MAX_MESSAGE_LENGTH),
    )
    .sort();
  return {
    version: REPORT_VERSION,
    kind: 'raw',
    files: files.length,
    read,
    blankLines: counters['Blank lines'],
    repeatedHeaders: counters['Repeated headers'],
    warnings,
  };
}
