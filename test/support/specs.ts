import { API_VERSION } from '../../operator/src/kube/group.ts';

export const CHART = 'charts/stagewatch';

export const CODE = {
  'make.py': 'def rows(rows, seed):\n    yield ["id", "amount"]\n',
  'job.py': 'def total(spark, tables, params):\n    return tables.rdd("sales")\n',
  'total.sql': 'SELECT sum(amount) AS total FROM sales',
};

/** The smallest Pipeline that has every stage. */
export function pipelineSpec(changes: object = {}) {
  return {
    code: { configMap: 'code' },
    datasets: [
      {
        name: 'sales',
        source: { generate: { function: 'make:rows', rows: 10 } },
        columns: [
          { name: 'id', required: true },
          { name: 'amount', type: 'int' },
        ],
      },
    ],
    formats: ['avro', 'parquet'],
    queries: [{ name: 'total', sqlFile: 'total.sql', rdd: 'job:total' }],
    ...changes,
  };
}

const COUNTS = { forks: 3, warmups: 2, repetitions: 3 };

export function runSpec(changes: object = {}) {
  return { pipelineRef: { name: 'shop' }, matrix: { api: ['rdd', 'sql'] }, ...COUNTS, ...changes };
}

/** A run of one fork that makes its own Pipeline. */
export function inlineRun(name: string, changes: object = {}, pipelineChanges: object = {}) {
  const pipeline = pipelineSpec({ runThrough: 'preprocess', ...pipelineChanges });
  return resource(
    'BenchmarkRun',
    name,
    runSpec({ pipelineRef: undefined, pipeline, forks: 1, ...changes }),
  );
}

export function resource(kind: string, name: string, spec: object) {
  return { apiVersion: API_VERSION, kind, metadata: { name }, spec };
}

export function configMap(name: string, data: Record<string, string>) {
  return { apiVersion: 'v1', kind: 'ConfigMap', metadata: { name }, data };
}
