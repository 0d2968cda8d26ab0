import { expect, test } from 'vitest';
import { pipelineSpecSchema } from '../../../operator/src/api/pipeline.ts';
import { outputsOf } from '../../../operator/src/dataflow/outputs.ts';
import { PLANNERS } from '../../../operator/src/dataflow/plans.ts';
import { CODE, pipelineSpec } from '../../support/specs.ts';

const [sales] = pipelineSpec().datasets;
const volume = { volume: { claimName: 'data', path: '.' } };
const http = { http: { url: 'https://example.com/a.csv' } };
const decrypt = { secretRef: { name: 'data', key: 'key' } };

function planning(dataset: object, engine: string) {
  const spec = pipelineSpecSchema.parse(
    pipelineSpec({ datasets: [{ ...sales, ...dataset }], ingest: { engine } }),
  );
  const inputs = { spec, code: CODE, sourceVersion: '' };
  const outputs = outputsOf(inputs, { sales: 'v1' });
  const environment = { nifi: 'http://nifi', spark: () => ({}) };
  return {
    inputs,
    outputs,
    environment,
    markers: {},
    pinned: [],
    probe: { markers: {}, others: [] },
  };
}

test.for([
  ['a volume, for NiFi,', { source: volume }, 'nifi', 'read in place'],
  ['a volume, for Spark,', { source: volume }, 'spark', 'fetched and removed'],
  ['a generator, for Spark,', {}, 'spark', 'read in place'],
  ['a download', { source: http }, 'nifi', 'fetched and kept'],
  ['an encrypted download', { source: http, decrypt }, 'nifi', 'fetched and removed'],
  ['an encrypted volume', { source: volume, decrypt }, 'nifi', 'fetched and removed'],
] as const)('%s under %j and %s is %s', ([, dataset, engine, expected]) => {
  const before = planning(dataset, engine);
  const fetched = PLANNERS.fetch(before)?.datasets[0].output;
  const [{ files, folder = files.folder, output }] = PLANNERS.ingest(before).datasets;
  expect(folder === fetched).toBe(expected !== 'read in place');

  const after = { ...before, markers: { [output]: {}, ...(fetched && { [fetched]: {} }) } };
  expect(PLANNERS.sweep(after)?.remove).toEqual(
    expected.endsWith('removed') ? [fetched] : undefined,
  );
  expect(PLANNERS.fetch({ ...before, markers: { [output]: {} } })).toBeUndefined();
});

test('a URL may not hold a password', () => {
  const source = { http: { url: 'https://me:secret@example.com/a.csv' } };
  expect(() => planning({ source }, 'nifi')).toThrow('with no password');
});
