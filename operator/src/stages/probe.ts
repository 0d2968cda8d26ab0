import { OUTPUT_KINDS, outputFolder, RUNS_FOLDER, SCRATCH_FOLDER } from '../api/layout.ts';
import type { ProbePlan } from '../api/plan.ts';
import { type ProbeResult, REPORT_VERSION } from '../api/report.ts';
import type { StageContext } from './context.ts';
import { lastExport } from './export.ts';
import { listSource } from './source-files.ts';

/** Sees for the operator what only a pod can: the sources, HDFS and Redis. */
export async function probe(plan: ProbePlan, { store }: StageContext): Promise<ProbeResult> {
  // A namenode can be out of safe mode and still have nowhere to put a block.
  await store.hdfs.write(`${plan.storage.scratch}/writable`, 'yes');
  await store.clearScratch();

  const result: ProbeResult = { version: REPORT_VERSION, markers: {}, others: [], identities: {} };
  for (const { dataset, files } of plan.sources) {
    result.identities[dataset] = (await listSource(dataset, files, store.hdfs)).identity;
  }
  for (const kind of OUTPUT_KINDS) {
    for (const { name } of await store.hdfs.list(outputFolder(kind, ''))) {
      const folder = outputFolder(kind, name);
      const marker = await store.markerOf(folder);
      if (marker?.kind === kind) result.markers[folder] = marker;
      else result.others.push(folder);
    }
  }
  for (const parent of [SCRATCH_FOLDER, RUNS_FOLDER]) {
    result.others.push(...(await store.hdfs.list(parent)).map(({ name }) => `${parent}/${name}`));
  }
  return { ...result, exported: plan.redis && (await lastExport(plan.redis)) };
}
