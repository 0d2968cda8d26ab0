import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { stagewatch } from './cli.ts';
import { folderWith } from './study-folder.ts';

const ROWS = 3000;
/** Student's t for a 95% interval from three forks. */
const T_OF_THREE = 4.302653;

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

const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;

/** The JSON rounds its figures to four digits. */
const roundedFrom = (log: number) =>
  expect.toSatisfy((value) => Math.abs(Math.log(value) - log) < 1e-3, `to be ${Math.exp(log)}`);

/** Works out a comparison from the trials of three forks, as docs/method.md describes it. */
function comparisonByHand(trials: number[][], reference: number[][]) {
  const logRatios = trials.map((times, fork) =>
    mean(times.map((time, at) => Math.log(time / reference[fork][at]))),
  );
  const centre = mean(logRatios);
  const standardError = Math.sqrt(mean(logRatios.map((log) => (log - centre) ** 2)) / 2);
  const [low, high] = [-1, 1].map((side) => centre + side * T_OF_THREE * standardError);
  return {
    ratio: roundedFrom(centre),
    low: roundedFrom(low),
    high: roundedFrom(high),
    verdict: high < 0 ? 'faster' : 'inconclusive',
  };
}

/** Checks the JSON of `bench`. Every figure must follow from its trials, however noisy they were. */
export function expectComparison(json): void {
  expect(json.failure).toBeUndefined();
  expect(json.datasets.rides_2024).toMatchObject({ read: ROWS, kept: ROWS });
  const [old, rewritten] = json.cells.map(({ id }) =>
    json.samples.filter(({ cell }) => cell === id).map(({ trials }) => trials),
  );
  // A fork has two trials, so their median is their mean.
  const secondsOf = (forks: number[][]) => roundedFrom(mean(forks.map(mean).map(Math.log)));
  expect(json.cells).toMatchObject([
    { axes: { variant: 'old' }, outcome: 'Measured', rows: 7, seconds: secondsOf(old) },
    { axes: { variant: 'new' }, outcome: 'Measured', rows: 7, seconds: secondsOf(rewritten) },
  ]);
  expect(json.comparisons).toMatchObject([
    {
      cell: json.cells[1].id,
      referenceCell: json.cells[0].id,
      test: 'paired',
      forks: 3,
      ...comparisonByHand(rewritten, old),
    },
  ]);
  // The old query hashes 1.5 million pairs, and takes several times as long. This is no close race.
  expect(json.comparisons[0].ratio).toBeLessThan(1);
}
