/** The ingest stage: NiFi reads each dataset's files, and writes the declared columns to HDFS as Avro. */
import type { IngestPlan } from '../../api/plan.ts';
import { type Markers, REPORT_VERSION, type StageResult } from '../../api/report.ts';
import { aboutDataset, type StageContext } from '../context.ts';
import { listUnchanged } from '../source-files.ts';
import { awaitNifi, deploy, removeFlows } from './canvas.ts';
import { buildCheck, buildFlow, type IngestDataset } from './flow.ts';
import { NifiApi } from './nifi-api.ts';
import { runFlow, runToEnd } from './run-flow.ts';

export async function ingest(plan: IngestPlan, context: StageContext): Promise<StageResult> {
  const { store, log } = context;
  const { webHdfs } = plan.storage;
  const markers: Markers = {};
  const list = ({ name, files }: IngestDataset, identity: string | undefined) =>
    aboutDataset(name, () => listUnchanged(files, identity, store.fs));

  // Every source is checked before any is read, so that a missing one fails at once.
  const pending = [];
  for (const dataset of plan.datasets) {
    const published = await store.markerOf(dataset.output);
    if (published) markers[dataset.output] = published;
    else pending.push({ dataset, ...(await list(dataset, dataset.identity)) });
  }

  const api = new NifiApi(plan.nifi);
  await awaitNifi(api);
  await removeFlows(api);

  // A lone file's header is the first thing that its flow reads anyway.
  if (pending.flatMap(({ files }) => files).length > 1) {
    for (const [slot, { dataset, files }] of pending.entries()) {
      const flow = await deploy(api, buildCheck({ dataset, files, webHdfs }), slot);
      await runToEnd({ dataset: dataset.name, files, flow }, context);
    }
    await removeFlows(api);
  }

  for (const [slot, { dataset, files, identity }] of pending.entries()) {
    const folder = store.draftOf(dataset.output);
    // Only now is it certain that no earlier flow still writes there.
    await store.fs.remove(folder);
    const flow = await deploy(api, buildFlow({ dataset, files, folder, webHdfs }), slot);
    const marker = await runFlow({ dataset: dataset.name, files, flow }, context);
    await list(dataset, identity);
    markers[dataset.output] = await store.publish(dataset.output, marker);
    log.info({ dataset: dataset.name, files: marker.files, rows: marker.read }, 'ingested');
  }
  return { version: REPORT_VERSION, markers };
}
