/** A study's queries or jobs. Each fork is a runner of its own. */
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import type { RunSpec } from '../api/benchmark-run.ts';
import type { Code } from '../api/code.ts';
import { isJob } from '../api/query.ts';
import { forkResultSchema } from '../api/report.ts';
import type { Snapshot } from '../api/run-storage.ts';
import { accelerated } from '../dataflow/accelerator.ts';
import { type Folders, forkOrders } from '../experiment/design/fork-orders.ts';
import { jobOrders } from '../experiment/design/job-orders.ts';
import { expand } from '../experiment/design/matrix.ts';
import { guardJar } from '../toolchain/guard.ts';
import { STAGEWATCH_VERSION } from '../util/version.ts';
import { cometJarFor } from './accelerator.ts';
import { axisWarnings, localApplication, settingWarnings } from './application.ts';
import { LOCAL_RUN_FOLDER } from './journal.ts';
import { thisMachine, type Workload } from './measurement.ts';
import { RunnerProcess } from './runner-process.ts';
import type { LocalRuntime } from './runtime.ts';

export async function queryWorkload(
  runtime: LocalRuntime,
  spec: RunSpec,
  snapshot: Snapshot,
  codes: Record<string, Code>,
): Promise<Workload> {
  const { pipeline, dataFingerprint } = snapshot;
  const { timeout, ...untimed } = spec;
  const experiment = expand(spec, pipeline, codes);
  const folders: Folders = { run: LOCAL_RUN_FOLDER, code: {} };
  for (const [name, files] of Object.entries(codes))
    folders.code[name] = await runtime.putFiles(files);
  // Every Spark is fetched now, so that no fork's time covers a download.
  const runtimes = new Map<string, LocalRuntime>();
  for (const { name, spark } of experiment.setups)
    runtimes.set(name, await runtime.on(spark.sparkVersion));
  const comet = await cometJarFor(experiment.setups.map(({ spark }) => spark));
  const hasJobs = experiment.cells.some(({ query }) => isJob(query));
  const guard = hasJobs ? await guardJar() : '';
  const clonedAt = Date.now();
  return {
    spec,
    snapshot,
    experiment,
    nodes: [thisMachine()],
    // What a job reads is not known, so no earlier run's timings can be trusted to fit it.
    identity: hasJobs
      ? randomUUID()
      : [STAGEWATCH_VERSION, thisMachine(), untimed, pipeline, dataFingerprint, codes],
    warnings: [
      ...axisWarnings(experiment),
      ...settingWarnings(experiment.setups.map(({ spark }) => spark)),
    ],
    async runFork(run, due, order) {
      const { setup, round } = due.slot;
      const here = runtimes.get(setup.name) ?? runtime;
      const plain = localApplication(`${setup.name} round ${round}`, setup.spark, here);
      const spark = accelerated(plain, setup.spark, comet);
      const job = jobOrders({ ...run, snapshot }, due.slot, run.finished, {
        application: spark,
        checker: plain,
        folders,
        fileSystem: here.fileSystem,
        guard,
        clonedAt,
      });
      const instructions = job
        ? { ...job, log: join(await here.taskFolder(order.task), 'job.log') }
        : {
            ...forkOrders(run, due, run.finished, folders),
            spark,
            tables: snapshot.tables.map(({ name, folder }) => ({ name, folder })),
          };
      const runner = await RunnerProcess.start(here, setup.spark, order.task);
      return runner
        .run({ ...order, instructions, schema: forkResultSchema })
        .finally(() => runner.stop());
    },
  };
}
