/** A small study, and what its Jobs report where no kubelet runs them. */
import type { ForkPlan } from '../../../operator/src/api/fork-plan.ts';
import type { Plan } from '../../../operator/src/api/task-plan.ts';
import type { Marker, Markers } from '../../../operator/src/api/report.ts';

export const FORKS = 6;

export const CODE = {
  'make.py': 'def rows(rows, seed):\n    yield ["id", "amount"]\n',
  'job.py': 'def total(spark, tables, params):\n    return tables.rdd("sales")\n',
  'total.sql': 'SELECT sum(amount) AS total FROM sales',
};

export const PIPELINE = {
  code: { configMap: 'code' },
  datasets: [
    {
      name: 'sales',
      source: { generate: { function: 'make:rows', rows: 10 } },
      columns: [{ name: 'id' }, { name: 'amount', type: 'int' }],
    },
  ],
  formats: ['avro', 'parquet'],
  queries: [{ name: 'total', sqlFile: 'total.sql', rdd: 'job:total' }],
  runThrough: 'preprocess',
};

export const RUN = {
  pipelineRef: { name: 'study' },
  matrix: { api: ['rdd', 'sql'], format: ['avro', 'parquet'] },
  forks: FORKS,
};

const version = 1;
const account = {
  read: 10,
  kept: 10,
  duplicates: 0,
  rejected: {},
  rejectedByColumn: {},
  blankLines: 0,
  repeatedHeaders: 0,
};

const MARKERS = {
  generate: { version, kind: 'generated', rows: 10, bytes: 99 },
  ingest: { version, kind: 'raw', files: 1, ...account, warnings: [] },
  preprocess: { version, kind: 'clean', account, schema: '{}', stored: [], warnings: [] },
} satisfies Record<string, Marker>;

/** `stored` stands for HDFS, and gains what the Job publishes. */
export function resultOf(plan: Plan, stored: Markers): object {
  if (plan.stage === 'fork') return forkResult(plan);
  if (plan.stage === 'probe') return { version, markers: stored, others: [], identities: {} };
  if (plan.stage !== 'generate' && plan.stage !== 'ingest' && plan.stage !== 'preprocess')
    return { version, markers: {} };
  const marker = MARKERS[plan.stage];
  const markers = Object.fromEntries(plan.datasets.map(({ output }) => [output, marker]));
  Object.assign(stored, markers);
  return { version, markers };
}

function forkResult({ cells, groups }: ForkPlan): object {
  const repetitions = Math.max(...groups.map((group) => group.repetitions));
  return {
    version,
    applicationId: 'app',
    versions: { spark: '4' },
    verifySeconds: 0,
    cells: cells.map(({ id, check }) => ({
      id,
      outcome: 'Measured',
      warmups: [],
      trials: Array.from({ length: repetitions }, () => 1 + Math.random() / 10),
      answer: check && [{ name: 'total', rows: 1, hash: 'abc', sums: {} }],
    })),
  };
}
