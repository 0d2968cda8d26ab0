import { expect, it } from 'vitest';
import { parseCommandLine } from '../../../../operator/src/cli/compare/command-line.ts';
import { watchedSettings } from '../../../../operator/src/experiment/design/job-settings.ts';
import { METRICS } from '../../../support/records.ts';
import { rendered } from '../../../support/rendered.ts';
import { compareSimulated, type Execution } from '../../../support/simulated-lines.ts';
import { experimentOf } from './support/experiment.ts';

const PARTITIONS = 'spark.sql.shuffle.partitions';

/** A line with these options, which ran on a local master and under the settings `inEffect`. */
function ran(
  options: string,
  inEffect: Record<string, string[]> = {},
  script = 'job.py',
): Execution {
  const settingsInEffect = { 'spark.master': ['local[1]'], ...inEffect };
  return { line: `spark-submit ${options} ${script}`, settingsInEffect, metrics: METRICS };
}

const withPartitions = (asked: number, ...values: string[]) =>
  ran(`--conf ${PARTITIONS}=${asked}`, { [PARTITIONS]: values });

const warningsIn = ({ warnings }) => warnings.map(({ reason, message }) => `${reason}: ${message}`);

it.each([{}, { forks: 5 }])(
  'tells lines that no difference had an effect, with %j',
  async (flags) => {
    const line = (n: number) =>
      ran(`--master local[${n}] --num-executors ${n} --conf ${PARTITIONS}=${n}`, {
        [PARTITIONS]: ['4'],
      });
    const { record, exitCode } = await compareSimulated({ small: line(1), large: line(2) }, flags);
    expect([exitCode, record.forks.length, record.comparisons]).toEqual([0, 2, []]);
    expect(record.cells[1]).toMatchObject({
      outcome: 'NotApplicable',
      sameAs: 'job/variant=small',
    });
    expect(warningsIn(record)).toEqual([
      `NoEffect: The difference in ${PARTITIONS} had no effect, since the job's own code sets it to 4.`,
      "NoEffect: The difference in --master (spark.master) had no effect, since --local or the job's own code makes it local[1].",
      'NoEffect: The difference in --num-executors (spark.executor.instances) had no effect, since Spark ignores it with a local master.',
    ]);
    for (const format of ['table', 'md', 'html'] as const)
      expect(await rendered(format, record)).toContain(
        'small and large ran alike, and were not raced',
      );
  },
);

const onYarn = { 'spark.master': ['yarn'] };
const heap = { 'spark.driver.memory': ['4g'] };
const hidden = { 'spark.app.url': ['(hidden)'] };

it.each<[string, Execution, Execution]>([
  ['copies of one line', ran('--num-executors 2'), ran('--num-executors 2')],
  ['a setting that took effect', withPartitions(200, '200'), withPartitions(8, '8')],
  [
    'one that the code overrides late',
    withPartitions(200, '200', '4'),
    withPartitions(8, '8', '4'),
  ],
  ['executors on YARN', ran('--num-executors 2', onYarn), ran('--num-executors 9', onYarn)],
  [
    'a heap that the code sets too late',
    ran('--driver-memory 1g', heap),
    ran('--driver-memory 2g', heap),
  ],
  ['values that are not known', ran('-c spark.a=1'), ran('-c spark.a=2')],
  ['values that are hidden', ran('-c spark.app.url=1', hidden), ran('-c spark.app.url=2', hidden)],
])('races %s, without a warning', async (_, a, b) => {
  const { record } = await compareSimulated({ a, b });
  expect(record.comparisons).toMatchObject([{ forks: 5, equivalent: true }]);
  expect(record.warnings).toEqual([]);
});

it.each<[string, Execution]>([
  ['another script', ran('--num-executors 9', {}, 'new.py')],
  ['another argument', ran('--num-executors 9', {}, 'job.py fast')],
  ['another jar', ran('--num-executors 9 --jars fast.jar')],
  ['another setting', ran('--num-executors 9 -c spark.a=1')],
  ['other tasks', { ...ran('--num-executors 9'), metrics: { ...METRICS, tasks: 9 } }],
])('races a line that also has %s, and names the idle difference', async (_, b) => {
  const { record } = await compareSimulated({
    a: ran('--num-executors 2'),
    b: { ...b, seconds: 5 },
  });
  expect(record.comparisons).toMatchObject([{ verdict: 'faster' }]);
  expect(warningsIn(record)).toEqual([expect.stringContaining('--num-executors')]);
});

it('races the lines that do differ, without the one that does not', async () => {
  const c = { ...ran('', {}, 'new.py'), seconds: 5 };
  const { record } = await compareSimulated({ a: ran(''), b: ran('--queue etl'), c });
  expect(record.forks).toHaveLength(7);
  expect(record.comparisons).toMatchObject([{ cell: 'job/variant=c', verdict: 'faster' }]);
});

it('passes no gate on a varied setting that Spark ignores', async () => {
  const flags = { vary: ['conf.spark.executor.memory=2g,16g'], maxSlowdown: 10 };
  const { record } = await compareSimulated({ a: ran('') }, flags);
  expect([record.gate.passed, record.forks.length]).toEqual([false, 2]);
  expect(record.cells[1].sameAs).toBe(record.cells[0].id);
});

it('warns of a job whose event log could not be read', async () => {
  const { record } = await compareSimulated({ a: {}, b: { applicationId: '' } });
  expect(record.warnings).toMatchObject([{ reason: 'NoEventLog', cells: ['job/variant=b'] }]);
});

it('watches the master and the settings that differ, but none that may be a secret', () => {
  const experiment = experimentOf({ variant: ['1', '2'] });
  for (const cell of experiment.cells) {
    const { variant } = cell.axes;
    const line = `spark-submit -c same=1 -c ${PARTITIONS}=${variant} -c db.password=${variant} job.py`;
    cell.form = { api: 'submit', job: parseCommandLine(line, variant) };
  }
  expect(watchedSettings(experiment, experiment.cells[0])).toEqual(['spark.master', PARTITIONS]);
});
