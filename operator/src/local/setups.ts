/** What each setup of a run is on this machine. Every Spark is fetched here, before any timing. */
import type { Job } from '../api/job.ts';
import type { SparkApplication } from '../api/plan.ts';
import type { SparkSpec } from '../api/stack.ts';
import { accelerated } from '../dataflow/accelerator.ts';
import type { Experiment } from '../experiment/design/cell.ts';
import type { Launcher } from '../experiment/job/launcher.ts';
import { stackLauncher } from '../experiment/job/stack-launcher.ts';
import type { Snapshot } from '../api/run-storage.ts';
import { guardJar } from '../toolchain/guard.ts';
import { s3Jars } from '../toolchain/spark.ts';
import { cometJarFor } from './accelerator.ts';
import { localApplication } from './application.ts';
import { checkerAccess } from './checker-access.ts';
import { asTypedLauncher, hadoopFolderOf, localLauncher } from './launchers.ts';
import type { LocalRuntime } from './runtime.ts';
import type { SandboxOptions } from './sandbox/trial.ts';

export interface LineOptions extends SandboxOptions {
  asTyped?: boolean;
  scratch?: string;
}

export interface LocalSetup {
  /** The runner's own Spark, which runs queries and checks the outputs of jobs. */
  runtime: LocalRuntime;
  spark: SparkSpec;
  application: SparkApplication;
  /** Absent in a run of queries. */
  launcher?: Launcher;
}

interface Study {
  experiment: Experiment;
  snapshot: Snapshot;
  jobs: Job[];
}

/** A study's queries and jobs run on the runner's own Spark, so each setup has its own runner. */
export async function setUpStacks(
  base: LocalRuntime,
  study: Study,
  codeFolders: Record<string, string>,
): Promise<Map<string, LocalSetup>> {
  const { setups } = study.experiment;
  const comet = await cometJarFor(setups.map(({ spark }) => spark));
  const guard = study.jobs.length > 0 ? await guardJar() : undefined;
  const ready = new Map<string, LocalSetup>();
  for (const { name, spark } of setups) {
    const runtime = await base.on(spark.sparkVersion);
    const plain = localApplication(name, spark, runtime);
    const application = accelerated(plain, spark, comet);
    const stack = { application, fileSystem: runtime.fileSystem, codeFolders };
    ready.set(
      name,
      guard
        ? {
            runtime,
            spark,
            application: plain,
            launcher: stackLauncher(study, { ...stack, guard }),
          }
        : { runtime, spark, application },
    );
  }
  return ready;
}

/** A command line brings its own Spark, so one runner serves every setup. */
export async function setUpLines(
  runtime: LocalRuntime,
  { experiment: { setups }, snapshot: { pipeline }, jobs }: Study,
  { asTyped, scratch }: LineOptions,
): Promise<Map<string, LocalSetup>> {
  const usesS3 = /\bs3a\b/.test(JSON.stringify([pipeline.queries, scratch]));
  if (usesS3) runtime.jars.push(...(await s3Jars()));
  const sharesScratch = asTyped === true && jobs.some(hadoopFolderOf);
  const conf = { ...checkerAccess(jobs, sharesScratch), ...pipeline.stack.spark.conf };
  const spark = { ...pipeline.stack.spark, conf, pip: undefined };
  const application = localApplication('check', spark, runtime);
  const site = { guard: await guardJar(), scratch };
  const needs = {
    usesS3,
    comet: await cometJarFor(setups.map((setup) => setup.spark)),
  };
  const ready = new Map<string, LocalSetup>();
  for (const setup of setups) {
    const launcher = asTyped
      ? asTypedLauncher(site, runtime.spark)
      : await localLauncher(site, setup.spark, needs);
    ready.set(setup.name, { runtime, spark, application, launcher });
  }
  return ready;
}
