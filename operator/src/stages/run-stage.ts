import type { SweepPlan } from '../api/plan.ts';
import { REPORT_VERSION, type StageResult } from '../api/report.ts';
import type { NodePlan } from '../api/task-plan.ts';
import type { StageContext } from './context.ts';
import { exportResults } from './export.ts';
import { fetchSources } from './fetch/fetch.ts';
import { ingest } from './ingest/ingest.ts';
import { probe } from './probe.ts';

export async function runStage(plan: NodePlan, context: StageContext): Promise<object> {
  await context.store.clearScratch();
  const result = await dispatch(plan, context);
  await context.store.clearScratch();
  return result;
}

function dispatch(plan: NodePlan, context: StageContext): Promise<object> {
  switch (plan.stage) {
    case 'probe':
      return probe(plan, context);
    case 'fetch':
      return fetchSources(plan, context);
    case 'ingest':
      return ingest(plan, context);
    case 'export':
      return exportResults(plan, context);
    case 'sweep':
      return sweep(plan, context);
  }
}

async function sweep(plan: SweepPlan, { store, log }: StageContext): Promise<StageResult> {
  for (const folder of plan.remove) {
    await store.fs.remove(folder);
    log.info({ folder }, 'removed');
  }
  return { version: REPORT_VERSION, markers: {} };
}
