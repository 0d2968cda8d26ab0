import { expect, it } from 'vitest';
import type { ReportFormat } from '../../../operator/src/report/formats.ts';
import { measuringOf } from '../../../operator/src/report/measuring.ts';
import type { RunRecord } from '../../../operator/src/report/record.ts';
import { smallRecord } from '../../support/records.ts';
import { rendered } from '../../support/rendered.ts';

/** A run with one Spark application for each of these rounds. */
function runOf(rounds: number[], stopped: RunRecord['stopped'] = 'Fixed'): RunRecord {
  const record = smallRecord();
  return { ...record, stopped, forks: rounds.map((round) => ({ ...record.forks![0], round })) };
}

it.each<ReportFormat>(['table', 'md', 'html', 'junit'])(
  '%s answers --forks 1 with 1 fork, though each of two cells had its own application',
  async (format) => {
    const text = await rendered(format, runOf([1, 1]));
    expect(text).toContain('after 1 fork per cell (2 Spark applications) in 60 s');
    expect(text).not.toContain('2 forks');
  },
);

it.each([
  [[1, 2, 3], 'after 3 forks in'],
  [[1, 1, 2, 2, 3, 3], 'after 3 forks per cell (6 Spark applications) in'],
  [[1, 1, 1, 2, 2, 2, 3, 3], 'after up to 3 forks per cell (8 Spark applications) in'],
])('counts the applications of rounds %j as --forks does', (rounds, words) => {
  expect(measuringOf(runOf(rounds, 'Budget'))[0].text).toContain(words);
});

it('counts the same way in a run that was cut short', async () => {
  expect(await rendered('md', runOf([1, 1, 2], 'Interrupted'))).toContain(
    'had measured in up to 2 forks per cell (3 Spark applications).',
  );
});
