import { glob } from 'node:fs/promises';
import { join } from 'node:path';
import type { RunSpec } from '../../api/benchmark-run.ts';
import { unknownSettings } from '../../api/spark-settings.ts';
import { type Executions, executionsOf, peakOf, type Resources } from '../../cluster/needs.ts';
import { expand } from '../../experiment/design/matrix.ts';
import { forksLeft } from '../../experiment/estimate.ts';
import { nextFork } from '../../experiment/next-fork.ts';
import { printable } from '../../report/text.ts';
import { UsageError } from '../../util/errors.ts';
import { sum } from '../../util/sum.ts';
import { type BenchmarkOptions, checkStudyFolder, codesOf } from '../study/benchmark.ts';
import type { Resource } from '../study/documents.ts';
import { checkKustomization } from '../study/kustomization.ts';
import { pairsOf } from '../study/overrides.ts';
import { unsetParameters } from '../study/sql-params.ts';
import type { Study } from '../study/study.ts';
import { type Outcome, success, type Terminal } from '../terminal.ts';

const CHOOSABLE = ['forks', 'warmups', 'repetitions'] as const;

/** What `bench` would do with one file. Its own `cells` and `forks` are lists of what was measured. */
interface PlannedRun {
  file: string;
  /** Those that are not applicable included. */
  cellCount: number;
  notApplicableCount: number;
  setupCount: number;
  /** This and the executions are the least that there can be, if the run chooses any count. */
  forkCount: number;
  chosen: (typeof CHOOSABLE)[number][];
  budget: string;
  executions: Executions;
  peak: Resources;
  plannedCells: {
    id: string;
    axes: Record<string, string>;
    query: string;
    notApplicable?: string;
  }[];
}

export async function validate(
  folder: string,
  options: BenchmarkOptions,
  terminal: Terminal,
): Promise<Outcome> {
  const files = options.file === undefined ? await runFiles(folder) : [options.file];
  const { study, checked, runs, problems } = await checkStudyFolder(folder, files, options);
  const given = pairsOf('--param', 'KEY=VALUE', options.param).map(([key]) => key);
  const kustomize = study && checkKustomization(study);
  const warnings = [
    ...(study ? unsetParameters(study, given) : []).map((message) => ({
      reason: 'UnsetParameter',
      message,
    })),
    ...(kustomize?.warnings ?? []).map((message) => ({ reason: 'UnlistedCode', message })),
    ...(study ? unknownSettings(study.pipeline.spec, ...runs.map(({ spec }) => spec)) : []),
  ];
  for (const { message } of warnings) terminal.note(`warning: ${message}`);
  problems.push(...(kustomize?.problems ?? []));
  if (!checked || problems.length > 0) throw new UsageError(...problems);

  const planned = runs.map((run) => plan(checked, run));
  const cellCount = sum(planned.map((run) => run.cellCount));
  const forkCount = sum(planned.map((run) => run.forkCount));
  const lines = [describePipeline(checked), ...planned.flatMap(describeRun)];
  const text = () => lines.map((line) => `${printable(line)}\n`).join('');
  return success({ cellCount, forkCount, runs: planned, warnings }, text);
}

/** benchmark.yaml comes first. */
async function runFiles(folder: string): Promise<string[]> {
  const names = await Array.fromAsync(glob('benchmark*.yaml', { cwd: folder }));
  const stems = names.map((name) => name.slice(0, -'.yaml'.length));
  return stems.sort().map((stem) => join(folder, `${stem}.yaml`));
}

function plan(study: Study, run: Resource<RunSpec>): PlannedRun {
  const experiment = expand(run.spec, study.pipeline.spec, codesOf({ study, run, codeMaps: {} }));
  const plannedCells = experiment.cells.map(({ id, query, axes, form }) => ({
    id,
    query: query.name,
    axes,
    notApplicable: 'notApplicable' in form ? form.notApplicable : undefined,
  }));
  return {
    file: run.file,
    cellCount: plannedCells.length,
    notApplicableCount: plannedCells.filter(({ notApplicable }) => notApplicable).length,
    setupCount: experiment.setups.length,
    forkCount: forksLeft(nextFork({ spec: run.spec, experiment, snapshot: {} }, [])).length,
    chosen: CHOOSABLE.filter((field) => run.spec[field] === undefined),
    budget: run.spec.budget,
    executions: executionsOf(run.spec, experiment, study.pipeline.spec),
    peak: peakOf(experiment, study.pipeline.spec),
    plannedCells,
  };
}

function describePipeline({ pipeline: { file, spec } }: Study): string {
  const queries = counted(spec.queries.length, 'query', 'queries');
  return `${file} is valid: ${counted(spec.datasets.length, 'dataset')}, ${queries}`;
}

function describeRun(run: PlannedRun): string[] {
  const skipped = run.notApplicableCount > 0 ? ` (${run.notApplicableCount} not applicable)` : '';
  const counts = [
    counted(run.cellCount, 'cell') + skipped,
    counted(run.setupCount, 'setup'),
    (run.chosen.includes('forks') ? 'at least ' : '') +
      counted(run.forkCount, 'fork (Spark application)', 'forks (Spark applications)'),
  ];
  return [
    '',
    `${run.file} is valid: ${counts.join(', ')}`,
    ...run.plannedCells.map(({ id, notApplicable }) =>
      notApplicable ? `  ${id}  not applicable: ${notApplicable}` : `  ${id}`,
    ),
    ...describeNeeds(run),
  ];
}

function describeNeeds({ executions, peak, chosen, budget }: PlannedRun): string[] {
  const parts = [
    counted(executions.trials, 'trial'),
    ...(executions.answerChecks > 0 ? [`${executions.answerChecks} to check answers`] : []),
    ...(executions.queryStage > 0 ? [`${executions.queryStage} in the query stage`] : []),
  ];
  const gibibytes = (mebibytes: number): string => `${Math.ceil((10 * mebibytes) / 1024) / 10}Gi`;
  return [
    `${chosen.length > 0 ? 'At least ' : ''}${counted(executions.total, 'execution')}: ${parts.join(', ')}`,
    ...(chosen.length > 0
      ? [`The run chooses its ${chosen.join(', ')}, for a budget of ${budget}`]
      : []),
    `Peak on a cluster: ${peak.cores} CPUs, ${gibibytes(peak.memoryMi)} of memory, ${gibibytes(peak.storageMi)} of storage`,
  ];
}

function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}
