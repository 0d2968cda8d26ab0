import { sep } from 'node:path';
import { expect, test, vi } from 'vitest';
import { validate } from '../../../operator/src/cli/commands/validate.ts';
import { readBenchmark } from '../../../operator/src/cli/study/benchmark.ts';
import { readReadyStudy } from '../../../operator/src/cli/study/check-study.ts';
import type { Terminal } from '../../../operator/src/cli/terminal.ts';
import { UsageError } from '../../../operator/src/util/errors.ts';
import { hashFile } from '../../../operator/src/util/files.ts';
import { folderWith } from '../../support/study-folder.ts';

vi.mock('../../../operator/src/util/files.ts', { spy: true });

const STUDY = {
  'pipeline.yaml': `# A shop.
kind: Pipeline
metadata:
  name: shop
spec:
  params: { year: 2015 }
  datasets:
    - name: sales
      source:
        file: sales.csv
      columns:
        - name: id
        - name: amount
          type: int
  formats: [avro, parquet]
  queries:
    - name: count
      sql: |
        SELECT count(*) FROM sales
    - name: total
      sqlFile: total.sql
      variants:
        v1.1:
          rdd: queries:totals
      rdd: queries:totals
`,
  'benchmark.yaml': `kind: BenchmarkRun
metadata: { name: shop }
spec:
  pipelineRef: { name: shop }
  forks: 3
  matrix:
    api: [sql, rdd]
    workers: [1, 2]
    format:
      - parquet
`,
  'kustomization.yaml': `resources: [pipeline.yaml]
configMapGenerator:
  - name: shop-code
    files:
      - queries.py
      - total.sql
`,
  'sales.csv': 'id,amount\n',
  'queries.py': 'def totals(spark, tables, params):\n    pass\n',
  'total.sql': 'SELECT 1\nWHERE year = :year',
};
const [PIPELINE, RUN, KUSTOMIZATION] = [
  'pipeline.yaml',
  'benchmark.yaml',
  'kustomization.yaml',
] as const;

type Edit = readonly [file: keyof typeof STUDY, from: string, to: string];

function edited(...edits: Edit[]): string {
  const files = { ...STUDY };
  for (const [file, from, to] of edits) files[file] = files[file].replace(from, to);
  return folderWith(files);
}

const quiet = { note: () => undefined } as unknown as Terminal;
const check = (folder: string, options: object = {}) => validate(folder, options, quiet);

async function refusal(
  folder: string,
  read: (folder: string, options: object) => Promise<unknown> = check,
  options = {},
) {
  const error = await read(folder, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UsageError);
  return (error as Error).message.replaceAll(folder + sep, '').split('\n');
}

test.for([
  [PIPELINE, 'type: int', 'type: int: x', /^pipeline.yaml:14: not valid YAML/],
  [PIPELINE, 'type: int', 'name: again', /^pipeline.yaml:14: not valid YAML.*duplicate/],
  [
    PIPELINE,
    'type:',
    'tpye:',
    /^pipeline.yaml:14: spec.datasets\[0].columns\[1].tpye: unknown field.*`type`/,
  ],
  [PIPELINE, 'type: int', 'type: integer', /^pipeline.yaml:14: .*type: there is no integer.*`int`/],
  [PIPELINE, 'parquet]', 'parquett]', /^pipeline.yaml:15: spec.formats\[1]: .*`parquet`/],
  [PIPELINE, 'name: id', 'type: long', /^pipeline.yaml:12: .*columns\[0].name: is missing$/],
  [PIPELINE, '[avro, parquet]', '', /^pipeline.yaml:15: spec.formats: must be a list, not empty$/],
  [
    PIPELINE,
    'kind: Pipeline',
    'kind: Pipelin',
    /^pipeline.yaml:2: kind: must be Pipeline, not "Pipelin"$/,
  ],
  [PIPELINE, '# A shop.', 'apiversion: x', /^pipeline.yaml:1: apiversion: .*`apiVersion`/],
  [
    PIPELINE,
    'name: shop',
    'name: shop\n  lables: {}',
    /^pipeline.yaml:5: metadata.lables: .*`labels`/,
  ],
  [PIPELINE, 'sales.csv', 'sale.csv', /^pipeline.yaml:10: .*no file matches sale.csv.*`sales.csv`/],
  [PIPELINE, 'total.sql', 'totl.sql', /^pipeline.yaml:21: .*there is no totl.sql.*`total.sql`/],
  [
    PIPELINE,
    ':totals',
    ':total',
    /^pipeline.yaml:24: spec.queries\[1].variants\["v1.1"].rdd: .*`totals`/,
  ],
  [
    RUN,
    '- parquet',
    '- parquet\r\n\r\n      - csv',
    /^benchmark.yaml:12: spec.matrix.format\[1]: there is no csv/,
  ],
  [RUN, 'forks: 3', 'queries: [totl]', /^benchmark.yaml:5: spec.queries\[0]: .*`total`/],
  [RUN, 'api: [sql, rdd]', 'variant: [v11]', /^benchmark.yaml:7: .*`v1.1`/],
  [
    RUN,
    'kind: BenchmarkRun',
    'kind: Secret\n---\nkind: BenchmarkRun\nspek: 1',
    /^benchmark.yaml:4: spek: .*`spec`/,
  ],
  [RUN, STUDY[RUN], '# later', /^benchmark.yaml:1: is empty/],
  [KUSTOMIZATION, 'files:', 'file:', /^kustomization.yaml:4: .*`files`/],
  [
    KUSTOMIZATION,
    'total.sql',
    'total.sql=totl.sql',
    /^kustomization.yaml:6: .*no totl.sql.*`total.sql`/,
  ],
] as const)(
  '%s with %j as %j is refused alike by validate and bench',
  async ([file, from, to, problem]) => {
    const folder = edited([file, from, to]);
    const problems = await refusal(folder);
    expect(problems).toEqual([expect.stringMatching(problem)]);
    expect(await refusal(folder, readBenchmark)).toEqual(problems);
    if (file !== RUN) expect(await refusal(folder, readReadyStudy)).toEqual(problems);
  },
);

const placesOf = (problems: string[]) => problems.map((problem) => problem.split(': ')[0]);

test('every file is reported at once, each from the top down', async () => {
  const typos = edited(
    [PIPELINE, 'type: int', 'type: integer'],
    [PIPELINE, 'params:', 'prams: {}\n  formts:'],
    [KUSTOMIZATION, 'resources', 'resource'],
    [RUN, 'forks', 'fork'],
  );
  expect(await refusal(typos)).toEqual([
    expect.stringMatching(/^pipeline.yaml:6: .*`params`/),
    expect.stringMatching(/^pipeline.yaml:7: .*`formats`/),
    expect.stringMatching(/^pipeline.yaml:15: /),
    expect.stringMatching(/^kustomization.yaml:1: /),
    expect.stringMatching(/^benchmark.yaml:5: /),
  ]);
  const conflicts = edited(
    [PIPELINE, 'sales.csv', '"*.tsv"'],
    [PIPELINE, 'total.sql', 'gone.sql'],
    [RUN, '- parquet', '- csv'],
    [KUSTOMIZATION, 'pipeline.yaml', 'pipeline.yml'],
  );
  expect(placesOf(await refusal(conflicts))).toEqual([
    'pipeline.yaml:10',
    'pipeline.yaml:21',
    'benchmark.yaml:10',
    'kustomization.yaml:1',
  ]);
});

test('--query leaves a problem on its own line', async () => {
  const folder = edited([PIPELINE, 'total.sql', 'gone.sql']);
  expect(placesOf(await refusal(folder, check, { query: ['total'] }))).toEqual([
    'pipeline.yaml:21',
  ]);
});

test('code that the kustomization omits fails validate, but does not hold up bench', async () => {
  const folder = edited([KUSTOMIZATION, '      - total.sql\n', '']);
  expect(await refusal(folder)).toEqual([
    expect.stringMatching(/^kustomization.yaml:4: .*add total.sql/),
  ]);
  expect((await readBenchmark(folder, {})).study.code).toHaveProperty(['total.sql']);
});

test('an unset parameter and an unlisted import are warnings', async () => {
  const folder = folderWith({
    ...STUDY,
    'total.sql': "SELECT a::int, '10:mm', `a :b`, CAST(s AS STRUCT<a:int>) -- :c\nWHERE y=:yaer",
    'queries.py': `import helpers\n${STUDY['queries.py']}`,
    'helpers.py': '',
  });
  const { exitCode, json } = await check(folder);
  expect(exitCode).toBe(0);
  expect(json.warnings).toMatchObject([
    { message: expect.stringMatching(/total.sql:2: :yaer has no default.*`year`/) },
    { message: expect.stringMatching(/kustomization.yaml:4: .*add helpers.py/) },
  ]);
  expect((await check(folder, { param: ['yaer=1'] })).json.warnings).toHaveLength(1);
});

test('validate counts the cells and forks of every run, and reads no data', async () => {
  const small = STUDY[RUN].replace(/ {2}matrix:[^]*/, '');
  const folder = folderWith({ ...STUDY, 'benchmark-small.yaml': small });
  vi.mocked(hashFile).mockClear();
  const { json, text } = await check(folder);
  expect(json).toMatchObject({
    phase: 'Succeeded',
    cellCount: 10,
    forkCount: 9,
    runs: [
      { cellCount: 8, notApplicableCount: 2, setupCount: 2, forkCount: 6 },
      { forkCount: 3, plannedCells: [{ id: 'count' }, { id: 'total' }] },
    ],
  });
  const printed = text?.({ colour: false });
  expect(printed).toContain('8 cells (2 not applicable), 2 setups, 6 forks');
  expect(printed).toContain(
    'count/api=rdd/format=parquet/workers=2  not applicable: count has no rdd form',
  );
  expect(hashFile).not.toHaveBeenCalled();

  const options = { file: `${folder}/benchmark-small.yaml`, query: ['total'] };
  expect((await check(folder, options)).json).toMatchObject({ cellCount: 1, forkCount: 3 });
  await readBenchmark(folder, {});
  expect(hashFile).toHaveBeenCalledOnce();
});

test('a study needs no run, and --data stands in for its file', async () => {
  const files = Object.entries(STUDY).filter(([name]) => ![RUN, 'sales.csv'].includes(name));
  const folder = folderWith({ ...Object.fromEntries(files), 'other.csv': '' });
  const { json } = await check(folder, { data: [`sales=${folder}/other.csv`] });
  expect(json).toMatchObject({ phase: 'Succeeded', runs: [], forkCount: 0 });
});

test.for(['calibration', 'disk-failures'])('the %s study is valid', async (name) => {
  expect((await check(`manifests/${name}`)).json).toMatchObject({
    phase: 'Succeeded',
    warnings: [],
  });
});
