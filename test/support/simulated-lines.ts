/** `compare --local` by the product's own decisions and reports, with made-up executions. */
import {
  type CellSamples,
  type ForkResult,
  forkResultSchema,
} from '../../operator/src/api/report.ts';
import { benchOutcome } from '../../operator/src/cli/commands/outcomes.ts';
import { parseCommandLine } from '../../operator/src/cli/compare/command-line.ts';
import { type LineFlags, studyOfLines } from '../../operator/src/cli/compare/study.ts';
import type { Benchmark } from '../../operator/src/cli/study/benchmark.ts';
import type { Cell } from '../../operator/src/experiment/design/cell.ts';
import { expand } from '../../operator/src/experiment/design/matrix.ts';
import { conclude, describeForks } from '../../operator/src/experiment/findings.ts';
import type { RecordedFork } from '../../operator/src/experiment/forks.ts';
import { nextFork } from '../../operator/src/experiment/next-fork.ts';
import { recordOf, samplesOf } from '../../operator/src/report/record.ts';

export interface Execution
  extends Partial<CellSamples>, Pick<Partial<ForkResult>, 'applicationId'> {
  line?: string;
  seconds?: number;
}

/** The digests of outputs, from the rows of each. */
export function outputsWith(rows: Record<string, number>): CellSamples['answer'] {
  return Object.entries(rows).map(([name, count]) => ({ name, rows: count, hash: 'h', sums: {} }));
}

/** `executions` says, by the name of each line, what the runner reports of it. */
export async function compareSimulated(
  executions: Record<string, Execution>,
  flags: LineFlags = {},
) {
  const lines = Object.entries(executions).map(([name, { line = `spark-submit ${name}.py` }]) => ({
    name,
    job: parseCommandLine(line, name),
    folder: '/jobs',
  }));
  const benchmark = await studyOfLines(lines, { local: true, ...flags });
  return simulateRun(benchmark, ({ axes }) => executions[axes.variant ?? lines[0].name]);
}

export function simulateRun({ study, run }: Benchmark, executionOf: (cell: Cell) => Execution) {
  const [pipeline, spec] = [study.pipeline.spec, run.spec];
  const data = { code: {}, tables: [], dataFingerprint: '', preparation: {} };
  const snapshot = { version: 1 as const, pipeline, ...data, seed: 'seed' };
  const design = { spec, snapshot, experiment: expand(spec, pipeline, {}) };
  const finished: RecordedFork[] = [];
  let next = nextFork(design, finished);
  for (; !next.stopped; next = nextFork(design, finished)) {
    const { setup, round, cells } = next.slot;
    const [{ id }] = cells;
    const execution = executionOf(cells[0]);
    const { seconds = 10, applicationId = 'local-1' } = execution;
    const trials = [seconds * (1 + (finished.length % 3) / 500)];
    const answer = outputsWith({ out: 5 });
    const cell = { id, outcome: 'Measured', warmups: [], trials, answer, ...execution };
    const result = { version: 1, applicationId, versions: {}, verifySeconds: 0, cells: [cell] };
    finished.push({
      setup: setup.name,
      round,
      result: forkResultSchema.parse(result),
      outcome: { version: 1, seconds },
      report: '',
      attempts: 1,
    });
  }
  const findings = { ...design, finished, next, nodes: [] };
  const { status, failure } = conclude(findings, describeForks(findings));
  const record = recordOf(
    { ...status, failure, phase: failure ? 'Failed' : 'Succeeded' },
    { spec, samples: finished.flatMap((fork) => samplesOf(fork, fork.result)) },
  );
  return { ...benchOutcome(record), record };
}
