/** Prints the error rates of docs/method.md: `npm run replay [-- QUIET.csv BUSY.csv]`. */
import { UsageError } from '../../operator/src/util/errors.ts';
import { HARDSHIPS, type Rates, ratesOf } from './rates.ts';
import type { Scenario } from './run.ts';
import { BUSY_TRACES, QUIET_TRACES, readTraces, type Traces } from './traces.ts';

const RUNS = 2000;

const files = process.argv.length > 2 ? process.argv.slice(2) : [QUIET_TRACES, BUSY_TRACES];
const [quiet, busy] = files.map(readTraces);
if (!quiet || !busy) throw new UsageError('give the traces of a quiet and of a busy machine');

const gate = { gate: { axis: 'variant', maxSlowdownPercent: 10 } };
const rows: [string, Traces, Scenario][] = [
  ['Twins', quiet, {}],
  ['Twins, busy machine', busy, {}],
  ['Twins in two setups', quiet, { setups: true }],
  ['Twins, `forks: 5`', quiet, { spec: { forks: 5 } }],
  ...Object.entries(HARDSHIPS).map(([name, scenario]): [string, Traces, Scenario] => [
    `Twins, ${name}`,
    quiet,
    scenario,
  ]),
  ['20 equal cells', quiet, { cells: 5, settings: 4 }],
  ['10% apart', quiet, { ratio: 1.1 }],
  ['10% apart, busy machine', busy, { ratio: 1.1 }],
  ['20% apart', quiet, { ratio: 1.2 }],
  ['2x apart', quiet, { ratio: 2 }],
  ['10% gate, twins', quiet, { spec: gate }],
  ['10% gate, 10% apart', quiet, { ratio: 1.1, spec: gate }],
  ['10% gate, 20% apart', quiet, { ratio: 1.2, spec: gate }],
];

const percent = (share: number) => `${(100 * share).toFixed(1)}%`;
const columns: Record<string, (rates: Rates, scenario: Scenario) => string> = {
  'False winner': ({ falseWinners }) => percent(falseWinners),
  'Interval covers': ({ coverage }) => percent(coverage),
  Found: ({ found }, { ratio }) => (ratio ? percent(found) : ''),
  'Gate passes': ({ gatePassed }, { spec }) => (spec === gate ? percent(gatePassed) : ''),
  Forks: ({ forks }) => String(forks),
  Seconds: ({ seconds }) => seconds.toFixed(0),
};

const print = (cells: string[]) => process.stdout.write(`| ${cells.join(' | ')} |\n`);
print(['Cells', ...Object.keys(columns)]);
print(['---', ...Object.keys(columns).map(() => '---')]);
for (const [name, traces, scenario] of rows) {
  const rates = ratesOf(traces, scenario, RUNS);
  print([name, ...Object.values(columns).map((column) => column(rates, scenario))]);
}
