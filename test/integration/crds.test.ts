import { join } from 'node:path';
import { loadAll } from 'js-yaml';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { runSpecSchema } from '../../operator/src/api/benchmark-run.ts';
import { pipelineSpecSchema } from '../../operator/src/api/pipeline.ts';
import { type ApiServer, startApiServer } from '../support/api-server.ts';
import { pipelineSpec, resource, runSpec } from '../support/specs.ts';

let server: ApiServer;

beforeAll(async () => {
  server = await startApiServer();
  await server.kubectl(['apply', '-f', 'crds', '-f', 'manifests/operator.yaml']);
  await server.kubectl(['wait', '--for=condition=Established', 'crd', '--all']);
});

afterAll(() => server?.stop());

const SCHEMAS = { Pipeline: pipelineSpecSchema, BenchmarkRun: runSpecSchema };
const [sales] = pipelineSpec().datasets;
const withSource = (source: object) => pipelineSpec({ datasets: [{ ...sales, source }] });

function apply(kind: string, name: string, spec: object, ...flags: string[]) {
  return server.kubectl(
    ['apply', '-f', '-', '-o', 'json', ...flags],
    JSON.stringify(resource(kind, name, spec)),
  );
}

test.for([
  ['Pipeline', pipelineSpec()],
  ['BenchmarkRun', runSpec({ pipelineRef: undefined, pipeline: pipelineSpec() })],
] as const)('the API server fills in the same defaults for a %s as zod', async ([kind, spec]) => {
  const stored = JSON.parse(await apply(kind, 'defaults', spec, '--dry-run=server'));
  expect(stored.spec).toEqual(SCHEMAS[kind].parse(spec));
});

test.for([
  ['Pipeline', 'exactly one of generate', withSource({})],
  [
    'Pipeline',
    'exactly one of generate',
    withSource({ file: 'a', configMap: { name: 'a', key: 'b' } }),
  ],
  [
    'Pipeline',
    'must stay inside the volume',
    withSource({ volume: { claimName: 'a', path: 'x/../../etc' } }),
  ],
  ['Pipeline', 'datasets', pipelineSpec({ datasets: [sales, sales] })],
  ['Pipeline', 'write it like 512Mi or 2Gi', pipelineSpec({ stack: { spark: { memory: '2g' } } })],
  ['Pipeline', 'fromats', pipelineSpec({ fromats: ['csv'] })],
  ['BenchmarkRun', 'exactly one of pipelineRef', runSpec({ pipeline: pipelineSpec() })],
  [
    'BenchmarkRun',
    'at most one of workers',
    runSpec({ matrix: { workers: [1], setup: [{ name: 'a' }] } }),
  ],
  ['BenchmarkRun', 'api', runSpec({ matrix: { api: ['sql', 'sql'] } })],
  ['BenchmarkRun', 'trialTimeout', runSpec({ trialTimeout: '10' })],
] as const)('both refuse a %s, saying: %s', async ([kind, complaint, spec]) => {
  await expect(apply(kind, 'bad', spec, '--dry-run=server')).rejects.toThrow(complaint);
  expect(SCHEMAS[kind].safeParse(spec).error?.message).toContain(complaint);
});

test('datanodes can grow but not shrink', async () => {
  const withDatanodes = (datanodes: number) =>
    apply('Pipeline', 'grows', pipelineSpec({ stack: { hdfs: { datanodes } } }));
  await withDatanodes(2);
  await withDatanodes(3);
  await expect(withDatanodes(2)).rejects.toThrow('can only grow');
});

test("a run's spec is immutable, but for suspend and the time to live", async () => {
  const spec = runSpec({
    pipelineRef: undefined,
    pipeline: pipelineSpec(),
    matrix: { params: { year: [2015, 'all'] } },
  });
  const change = (changes: object) => apply('BenchmarkRun', 'fixed', { ...spec, ...changes });
  await change({});
  await change({ suspend: true, ttlSecondsAfterFinished: 5 });
  await expect(change({ forks: 4 })).rejects.toThrow('forks cannot change');
  await expect(change({ timeout: '1h' })).rejects.toThrow('timeout cannot change');
  await expect(change({ matrix: { params: { year: [2016, 'all'] } } })).rejects.toThrow(
    'matrix cannot change',
  );
  await expect(change({ pipeline: pipelineSpec({ formats: ['csv'] }) })).rejects.toThrow(
    'pipeline cannot change',
  );
});

test.for([
  ['-k', '', ['ConfigMap', 'BenchmarkRun', 'Pipeline']],
  ['-f', 'all-in-one.yaml', ['ConfigMap', 'BenchmarkRun']],
  ['-f', 'benchmark-original.yaml', ['BenchmarkRun']],
] as const)('kubectl apply %s takes the study: %s', async ([flag, file, kinds]) => {
  const output = await server.kubectl([
    'apply',
    flag,
    join('manifests/disk-failures', file),
    '--dry-run=server',
    '-o',
    'yaml',
  ]);
  const [applied] = loadAll(output) as { kind: string; items?: { kind: string }[] }[];
  expect((applied.items ?? [applied]).map(({ kind }) => kind)).toEqual(kinds);
});
