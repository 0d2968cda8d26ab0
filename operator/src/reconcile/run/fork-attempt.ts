/** The Job of one fork: a runner in which queries take turns, or one execution of a job. */
import { EVENT_LOG_FOLDER } from '../../api/layout.ts';
import { codeFolder } from '../../cluster/jobs/code-snapshot.ts';
import { driverPod, submitterPod } from '../../cluster/jobs/job-pod.ts';
import type { AttemptPlan } from '../../cluster/jobs/launch.ts';
import { FORK } from '../../cluster/jobs/task.ts';
import { addressesOf, type StackContext } from '../../cluster/stack/context.ts';
import { GUARD_JAR } from '../../cluster/stack/runner-files.ts';
import { onDemand, sparkApplication } from '../../cluster/stack/spark-application.ts';
import { accelerated } from '../../dataflow/accelerator.ts';
import { planFork, trialTimeoutSeconds } from '../../experiment/design/fork-plan.ts';
import type { Findings } from '../../experiment/findings.ts';
import { NO_SANDBOX } from '../../experiment/job/launcher.ts';
import { stackLauncher } from '../../experiment/job/stack-launcher.ts';
import { planSubmit } from '../../experiment/job/submit-plan.ts';
import type { DueFork } from '../../experiment/next-fork.ts';
import { mapValues } from '../../util/records.ts';
import { sum } from '../../util/sum.ts';
import { toSeconds } from '../../util/units.ts';
import { type ObservedRun, runFolder } from './observe.ts';

/** Beside its trials, a cell may fill a cache and is run again for its answer. */
const UNTIMED_EXECUTIONS = 3;

/** As in images/spark/Dockerfile. */
const COMET_JAR = '/opt/comet/comet.jar';

export interface Measurement extends Findings {
  observed: ObservedRun;
}

export function planForkAttempt(
  measurement: Measurement,
  context: StackContext,
  due: DueFork,
  cluster: string,
): AttemptPlan {
  const { observed, spec, snapshot, experiment, finished } = measurement;
  const { slot } = due;
  const folders = { run: runFolder(observed), code: mapValues(snapshot.code, codeFolder) };
  const codes = Object.values(snapshot.code).flatMap((name) => observed.configMaps.get(name) ?? []);
  const startTimeoutSeconds = toSeconds(snapshot.pipeline.timeouts.start);
  const deadlineFor = (executions: number): number | undefined => {
    const seconds = executions * trialTimeoutSeconds(spec);
    return seconds > 0 ? 2 * startTimeoutSeconds + seconds : undefined;
  };
  const name = `${observed.run.metadata.name} ${slot.setup.name} round ${slot.round}`;
  const plain = sparkApplication(context, { name, cluster, startTimeoutSeconds });
  const needsComet = experiment.setups.some(({ spark }) => spark.accelerator === 'comet');
  const application = accelerated(plain, slot.setup.spark, needsComet ? COMET_JAR : undefined);
  const fileSystem = addressesOf(context).hdfs;

  const stack = { application, fileSystem, codeFolders: folders.code, guard: GUARD_JAR };
  const job = planSubmit(measurement, slot, {
    launcher: stackLauncher(measurement, stack),
    sandbox: NO_SANDBOX,
    checker: onDemand(plain),
    runFolder: folders.run,
  });
  if (job) {
    const pod = submitterPod(context, FORK, codes);
    return { plan: job, pod, deadlineSeconds: deadlineFor(1 + UNTIMED_EXECUTIONS) };
  }

  const cellsPlan = planFork(measurement, due, finished, folders);
  const eventLog = context.stack.spark.historyServer && {
    'spark.eventLog.enabled': 'true',
    'spark.eventLog.dir': fileSystem + EVENT_LOG_FOLDER,
  };
  const executions = cellsPlan.groups.map(
    ({ cells, warmups, repetitions }) =>
      cells.length * (warmups + repetitions + UNTIMED_EXECUTIONS),
  );
  return {
    plan: {
      ...cellsPlan,
      spark: { ...application, conf: { ...application.conf, ...eventLog } },
      tables: snapshot.tables.map(({ name, folder }) => ({ name, folder })),
    },
    pod: driverPod(context, FORK, codes),
    deadlineSeconds: deadlineFor(sum(executions)),
  };
}
