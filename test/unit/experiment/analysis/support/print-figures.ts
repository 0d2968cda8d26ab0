/** Prints the simulated tables of docs/method.md. */
import {
  axisGateFailures,
  baselineGateFailures,
  coverageOfRatios,
  coverageOfTimes,
  falseWinners,
  powerOfOneComparison,
  type Study,
  warned,
} from './rates.ts';

type Rates<T> = Record<string, (column: T) => number>;

function printTable<T>(corner: string, columns: Record<string, T>, rows: Rates<T>, decimals = 1) {
  const print = (cells: string[]) => process.stdout.write(`| ${cells.join(' | ')} |\n`);
  const header = [corner, ...Object.keys(columns)];
  print(header);
  print(header.map(() => '---'));
  for (const [name, rate] of Object.entries(rows)) {
    const percents = Object.values(columns).map((column) => 100 * rate(column));
    print([name, ...percents.map((percent) => `${percent.toFixed(decimals)}%`)]);
  }
  process.stdout.write('\n');
}

const runs = 4000;
const noRegression = { cells: 5, factor: 1, maxSlowdownPercent: 0 };

printTable<Study>(
  'Share of runs',
  { 'No drift': { runs }, '10% drift': { runs, drift: 0.1 }, '30% drift': { runs, drift: 0.3 } },
  {
    "A time's interval covers the truth": coverageOfTimes,
    "A ratio's interval covers the truth, paired": (study) => coverageOfRatios('code', study),
    "A ratio's interval covers the truth, Welch": (study) => coverageOfRatios('workers', study),
    'A winner among 2 identical cells, paired': (study) => falseWinners('code', 2, study),
    'A winner among 2 identical cells, Welch': (study) => falseWinners('workers', 2, study),
    'A winner among 5 identical cells, paired': (study) => falseWinners('code', 5, study),
    'A winner among 5 identical cells, Welch': (study) => falseWinners('workers', 5, study),
    'False alarm of an axis gate': (study) => axisGateFailures({ ...study, ...noRegression }),
    'False alarm of a baseline gate': (study) =>
      baselineGateFailures({ ...study, ...noRegression }),
    'A 20% slowdown is found, paired': (study) => powerOfOneComparison('code', study),
    'A 20% slowdown is found, Welch': (study) => powerOfOneComparison('workers', study),
  },
);

const FORKS = Object.fromEntries([3, 5, 8, 12].map((forks) => [`${String(forks)} forks`, forks]));

for (const [title, failures, factor] of [
  ['Axis gate, 20% slower', axisGateFailures, 1.2],
  ['Axis gate, 50% slower', axisGateFailures, 1.5],
  ['Baseline gate, 20% slower', baselineGateFailures, 1.2],
] as const) {
  const rows = [1, 5, 20, 50].map((cells) => {
    const study = { runs: 400, cells, factor, maxSlowdownPercent: 10 };
    return [`1 of ${String(cells)}`, (forks: number) => failures({ ...study, forks })] as const;
  });
  printTable(title, FORKS, Object.fromEntries(rows), 0);
}

printTable<number>(
  'Share of runs',
  { '2 cells': 2, '24 cells': 24, '200 cells': 200 },
  {
    'Any warning on clean data': (cells) => warned(cells, { runs: 400 }),
    '`StillWarming`, when each trial is 5% slower than the next': (cells) =>
      warned(cells, { runs: 400, warming: 0.05 }, 'StillWarming'),
  },
);
