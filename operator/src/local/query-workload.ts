/** A study's queries. Each fork is a runner of its own, in which the cells take turns. */
import type { RunSpec } from '../api/benchmark-run.ts';
import type { Code } from '../api/code.ts';
import { forkResultSchema } from '../api/report.ts';
import { type Folders, forkOrders } from '../experiment/design/fork-orders.ts';
import { expand } from '../experiment/design/matrix.ts';
import type { Snapshot } from '../experiment/snapshot.ts';
import { STAGEWATCH_VERSION } from '../util/version.ts';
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
  return {
    spec,
    snapshot,
    experiment,
    nodes: [thisMachine()],
    identity: [STAGEWATCH_VERSION, thisMachine(), untimed, pipeline, dataFingerprint, codes],
    warnings: [
      ...axisWarnings(experiment),
      ...settingWarnings(experiment.setups.map(({ spark }) => spark)),
    ],
    async runFork(run, due, order) {
      const { setup, round } = due.slot;
      const instructions = {
        ...forkOrders(run, due, run.finished, folders),
        spark: localApplication(`${setup.name} round ${round}`, setup.spark, runtime),
        tables: snapshot.tables.map(({ name, folder }) => ({ name, folder })),
      };
      const runner = await RunnerProcess.start(runtime, setup.spark, order.task);
      return runner
        .run({ ...order, instructions, schema: forkResultSchema })
        .finally(() => runner.stop());
    },
  };
}
