import { expect, test } from 'vitest';
import { codeUsedBy } from '../../../operator/src/api/code.ts';
import { pipelineSpecSchema } from '../../../operator/src/api/pipeline.ts';
import { allOutputs, outputsOf } from '../../../operator/src/dataflow/outputs.ts';
import { CODE, pipelineSpec } from '../../support/specs.ts';

const [sales] = pipelineSpec().datasets;
const dataset = (changes: object) => ({ datasets: [{ ...sales, ...changes }] });

function outputs(specChanges: object = {}, codeChanges: object = {}) {
  const spec = pipelineSpecSchema.parse(pipelineSpec(specChanges));
  return allOutputs(outputsOf({ spec, code: { ...CODE, ...codeChanges }, sourceVersion: '' }, {}));
}

test.for([
  ['the SQL', {}, { 'total.sql': 'SELECT 2' }, 'results'],
  ['a form that the query stage does not run', {}, { 'job.py': '' }, ''],
  ['the generator', {}, { 'make.py': '' }, 'generated raw clean results'],
  ['a parameter', { params: { year: 2015 } }, {}, 'results'],
  ['the workers', { stack: { spark: { workers: 9, memory: '4Gi' } } }, {}, ''],
  [
    'the time zone',
    { stack: { spark: { conf: { 'spark.sql.session.timeZone': 'CET' } } } },
    {},
    'clean results',
  ],
  ['the order of formats', { formats: ['parquet', 'avro'] }, {}, ''],
  ['the cleaning', dataset({ clean: { deduplicate: true } }), {}, 'clean results'],
  [
    'a type',
    dataset({ columns: [sales.columns[0], { name: 'amount', type: 'long' }] }),
    {},
    'clean results',
  ],
  [
    'a header',
    dataset({ columns: [sales.columns[0], { ...sales.columns[1], from: ['Sum'] }] }),
    {},
    'raw clean results',
  ],
  ['the delimiter', dataset({ csv: { delimiter: ';' } }), {}, 'raw clean results'],
  [
    'the revision',
    dataset({ source: { ...sales.source, revision: 2 } }),
    {},
    'generated raw clean results',
  ],
] as const)('changing %s redoes just what depends on it', ([, spec, code, redone]) => {
  const before = outputs().map(({ path }) => path);
  const changed = outputs(spec, code).filter(({ path }) => !before.includes(path));
  expect(changed.map(({ kind }) => kind).join(' ')).toBe(redone);
});

test('the limit on rejected rows, which is 0 by default, leaves the data fit for its baselines', () => {
  const tablesWith = (clean: object) => {
    const spec = pipelineSpecSchema.parse(pipelineSpec(dataset({ clean })));
    return outputsOf({ spec, code: CODE, sourceVersion: '' }, {}).tables;
  };
  const [[byDefault], [strict], [lax]] = [undefined, 0, 10].map((maxRejectedPercent) =>
    tablesWith({ maxRejectedPercent }),
  );
  expect(byDefault).toEqual(strict);
  expect(lax.output.path).not.toBe(strict.output.path);
  expect(lax.content).toBe(strict.content);
});

test.for([
  ['import os, helpers as h', 'deep.py helpers.py'],
  ['def f():\n    from helpers import x', 'deep.py helpers.py'],
  ['import os, \\\n  deep', 'deep.py'],
  ['from . import (\n  other,  # why\n  deep,\n)', 'deep.py'],
  ['text = open("query.sql")', 'query.sql'],
  ['helpers = 1  # not deep', ''],
  ['importlib.import_module(name)', 'deep.py helpers.py query.sql'],
])('a module with %j depends on: %s', ([text, others]) => {
  const code = {
    'main.py': text,
    'helpers.py': 'import deep',
    'deep.py': 'import main',
    'query.sql': '',
  };
  const { 'main.py': main, ...used } = codeUsedBy('main:f', code);
  expect(main).toBe(text);
  expect(Object.keys(used).sort().join(' ')).toBe(others);
});
