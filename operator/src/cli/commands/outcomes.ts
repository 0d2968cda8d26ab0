/** What `run` and `bench` print, wherever they ran. */
import type { PipelineSpec, PipelineStatus } from '../../api/pipeline.ts';
import type { RunRecord } from '../../report/record.ts';
import { renderResults } from '../../report/results.ts';
import { renderRun } from '../../report/table.ts';
import { exitCodeOf } from '../errors.ts';
import type { Outcome } from '../terminal.ts';
import { readAnswers } from './answers.ts';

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

export function benchOutcome(record: RunRecord): Outcome {
  const isGated = (record.spec?.gate ?? record.spec?.baseline) !== undefined;
  return {
    exitCode: exitCodeOf(record.failure, isGated),
    json: record,
    record,
    text: (style) => renderRun({ ...record, failure: undefined }, style),
  };
}
