import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readAnswers } from '../../../operator/src/cli/commands/answers.ts';
import { codesOf, readBenchmark } from '../../../operator/src/cli/study/benchmark.ts';
import { expand } from '../../../operator/src/experiment/design/matrix.ts';
import { alikeSetups } from '../../../operator/src/local/application.ts';
import { describeUpload } from '../../../operator/src/local/uploads.ts';
import { UsageError } from '../../../operator/src/util/errors.ts';
import { stagewatch } from '../../support/cli.ts';
import { pipelineSpec, resource, runSpec } from '../../support/specs.ts';
import { folderWith, studyFolder } from '../../support/study-folder.ts';

const pipelineWith = (changes: object) => ({
  'pipeline.yaml': resource('Pipeline', 'shop', pipelineSpec(changes)),
});

test.for([
  ['pipeline.yaml:1: spec.fromats: unknown field', pipelineWith({ fromats: [] }), {}],
  [
    'pipeline.yaml:1: spec.stack.spark.memory: write it like',
    pipelineWith({ stack: { spark: { memory: '1G' } } }),
    {},
  ],
  [
    'benchmark.yaml:1: kind: must be BenchmarkRun, not "Pod"',
    { 'benchmark.yaml': 'kind: Pod' },
    {},
  ],
  [
    'benchmark.yaml:1: spec.pipelineRef.name: must be shop',
    { 'benchmark.yaml': resource('BenchmarkRun', 'b', runSpec({ pipelineRef: { name: 'x' } })) },
    {},
  ],
  ['total.sql: is not UTF-8', { 'total.sql': Buffer.from("SELECT 'é'", 'latin1') }, {}],
  ['--data: there is no sale; there are sales', {}, { data: ['sale=a.csv'] }],
  ['--data a.csv: write it as DATASET=PATH', {}, { data: ['a.csv'] }],
  ['dataset sales: no file matches nowhere/*.csv', {}, { data: ['sales=nowhere/*.csv'] }],
  ['--param: there is no yaer', {}, { param: ['yaer=2015'] }],
  ['--query: there is no totl', {}, { query: ['totl'] }],
  ['--max-slowdown needs --against', {}, { maxSlowdown: 5 }],
] as const)('a study is refused with: %s', async ([problem, files, options]) => {
  const error = await readBenchmark(studyFolder(files), options as object).catch(
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toContain(problem);
});

test('parameters and settings stay as they were typed', async () => {
  const matrix = '{ conf: { adaptive: [true, false], share: [1.0, 0.50, 02134] } }';
  const run = `{ kind: BenchmarkRun, metadata: { name: a }, spec: { pipelineRef: { name: shop }, forks: 4, matrix: ${matrix} } }`;
  const { spec } = (await readBenchmark(studyFolder({ 'benchmark.yaml': run }), {})).run;
  expect(spec).toMatchObject({
    forks: 4,
    matrix: { conf: { adaptive: ['true', 'false'], share: ['1.0', '0.50', '02134'] } },
  });
});

test('--against compares SQL wherever each checkout keeps it', async () => {
  const ours = studyFolder(
    pipelineWith({
      queries: [
        { name: 'total', sql: 'SELECT 1' },
        { name: 'new', sql: 'x' },
      ],
    }),
  );
  const theirs = studyFolder({
    ...pipelineWith({ queries: [{ name: 'total', sqlFile: 'old.sql' }] }),
    'old.sql': 'SELECT 2',
  });
  const benchmark = await readBenchmark(ours, { against: theirs, maxSlowdown: 25 });
  const { cells } = expand(benchmark.run.spec, benchmark.study.pipeline.spec, codesOf(benchmark));

  expect(benchmark.run.spec.gate).toEqual({ axis: 'code', maxSlowdownPercent: 25, strict: false });
  expect(benchmark.run.metadata.annotations).toEqual({ 'stagewatch.dev/against': theirs });
  expect(cells.filter(({ axes }) => axes.api === 'sql')).toMatchObject([
    { id: 'total/api=sql/code=reference', form: { text: 'SELECT 2' } },
    { id: 'total/api=sql/code=candidate', form: { text: 'SELECT 1' } },
  ]);
});

test('--against gives each side its own Spark and parameters, but for those of --param', async () => {
  const [ours, theirs] = [
    { stack: { spark: { conf: { a: 'new' } } }, params: { day: 2, area: 'x' } },
    { stack: { spark: { memory: '3Gi' } }, params: { day: 1, area: 'y' } },
  ].map((changes) => studyFolder(pipelineWith(changes)));
  const benchmark = await readBenchmark(ours, { against: theirs, param: ['area=z'] });
  const { cells, setups } = expand(
    benchmark.run.spec,
    benchmark.study.pipeline.spec,
    codesOf(benchmark),
  );
  const sides = cells.slice(0, 2).map(({ setup, params }) => {
    const { conf, memory } = setups.find(({ name }) => name === setup)!.spark;
    return [conf, memory === '3Gi', params];
  });
  expect(sides).toEqual([
    [{}, true, { day: '1', area: 'z' }],
    [{ a: 'new' }, false, { day: '2', area: 'z' }],
  ]);
});

test.for([
  [
    { image: 'spark:3' },
    [{ path: ['spec', 'matrix'], message: expect.stringContaining('old and new would run alike') }],
  ],
  [{ image: 'spark:3', conf: { a: 'b' } }, []],
  [{}, []],
])('--local refuses setups whose difference it would ignore: %j', async ([old, problems]) => {
  const setup = [{ name: 'old', ...old }, { name: 'new' }];
  const run = resource('BenchmarkRun', 'shop', runSpec({ matrix: { setup } }));
  const benchmark = await readBenchmark(studyFolder({ 'benchmark.yaml': run }), {});
  const { spec } = benchmark.study.pipeline;
  expect(alikeSetups(expand(benchmark.run.spec, spec, codesOf(benchmark)))).toEqual(problems);
});

test('--against refuses a difference that swapping files would not measure', async () => {
  const theirs = studyFolder(
    pipelineWith({ queries: [{ ...pipelineSpec().queries[0], conf: { a: 'b' } }] }),
  );
  await expect(readBenchmark(studyFolder(), { against: theirs })).rejects.toThrow(
    'query total differs in conf',
  );
});

test('an upload is a file, folder or glob, and is known by its names and contents', async () => {
  const files = { 'd/a [1].csv': '1', 'd/x/10:30.csv': '2', 'd/.hidden': '', 'd/_SUCCESS': '' };
  const [here, there] = [folderWith(files), folderWith(files)];
  const names = async (...patterns: string[]) =>
    (await describeUpload('d', here, patterns)).files.map(({ name }) => name);
  expect(await names('d')).toEqual(['a [1].csv', 'x/10%3A30.csv']);
  expect(await names('d/a [1].csv', join(here, 'd/*.csv'))).toEqual(['a [1].csv']);

  const digestOf = async (base: string) => (await describeUpload('d', base, ['d'])).digest;
  expect(await digestOf(there)).toBe(await digestOf(here));
  expect(await digestOf(folderWith({ ...files, 'd/a [1].csv': '9' }))).not.toBe(
    await digestOf(here),
  );
});

test('answers keep every digit of a long', async () => {
  const { study } = await readBenchmark(studyFolder(), {});
  const status = {
    outputs: [{ kind: 'results', name: 'total', path: '/r', fingerprint: '' }],
    results: { total: 1 },
  };
  const line = '{"id":9007199254740993,"share":0.5}';
  const { results } = await readAnswers(study.pipeline.spec, status, async () =>
    Buffer.from(`${line}\n`),
  );
  expect(JSON.stringify(results.total)).toBe(`[${line}]`);
});

test.for([
  [['run', '--bogus', '.'], "unknown option '--bogus'"],
  [['bench', 'nowhere'], 'nowhere is not a study'],
] as const)(
  'stagewatch %j exits with 2, and still prints one JSON object',
  async ([args, message]) => {
    const { exitCode, json, stderr } = await stagewatch([...args]);
    expect(exitCode).toBe(2);
    expect(json).toMatchObject({
      schemaVersion: 1,
      phase: 'Failed',
      failure: { message: expect.stringContaining(message) },
    });
    expect(stderr).toContain(message);
  },
);
