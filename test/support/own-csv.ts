import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { stagewatch } from './cli.ts';
import { folderWith } from './study-folder.ts';

const ROWS = 3000;

/** The first of the two commands, on a spreadsheet's export and two queries of one answer. */
export async function initOwnStudy(): Promise<string> {
  const rows = Array.from(
    { length: ROWS },
    (_, row) => `${row};0${2100 + (row % 7)};${1 + (row % 28)}.03.2024;${row % 50},25`,
  );
  const folder = folderWith({
    'Rides 2024.csv': `\ufeffRide;Zip Code;Day;Fare\r\n${rows.join('\r\n')}\r\n`,
    // The same sums, by way of a join of every ride with every other.
    'old.sql': `SELECT a.zip_code, sum(a.fare) AS fares FROM rides_2024 a, rides_2024 b
      WHERE sha2(concat(a.ride, b.ride), 256) = sha2(concat(a.ride, 0), 256) AND b.ride < 500 GROUP BY 1`,
    'new.sql': 'SELECT zip_code, sum(fare) AS fares FROM rides_2024 GROUP BY 1',
  });
  const [data, study, old, rewritten] = ['Rides 2024.csv', 'study', 'old.sql', 'new.sql'].map(
    (name) => join(folder, name),
  );
  const { json } = await stagewatch(['init', data, study, '--sql', old, '--sql', rewritten]);
  expect(json.failure).toBeUndefined();
  // Left to choose, a run would measure for minutes.
  appendFileSync(join(study, 'benchmark.yaml'), '  forks: 3\n  warmups: 1\n  repetitions: 2\n');
  return study;
}

/** Of the second command's JSON. Which verdict it reaches is a matter of timing, and is not asserted. */
export function expectComparison(json) {
  expect(json.failure).toBeUndefined();
  expect(json.datasets.rides_2024).toMatchObject({ read: ROWS, kept: ROWS });
  expect(json.cells).toMatchObject([
    { axes: { variant: 'old' }, outcome: 'Measured', rows: 7 },
    { axes: { variant: 'new' }, outcome: 'Measured', rows: 7 },
  ]);
  const [old, rewritten] = json.cells;
  expect(json.comparisons).toMatchObject([
    { cell: rewritten.id, referenceCell: old.id, test: 'paired', verdict: expect.any(String) },
  ]);
  // The ratio is paired trial by trial, and so only near that of the two times.
  expect(
    Math.abs(Math.log((json.comparisons[0].ratio * old.seconds) / rewritten.seconds)),
  ).toBeLessThan(0.5);
}
