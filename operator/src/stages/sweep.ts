import type { SweepPlan } from '../api/plan.ts';
import { REPORT_VERSION, type StageResult } from '../api/report.ts';
import type { StageContext } from './context.ts';

export async function sweep(plan: SweepPlan, { store, log }: StageContext): Promise<StageResult> {
  for (const folder of plan.remove) {
    await store.fs.remove(folder);
    log.info({ folder }, 'removed');
  }
  return { version: REPORT_VERSION, markers: {} };
}
