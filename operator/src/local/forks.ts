/** Measures a run on this machine, with the operator's own schedule and statistics. */
import { randomUUID } from 'node:crypto';
import { availableParallelism, cpus, hostname, machine, totalmem } from 'node:os';
import type { Environment, RunSpec, RunStatus } from '../api/benchmark-run.ts';
import type { Code } from '../api/code.ts';
import { RUNS_FOLDER } from '../api/layout.ts';
import { forkResultSchema, REPORT_VERSION } from '../api/report.ts';
import type { Failure } from '../api/status.ts';
import { expand } from '../experiment/design/matrix.ts';
import {
  type Folders,
  forkOrders,
  type Slot,
  slotsOf,
  withWork,
} from '../experiment/design/schedule.ts';
import { secondsLeft, shareDone } from '../experiment/estimate.ts';
import { conclude, describeForks, type Findings, forkFailure } from '../experiment/findings.ts';
import type { RecordedFork } from '../experiment/forks.ts';
import type { Snapshot } from '../experiment/snapshot.ts';
import { timeLeft } from '../report/progress.ts';
import { toSeconds } from '../util/units.ts';
import { axisWarnings, localApplication, settingWarnings } from './application.ts';
import type { Progress } from './progress.ts';
import { RunnerProcess } from './runner-process.ts';
import type { LocalRuntime } from './runtime.ts';

export interface LocalRun {
  spec: RunSpec;
  snapshot: Snapshot;
  codes: Record<string, Code>;
}

export interface MeasuredRun {
  status: RunStatus;
  forks: RecordedFork[];
}

export async function measureLocally(
  runtime: LocalRuntime,
  { spec, snapshot, codes }: LocalRun,
  terminal: Progress,
): Promise<MeasuredRun> {
  const experiment = expand(spec, snapshot.pipeline, codes);
  const folders: Folders = { run: `${RUNS_FOLDER}/${randomUUID()}`, code: {} };
  for (const [name, code] of Object.entries(codes))
    folders.code[name] = await runtime.putFiles(code);
  const caveats = [
    ...axisWarnings(experiment),
    ...settingWarnings(experiment.setups.map(({ spark }) => spark)),
  ];
  const deadline = performance.now() + (spec.timeout ? toSeconds(spec.timeout) * 1000 : Infinity);

  const finished: RecordedFork[] = [];
  const findings: Findings = {
    spec,
    snapshot,
    experiment,
    nodes: [thisMachine()],
    walk: { finished, left: withWork(slotsOf(experiment, spec), finished) },
  };
  const { walk } = findings;
  let failure: Failure | undefined;
  while (walk.left[0] && !failure) {
    failure = await runFork(runtime, findings, { slot: walk.left[0], folders, deadline }, terminal);
    if (!failure) walk.left = withWork(walk.left.slice(1), finished);
  }
  const described = describeForks(findings);
  const end = failure ? { status: described, failure } : conclude(findings, described);
  const warnings = [...(end.status.warnings ?? []), ...caveats];
  const phase = end.failure ? 'Failed' : 'Succeeded';
  return { status: { ...end.status, phase, failure: end.failure, warnings }, forks: finished };
}

interface Turn {
  slot: Slot;
  folders: Folders;
  deadline: number;
}

/** Adds the fork to the walk, unless it fails. */
async function runFork(
  runtime: LocalRuntime,
  { spec, snapshot, experiment, walk }: Findings,
  { slot, folders, deadline }: Turn,
  terminal: Progress,
): Promise<Failure | undefined> {
  const { setup, round } = slot;
  const number = walk.finished.length + 1;
  const task = `fork${number}`;
  const topic = `fork ${number} of ${walk.finished.length + walk.left.length}`;
  terminal.progress(topic, `starting${timeLeft(secondsLeft(walk, 0))}`);
  const start = performance.now();
  const runner = await RunnerProcess.start(runtime, setup.spark, task);
  const { result, failure } = await runner
    .run({
      task,
      instructions: {
        ...forkOrders(spec, experiment, slot, walk.finished, folders),
        spark: localApplication(`${setup.name} round ${round}`, setup.spark, runtime),
        tables: snapshot.tables.map(({ name, folder }) => ({ name, folder })),
      },
      schema: forkResultSchema,
      deadlineSeconds: (deadline - start) / 1000,
      onProgress: (report) => {
        const left = secondsLeft(walk, shareDone(report), report.expected);
        terminal.progress(topic, report.message + timeLeft(left));
      },
    })
    .finally(() => runner.stop());
  if (failure) return forkFailure(failure);
  const outcome = {
    version: REPORT_VERSION,
    seconds: Math.round((performance.now() - start) / 1000),
  } as const;
  walk.finished.push({
    setup: setup.name,
    round,
    result,
    outcome,
    attempts: 1,
    report: await runtime.taskFolder(task),
  });
  return undefined;
}

function thisMachine(): Environment['nodes'][number] {
  return {
    name: hostname(),
    cores: availableParallelism(),
    memory: `${Math.round(totalmem() / 1024)}Ki`,
    machine: `${machine()} ${cpus()[0]?.model ?? ''}`.trim(),
  };
}
