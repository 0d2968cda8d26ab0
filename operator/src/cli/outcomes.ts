/** What `run` and `bench` print, wherever they ran. */
import type { RunStatus } from '../api/benchmark-run.ts';
import type { PipelineSpec, PipelineStatus } from '../api/pipeline.ts';
import type { ForkResult } from '../api/report.ts';
import { renderResults } from '../report/results.ts';
import { renderRun } from '../report/table.ts';
import { readAnswers } from './answers.ts';
import { exitCodeOf } from './errors.ts';
import type { Outcome } from './terminal.ts';

/** `read` gives the contents of files, one after another. */
export async function runOutcome(
  spec: PipelineSpec,
  status: PipelineStatus,
  read: (files: string[]) => Promise<Buffer>,
): Promise<Outcome> {
  const { phase = 'Failed', failure, datasets = {}, stages } = status;
  const answers = failure ? { results: {}, warnings: [] } : await readAnswers(spec, status, read);
  const warnings = [...(status.warnings ?? []), ...answers.warnings];
  return {
    exitCode: exitCodeOf(failure),
    json: { phase, failure, datasets, stages, results: answers.results, warnings },
    text: (style) =>
      renderResults(answers.results, { ...status, warnings, failure: undefined }, style),
  };
}

export function benchOutcome(status: RunStatus, isGated: boolean, extra: object): Outcome {
  const {
    phase = 'Failed',
    failure,
    datasets = {},
    stages,
    cells = [],
    comparisons = [],
    gate,
    warnings = [],
    answers,
    ignoredColumns,
    forks,
    environment,
  } = status;
  return {
    exitCode: exitCodeOf(failure, isGated),
    json: {
      phase,
      failure,
      datasets,
      stages,
      cells,
      comparisons,
      gate,
      warnings,
      answers,
      ignoredColumns,
      forks,
      environment,
      ...extra,
    },
    text: (style) => renderRun({ ...status, failure: undefined }, style),
  };
}

export function samplesOf(
  { setup, round }: { setup: string; round: number },
  { cells }: ForkResult,
): object[] {
  return cells.map(({ id, warmups, trials, recordsRead }) => ({
    cell: id,
    setup,
    round,
    warmups,
    trials,
    recordsRead,
  }));
}
