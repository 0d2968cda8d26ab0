/** The ways to read the disk study's rows. Each checks how many it read. */
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'js-yaml';
import { pino } from 'pino';
import { z } from 'zod';
import { datasetSchema } from '../../operator/src/api/dataset.ts';
import type { IngestPlan } from '../../operator/src/api/plan.ts';
import { PORTS } from '../../operator/src/cluster/stack/context.ts';
import { readSpecOf } from '../../operator/src/dataflow/reading.ts';
import { deploy, removeFlows } from '../../operator/src/stages/ingest/canvas.ts';
import type { IngestDataset } from '../../operator/src/stages/ingest/flow.ts';
import { ingest } from '../../operator/src/stages/ingest/ingest.ts';
import { NifiApi } from '../../operator/src/stages/ingest/nifi-api.ts';
import { runToEnd } from '../../operator/src/stages/ingest/run-flow.ts';
import { listSource } from '../../operator/src/stages/source-files.ts';
import { Store } from '../../operator/src/stages/store.ts';
import { WebHdfs } from '../../operator/src/stages/webhdfs.ts';
import { checkout } from '../../operator/src/toolchain/paths.js';
import { capture } from '../../operator/src/toolchain/run.ts';
import type { Servers } from '../../scripts/servers/start.ts';
import { secondsOf } from '../measurement.ts';
import { STUDY } from '../study.ts';
import { originalFlow, type RecordServices } from './original-flow.ts';

export interface Files {
  folder: string;
  pattern: string;
  rows: number;
}

interface NifiSample {
  seconds: number;
  cores: number;
}

const studySchema = z.object({ spec: z.object({ datasets: z.tuple([datasetSchema]) }) });
const study = studySchema.parse(load(readFileSync(join(STUDY, 'pipeline.yaml'), 'utf8')));
const read = readSpecOf(study.spec.datasets[0]);
const headers = read.columns.flatMap(({ from }) => from.slice(0, 1));

/** As NiFi reaches it. */
const webHdfs = `http://localhost:${PORTS.namenodeHttp}`;

const sparkRead = z.object({ seconds: z.number(), rows: z.number() });
const sparkReads = z.object({ cold: sparkRead, warm: sparkRead });

export function byStagewatch(servers: Servers, files: Files): Promise<NifiSample> {
  return inNifi(servers, files, async (dataset, context) => {
    // The rest of a plan is for the Job around the stage.
    const plan = { nifi: servers.nifi, storage: { webHdfs }, datasets: [dataset] } as IngestPlan;
    await ingest(plan, context);
    const marker = await context.store.markerOf(dataset.output);
    return marker?.kind === 'raw' ? marker.read : NaN;
  });
}

export function byOriginalFlow(
  servers: Servers,
  files: Files,
  services: RecordServices,
): Promise<NifiSample> {
  return inNifi(servers, files, async (dataset, context) => {
    const listed = (await listSource(dataset.files, context.store.fs)).files;
    const input = { dataset, files: listed, webHdfs, folder: dataset.output };
    const flow = await deploy(new NifiApi(servers.nifi), originalFlow(input, headers, services), 0);
    await runToEnd({ dataset: dataset.name, files: listed, flow }, context);
    return (await flow.counters())['Rows written'];
  });
}

/** The seconds of a fresh application's second read, and of its first. */
export async function bySpark(python: string, { folder, pattern, rows }: Files) {
  const script = join(checkout, 'bench/baselines/read_csv.py');
  const printed = await capture([python, '-B', script, join(folder, pattern), ...headers]);
  const { cold, warm } = sparkReads.parse(JSON.parse(printed));
  for (const each of [cold, warm]) checkRows('Spark', each.rows, rows);
  return { cold: cold.seconds, seconds: warm.seconds };
}

async function inNifi(
  servers: Servers,
  { folder, pattern, rows }: Files,
  work: (dataset: IngestDataset, context: Parameters<typeof ingest>[1]) => Promise<number>,
): Promise<NifiSample> {
  const root = `/bench/${randomUUID()}`;
  const store = new Store(new WebHdfs(servers.webHdfs), `${root}/scratch`);
  const context = { store, log: pino({ enabled: false }), progress: () => Promise.resolve() };
  const files = { in: 'mount', folder, pattern, identifyBy: 'metadata' } as const;
  const dataset = { name: 'disks', files, read, output: `${root}/raw` };

  const cpuBefore = await servers.nifiCpuSeconds();
  const seconds = await secondsOf(async () => {
    checkRows('NiFi', await work(dataset, context), rows);
  });
  const cores = ((await servers.nifiCpuSeconds()) - cpuBefore) / seconds;
  // No side pays for clearing another's flow away.
  await removeFlows(new NifiApi(servers.nifi));
  await store.fs.remove(root);
  return { seconds, cores };
}

function checkRows(side: string, found: number, expected: number): void {
  if (found !== expected) throw new Error(`${side} read ${found} rows of ${expected}`);
}
