/** The ingest stage: NiFi reads each dataset's files, and writes the declared columns to HDFS as Avro. */
import type { IngestPlan } from '../../api/plan.ts';
import { type Markers, REPORT_VERSION, type StageResult } from '../../api/report.ts';
import { type StageContext, StageError } from '../context.ts';
import { listSource, type SourceListing } from '../source-files.ts';
import { awaitNifi, deploy, removeFlows } from './canvas.ts';
import { buildFlow, type IngestDataset } from './flow.ts';
import { NifiApi } from './nifi-api.ts';
import { runFlow } from './run-flow.ts';

export async function ingest(plan: IngestPlan, context: StageContext): Promise<StageResult> {
  const { store, log } = context;
  const markers: Markers = {};

  // Every source is checked before any is read, so that a missing one fails at once.
  const pending = [];
  for (const dataset of plan.datasets) {
    const published = await store.markerOf(dataset.output);
    if (published) markers[dataset.output] = published;
    else pending.push({ dataset, ...(await listUnchanged(dataset, dataset.identity, context)) });
  }

  const api = new NifiApi(plan.nifi);
  await awaitNifi(api);
  await removeFlows(api);

  for (const [slot, { dataset, files, identity }] of pending.entries()) {
    const folder = store.draftOf(dataset.output);
    // Only now is it certain that no earlier flow still writes there.
    await store.hdfs.remove(folder);
    const flow = await deploy(
      api,
      buildFlow({ dataset, files, folder, webHdfs: plan.storage.webHdfs }),
      slot,
    );
    const marker = await runFlow({ dataset: dataset.name, files, flow }, context);
    await listUnchanged(dataset, identity, context);
    markers[dataset.output] = await store.publish(dataset.output, marker);
    log.info({ dataset: dataset.name, files: marker.files, rows: marker.read }, 'ingested');
  }
  return { version: REPORT_VERSION, markers };
}

/** The output is named after the source's identity, so rows of any other version must never get there. */
async function listUnchanged(
  dataset: IngestDataset,
  identity: string | undefined,
  { store }: StageContext,
): Promise<SourceListing> {
  const listing = await listSource(dataset.name, dataset.files, store.hdfs);
  if (identity !== undefined && listing.identity !== identity) {
    throw new StageError(
      'SourceChanged',
      `dataset ${dataset.name}: its files changed after the run was planned; run again once they are complete`,
    );
  }
  return listing;
}
