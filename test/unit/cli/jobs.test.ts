/** A study whose queries are jobs, and the files that go with them. */
import { expect, test } from 'vitest';
import { checkPipeline } from '../../../operator/src/api/check-pipeline.ts';
import { formatProblem } from '../../../operator/src/api/parse.ts';
import { pipelineSpecSchema } from '../../../operator/src/api/pipeline.ts';
import { runnerValue } from '../../../operator/src/api/submit-plan.ts';
import { asSubmit } from '../../../operator/src/cli/compare/as-submit.ts';
import { parseCommandLine } from '../../../operator/src/cli/compare/command-line.ts';
import { codesOf, readBenchmark } from '../../../operator/src/cli/study/benchmark.ts';
import { expand } from '../../../operator/src/experiment/design/matrix.ts';
import { NO_SANDBOX } from '../../../operator/src/experiment/job/launcher.ts';
import { stackLauncher } from '../../../operator/src/experiment/job/stack-launcher.ts';
import { planSubmit } from '../../../operator/src/experiment/job/submit-plan.ts';
import { localApplication } from '../../../operator/src/local/application.ts';
import { pipelineSpec, resource } from '../../support/specs.ts';
import { studyFolder } from '../../support/study-folder.ts';

const ETL = { application: 'job.py' };

function jobStudy(query: object, run: object = {}, pipeline: object = {}) {
  const queries = [{ name: 'etl', ...query }];
  const folder = studyFolder({
    'pipeline.yaml': resource('Pipeline', 'shop', pipelineSpec({ queries, ...pipeline })),
    'benchmark.yaml': resource('BenchmarkRun', 'shop', { pipelineRef: { name: 'shop' }, ...run }),
    'jobs/etl.py': 'import os, rates\nfrom tax import vat',
    'jobs/rates.py': '',
    'jobs/tax/vat.py': '',
    'jobs/unused.py': '',
    'lib/udfs.jar': Buffer.alloc(2_000_000),
  });
  return readBenchmark(folder, {});
}

test('a script is uploaded with its jars and what it imports, and one of the code is not', async () => {
  const outside = { application: 'jobs/etl.py', jars: ['lib/udfs.jar', 's3a://a/b.jar'] };
  const { study } = await jobStudy({ variants: { a: { submit: ETL }, b: { submit: outside } } });
  const [{ digest, files }] = study.uploads;
  expect(files.map(({ name }) => name)).toEqual([
    'jobs/etl.py',
    'jobs/rates.py',
    'jobs/tax/vat.py',
    'lib/udfs.jar',
  ]);
  expect(study.pipeline.spec.uploads).toEqual([digest]);
  expect(study.pipeline.spec.queries[0].variants).toEqual({
    a: { submit: ETL },
    b: { submit: { ...outside, upload: digest } },
  });
});

test("a job is told its setup, its data and its parameters, and a setup's jar is uploaded", async () => {
  const args = ['{datasets.sales}', '--day={params.day}', '{output}'];
  const setup = [1, 2].map((cores) => ({ name: `c${cores}`, cores, jars: ['lib/udfs.jar'] }));
  const benchmark = await jobStudy(
    { submit: { ...ETL, args, jars: ['local:/own.jar'] }, writes: [{ uri: 'out/', ignore: true }] },
    { matrix: { setup, format: ['avro'] } },
    { params: { day: '$&' } },
  );
  const [{ spec }, pipeline] = [benchmark.run, benchmark.study.pipeline.spec];
  const experiment = expand(spec, pipeline, codesOf(benchmark));
  const access = { externals: [], jars: [], fileSystem: 'hdfs://nn' };
  const application = localApplication('', experiment.setups[0].spark, access);
  const snapshot = { pipeline, tables: [{ name: 'sales', folder: '/clean' }] };
  const design = { spec, experiment, snapshot, finished: [] };
  const launcher = stackLauncher(design, { ...access, application, codeFolders: {} });
  const plan = planSubmit(
    design,
    { cells: experiment.cells },
    { launcher, sandbox: NO_SANDBOX, runFolder: '/run' },
  );
  expect(experiment.forkPer).toBe('cell');
  const words = plan.commands.job;
  expect(words.slice(-4)).toEqual([
    'job.py',
    'hdfs://nn/clean/avro/plain',
    '--day=$&',
    runnerValue('OUTPUT'),
  ]);
  expect(words.findLast((word) => word.startsWith('spark.jars='))).toBe(
    `spark.jars=hdfs://nn/stagewatch/v1/uploads/${pipeline.uploads[0]}/udfs.jar,local:/own.jar`,
  );
  expect(plan).toMatchObject({
    varied: { 'spark.master': 'local[2]' },
    writes: ['out'],
    ignored: ['out'],
  });
});

test.for([
  [{ submit: { application: 'no.jar' } }, {}, 'no.jar: there is no such script or jar'],
  [{ submit: { application: '--help' } }, {}, 'application: must be one path or URI'],
  [{ submit: { ...ETL, args: ['{datasets.sale}'] } }, {}, 'datasets.sales'],
  [{ submit: { ...ETL, conf: { 'spark.master': 'yarn' } } }, {}, 'sets spark.master itself'],
  [{ submit: ETL, sql: 'SELECT 1' }, {}, 'a job is compared only with jobs'],
  [{ submit: ETL, sink: 'noop' }, {}, 'sink: cannot go with submit'],
  [{ sql: 'SELECT 1', writes: [{ uri: '/a' }] }, {}, 'writes: needs submit'],
  [{ sql: 'SELECT 1', allow: ['db:5432'] }, {}, 'allow: needs submit'],
  [{ submit: ETL, allow: ['https://db/'] }, {}, 'allow[0]: must be HOST, HOST:PORT or'],
  [{ submit: ETL, allow: ['+unguarded'] }, {}, 'allow[0]: must be HOST, HOST:PORT or'],
  [{ submit: ETL }, { warmups: 2 }, 'warmups: a job runs once in each fork'],
  [{ submit: ETL }, { matrix: { cache: ['none', 'memory'] } }, "a job's own code decides"],
  [{ submit: ETL }, { matrix: { format: ['avro'] } }, 'no job has {datasets.NAME}'],
] as const)('%j with %j is refused', async ([query, run, message]) => {
  await expect(jobStudy(query, run)).rejects.toThrow(message);
});

test('a job is not handed a table of which the study wants only a slice', async () => {
  const datasets = [{ name: 'lake', source: { external: { uri: 's3a://a/b', where: 'day = 1' } } }];
  const study = jobStudy({ submit: { ...ETL, args: ['{datasets.lake}'] } }, {}, { datasets });
  await expect(study).rejects.toThrow('a job would read all of lake');
});

test('with kubectl alone, a job needs no datasets, but its files must be within reach', () => {
  const problemsOf = (application: string, spark = {}) => {
    const spec = { queries: [{ name: 'etl', submit: { application } }], stack: { spark } };
    return checkPipeline(pipelineSpecSchema.parse(spec), {}).map(formatProblem).join();
  };
  expect(problemsOf('s3a://code/etl.py')).toBe('');
  expect(problemsOf('etl.py')).toMatch(/submit: in the code, .*etl\.py/);
  expect(problemsOf('s3a://a/b.py', { jars: ['a.jar'] })).toMatch('only the stagewatch CLI');
  expect(checkPipeline(pipelineSpecSchema.parse({}), {}).map(formatProblem).join()).toMatch(
    'spec.datasets: add one',
  );
});

test("a line's options become a job's fields and the stack's size", () => {
  const line = parseCommandLine(
    `TZ=UTC spark-submit --master yarn --queue q --num-executors 3 --executor-memory 2g
     -c spark.driver.memory=512m -c a=b --class shop.Etl --jars a.jar,b.jar etl.jar --day 7`,
    'line',
  );
  expect(asSubmit({ name: 'a', job: line, folder: '.' })).toEqual({
    submit: {
      application: 'etl.jar',
      mainClass: 'shop.Etl',
      args: ['--day', '7'],
      conf: { a: 'b' },
      env: { TZ: 'UTC' },
      jars: ['a.jar', 'b.jar'],
    },
    shape: { workers: 3, memory: '2Gi', driver: { memory: '512Mi' } },
  });
});

test('--vary spark gives a study a setup for each version', async () => {
  const { run } = await readBenchmark(studyFolder(), { vary: ['spark=3.5.10,4.1.4'] });
  expect(run.spec.matrix.setup).toEqual([
    { name: '3.5.10', sparkVersion: '3.5.10' },
    { name: '4.1.4', sparkVersion: '4.1.4' },
  ]);
});
