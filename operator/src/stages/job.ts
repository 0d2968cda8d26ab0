import { readFile } from 'node:fs/promises';
import { KubeConfig } from '@kubernetes/client-node';
import type { NodePlan } from '../api/task-plan.ts';
import { PLAN_VERSION } from '../api/plan.ts';
import { KubeClient } from '../kube/client.ts';
import { createLogger } from '../util/log.ts';
import { StageError } from './context.ts';
import { Reporter } from './reporter.ts';
import { runStage } from './run-stage.ts';
import { Store } from './store.ts';
import { WebHdfs } from './webhdfs.ts';

/** Runs a plan as a Job, and returns the exit code. */
export async function runJob(planFile: string): Promise<number> {
  const plan = JSON.parse(await readFile(planFile, 'utf8')) as NodePlan;
  if (!('configMap' in plan.report)) throw new Error(`${planFile} names no ConfigMap to report to`);
  const config = new KubeConfig();
  config.loadFromCluster();
  const reporter = new Reporter(new KubeClient(config), plan.report.configMap);
  const log = createLogger().child({ stage: plan.stage });
  const store = new Store(new WebHdfs(plan.storage.webHdfs), plan.storage.scratch);
  try {
    const version: number = plan.version;
    if (version !== PLAN_VERSION)
      throw new StageError(
        'UnknownPlan',
        `this image reads plans of version ${PLAN_VERSION}, not ${version}`,
      );
    const result = await runStage(plan, {
      store,
      log,
      progress: (progress) => reporter.progress(progress),
    });
    await reporter.result(result);
    return 0;
  } catch (error) {
    log.error({ err: error }, 'failed');
    await reporter.failure(error);
    return 1;
  }
}
