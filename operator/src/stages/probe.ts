import { OUTPUT_KINDS, outputFolder, RUNS_FOLDER, SCRATCH_FOLDER } from '../api/layout.ts';
import type { ProbePlan } from '../api/plan.ts';
import { type ProbeResult, REPORT_VERSION } from '../api/report.ts';
import { aboutDataset, type StageContext } from './context.ts';
import { lastExport } from './export.ts';
import { identifyRemote, isRemote } from './fetch/remote.ts';
import { waitTelling } from './fetch/retry.ts';
import { listSource } from './source-files.ts';

/** Sees for the operator what only a pod can: the sources, HDFS and Redis. */
export async function probe(
  plan: ProbePlan,
  { store, progress }: StageContext,
): Promise<ProbeResult> {
  // A namenode can be out of safe mode and still have nowhere to put a block.
  await store.fs.write(`${plan.storage.scratch}/writable`, 'yes');
  await store.clearScratch();

  const result: ProbeResult = { version: REPORT_VERSION, markers: {}, others: [], identities: {} };
  for (const { dataset, files } of plan.sources) {
    result.identities[dataset] = await aboutDataset(dataset, async () =>
      isRemote(files)
        ? identifyRemote(files, waitTelling(progress))
        : (await listSource(files, store.fs)).identity,
    );
  }
  for (const kind of OUTPUT_KINDS) {
    for (const { name } of await store.fs.list(outputFolder(kind, ''))) {
      const folder = outputFolder(kind, name);
      const marker = await store.markerOf(folder);
      if (marker?.kind === kind) result.markers[folder] = marker;
      else result.others.push(folder);
    }
  }
  for (const parent of [SCRATCH_FOLDER, RUNS_FOLDER]) {
    result.others.push(...(await store.fs.list(parent)).map(({ name }) => `${parent}/${name}`));
  }
  return { ...result, exported: plan.redis && (await lastExport(plan.redis)) };
}
