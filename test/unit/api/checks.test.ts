import { expect, test } from 'vitest';
import { runSpecSchema } from '../../../operator/src/api/benchmark-run.ts';
import { checkPipeline } from '../../../operator/src/api/check-pipeline.ts';
import { formatProblem } from '../../../operator/src/api/parse.ts';
import { pipelineSpecSchema } from '../../../operator/src/api/pipeline.ts';
import { PIPELINE_CODE } from '../../../operator/src/experiment/design/cell.ts';
import { checkRun } from '../../../operator/src/experiment/design/check-run.ts';
import { CODE, pipelineSpec, runSpec } from '../../support/specs.ts';

const [sales] = pipelineSpec().datasets;
const pipeline = (changes: object = {}) => pipelineSpecSchema.parse(pipelineSpec(changes));
const dataset = (changes: object) => ({ datasets: [{ ...sales, ...changes }] });
const columns = (...list: object[]) => dataset({ columns: list });

test.for([
  ['spec.queries[0]: set sql, sqlFile', { queries: [{ name: 'q' }] }],
  [
    'spec.queries[0].variants.a.rdd: in the code, there is no gone.py',
    { queries: [{ name: 'q', variants: { a: { rdd: 'gone:f' } } }] },
  ],
  ['spec.queries[0].api: there is no rdd', { queries: [{ name: 'q', sql: 'x', api: 'rdd' }] }],
  [
    'hintDatasets[0]: there is no sale; there are sales',
    { queries: [{ name: 'q', sql: 'x', hintDatasets: ['sale'] }] },
  ],
  [
    'a names more than one result',
    {
      queries: [
        { name: 'a', sql: 'x' },
        { name: 'b', sql: 'x', results: [{ name: 'a' }] },
      ],
    },
  ],
  ['id differs from another name only in case', columns({ name: 'id' }, { name: 'ID' })],
  ['columns[0].min: needs a number', columns({ name: 'id', min: 0 })],
  ['columns[0].min: is greater than max', columns({ name: 'id', type: 'int', min: 1, max: 0 })],
  ['columns[0].decimalMark: needs a number', columns({ name: 'id', decimalMark: 'comma' })],
  ['columns[0].dateOrder: needs a date', columns({ name: 'id', dateOrder: 'dayFirst' })],
  [
    'dateOrder: cannot go with formats',
    columns({ name: 'd', type: 'date', dateOrder: 'dayFirst', formats: ['d/M/y'] }),
  ],
  ['position: cannot go with from', columns({ name: 'id', from: ['ID'], position: 1 })],
  ['csv.header: cannot go with text', dataset({ text: {}, csv: { header: false } })],
  ['csv.delimiter: cannot go with text', dataset({ text: {}, csv: { delimiter: ';' } })],
  [
    'set text.encoding instead',
    dataset({ text: {}, columns: undefined, csv: { encoding: 'utf-8' } }),
  ],
  [
    'columns[0].from: cannot go with text',
    dataset({ text: {}, columns: [{ name: 'a', from: ['A'] }] }),
  ],
  [
    'columns[0].position: cannot go with text',
    dataset({ text: {}, columns: [{ name: 'a', position: 1 }] }),
  ],
  [
    'decrypt: generated rows are not encrypted',
    dataset({ decrypt: { secretRef: { name: 'a', key: 'b' } } }),
  ],
  [
    'columns of sales: there is no key',
    { layouts: [{ name: 'b', datasets: ['sales'], bucket: { by: ['key'], count: 2 } }] },
  ],
  [
    'Stagewatch sets spark.master itself',
    { stack: { spark: { conf: { 'spark.master': 'local' } } } },
  ],
  ...['namespace', 'executor.volumes.hostPath.root.options.path', 'executor.podTemplateFile'].map(
    (key) =>
      [
        `Stagewatch sets spark.kubernetes.${key} itself`,
        { stack: { spark: { conf: { [`spark.kubernetes.${key}`]: 'x' } } } },
      ] as const,
  ),
  [
    "would change the pods' confinement",
    {
      stack: {
        pods: {
          annotations: { 'container.apparmor.security.beta.kubernetes.io/main': 'unconfined' },
        },
      },
    },
  ],
  ['replication: must not exceed datanodes', { stack: { hdfs: { replication: 2 } } }],
  ['source.file: only the stagewatch CLI', { datasets: [{ ...sales, source: { file: 'a.csv' } }] }],
] as const)('a Pipeline is refused with: %s', ([problem, changes]) => {
  expect(checkPipeline(pipeline(changes), CODE).map(formatProblem)).toEqual([
    expect.stringContaining(problem),
  ]);
});

test.for([
  ['spec.queries[0]: there is no totl; there are total', { queries: ['totl'] }],
  ['spec.matrix.format[0]: there is no csv', { matrix: { format: ['csv'] } }],
  ['spec.matrix.variant[0]: there is no new', { matrix: { variant: ['new'] } }],
  ['spec.matrix.conf.a: 8 is listed twice', { matrix: { conf: { a: [8, '8'] } } }],
  ["Pipeline's params: there is no yaer", { matrix: { params: { yaer: [1, 2] } } }],
  [
    'setup[0].conf["spark.executor.memory"]: Stagewatch sets spark.executor.memory',
    { matrix: { setup: [{ name: 'a', conf: { 'spark.executor.memory': '1g' } }] } },
  ],
  ['past the limit of 2048', { matrix: { conf: { a: ['x'.repeat(2048)] } } }],
  ['no cell can run: total has no dataframe form', { matrix: { api: ['dataframe'] } }],
  ['there is no code; there are api', { gate: { axis: 'code' } }],
  ['a gate needs 3 forks', { gate: { axis: 'api' }, forks: 2 }],
] as const)('a run is refused with: %s', ([problem, changes]) => {
  const problems = checkRun(runSpecSchema.parse(runSpec(changes)), pipeline(), {
    [PIPELINE_CODE]: CODE,
  });
  expect(problems.map(formatProblem)).toEqual([expect.stringContaining(problem)]);
});
