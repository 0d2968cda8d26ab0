import { afterEach, describe, expect, it, vi } from 'vitest';
import { history } from '../../../operator/src/cli/commands/history.ts';
import { benchOutcome } from '../../../operator/src/cli/commands/outcomes.ts';
import { Terminal } from '../../../operator/src/cli/terminal.ts';
import { gateFailure } from '../../../operator/src/experiment/analysis/gate-failure.ts';
import { gateOnAxis } from '../../../operator/src/experiment/analysis/gate.ts';
import type { ReportFormat } from '../../../operator/src/report/formats.ts';
import { runningEstimate } from '../../../operator/src/report/progress.ts';
import type { RunRecord } from '../../../operator/src/report/record.ts';
import { nameSidesIn } from '../../../operator/src/report/sides.ts';
import { rendered } from '../../support/rendered.ts';
import {
  comparisonsOf,
  environmentOf,
  experimentOf,
  forksOf,
  measuredOf,
  ONE_LOOK,
} from '../experiment/analysis/support/experiment.ts';

/** A run whose gate fails, since the candidate takes half as long again. */
function gatedRun(axis: string, rest: Partial<RunRecord> = {}): RunRecord {
  const experiment = experimentOf({ [axis]: ['reference', 'candidate'] });
  const [reference, candidate] = [`q/${axis}=reference`, `q/${axis}=candidate`];
  [experiment.cells[0].id, experiment.cells[1].id] = [reference, candidate];
  const forks = forksOf(experiment, { [reference]: [1, 1, 1], [candidate]: [1.49, 1.5, 1.51] });
  const measured = measuredOf(experiment, forks);
  const { gate } = gateOnAxis(experiment, measured, { axis, maxSlowdownPercent: 10 }, ONE_LOOK);
  const settings = { 'spark.x': { [`${axis}=reference`]: 'a', [`${axis}=candidate`]: 'b' } };
  return {
    phase: 'Failed',
    failure: gateFailure(gate),
    cells: measured.cells,
    comparisons: comparisonsOf(experiment, forks),
    gate,
    warnings: [{ reason: 'TooShort', message: 'Use more data.', cells: [candidate] }],
    environment: { ...environmentOf({}), settings },
    samples: [{ cell: candidate, setup: '1', round: 1, warmups: [2], trials: [1.5] }],
    ...rest,
  };
}

const commands = { reference: 'spark-submit etl.py', candidate: 'spark-submit etl.py' };

describe.each<ReportFormat>(['table', 'md', 'html', 'junit'])('%s', (format) => {
  // JUnit names each case by its cell's ID.
  const textOf = async (run: RunRecord) =>
    (await rendered(format, run)).replace(/<testcase [^>]*>/g, '');

  it.each([
    ['bench --against-ref', gatedRun('code', { against: 'origin/main' }), 'origin/main'],
    ['compare --against-ref', gatedRun('variant', { against: 'main', commands }), 'main'],
    ['a run that does not say what its reference was', gatedRun('code'), 'the reference'],
    ['such a run of compare', gatedRun('variant', { commands }), 'the reference'],
  ])('names the sides of %s', async (_, run, name) => {
    const text = await textOf(run);
    expect(text).toContain(`q: use ${name}`);
    expect(text).toContain(`1.50x slower than ${name} (1.48 to 1.52); the limit is 1.10x slower.`);
    expect(text).toContain('this change');
    expect(text).not.toMatch(/candidate|=reference/);
  });

  it("keeps the names of a study's own variants", async () => {
    expect(await textOf(gatedRun('variant'))).not.toContain('this change');
  });
});

it.each<ReportFormat>(['json', 'csv', 'junit'])('%s keeps the IDs of the cells', async (format) => {
  const text = await rendered(format, gatedRun('code', { against: 'main' }));
  expect(text).toContain('q/code=candidate');
  if (format !== 'junit') expect(text).not.toContain('this change');
});

it.each([
  ['q/api=sql/code=candidate: 3 rows', 'q/api=sql (this change): 3 rows'],
  ['q/variant=candidate/code=reference', 'q/variant=candidate ($& main)'],
  ['["code=reference", 1]', '["code=reference", 1]'],
  ['slower than code=reference.', 'slower than $& main.'],
  ['q/variant=reference-2 q/zipcode=reference', 'q/variant=reference-2 q/zipcode=reference'],
])('reads %s as %s', (text, named) => expect(nameSidesIn(text, '$& main')).toBe(named));

it('keeps the runs of a history together, whatever their references were', async () => {
  const runs = ['v1', 'v2'].map((run) => ({ ...gatedRun('code', { against: run }), run }));
  const { json, text } = await history(runs, 'table', undefined, new Terminal(false));
  expect(json.history).toMatchObject([{ cell: 'q/code=reference' }, { cell: 'q/code=candidate' }]);
  expect(text!({ colour: false }).match(/^q .*/gm)).toEqual([
    'q (the reference): no change shown',
    'q (this change): no change shown',
  ]);
});

describe('the terminal', () => {
  afterEach(() => {
    vi.restoreAllMocks();
    vi.unstubAllEnvs();
    process.exitCode = undefined;
  });

  it('names the sides in progress and in the error, but not in JSON', () => {
    vi.stubEnv('TERM', 'dumb');
    const [stdout, stderr] = [process.stdout, process.stderr].map((stream) =>
      vi.spyOn(stream, 'write').mockReturnValue(true),
    );
    const run = gatedRun('code', { against: 'main' });
    const terminal = new Terminal(true);
    terminal.against = 'main';
    terminal.progress('fork 3', `${runningEstimate(run.comparisons!)}; q/code=reference: trial 1`);
    terminal.finish(benchOutcome(run));
    expect(stderr.mock.calls.flat()).toEqual([
      '[0:00] fork 3: this change 1.50x slower than main (1.48 to 1.52), settled; q (main): trial 1\n',
      'error: gate failed at q (this change) (Regression)\n' +
        'q (this change): 1.50x slower than main (1.48 to 1.52); the limit is 1.10x slower.\n',
    ]);
    expect(JSON.parse(stdout.mock.calls[0][0] as string).failure.cell).toBe('q/code=candidate');
  });
});
