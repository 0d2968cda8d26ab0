import { configMap, pipelineSpec, resource } from '../../support/specs.ts';

export const ROWS = 200_000;
const amountOf = (id: number) => id % 7;

/** Worked out here, apart from the stack. */
export const TOTALS = [0, 1, 2].map((shelf) => {
  let total = 0;
  for (let id = shelf; id < ROWS; id += 3) total += amountOf(id);
  return { shelf, total };
});

export const CODE = configMap('code', {
  'make.py': `
def rows(rows, seed):
    yield ["id", "amount"]
    for id in range(rows):
        yield [str(id), str(id % 7)]
`,
  'job.py': `
def totals(spark, tables, params):
    return tables.rdd("sales").map(lambda row: (row[0] % 3, row[1])).reduceByKey(lambda a, b: a + b).sortByKey()
`,
});

export function shop(hdfs: object = {}) {
  const columns = ['id', 'amount'].map((name) => ({ name, type: 'long', required: true }));
  const query = {
    name: 'totals',
    sql: 'SELECT id % 3 AS shelf, sum(amount) AS total FROM sales GROUP BY 1 ORDER BY 1',
    rdd: 'job:totals',
    results: [{ name: 'totals', columns: ['shelf', 'total'], ordered: true }],
  };
  const spec = pipelineSpec({
    datasets: [
      { name: 'sales', source: { generate: { function: 'make:rows', rows: ROWS } }, columns },
    ],
    queries: [query],
    stack: { spark: { workers: 1 }, hdfs: { replication: 1, blockSize: '1Mi', ...hdfs } },
  });
  return resource('Pipeline', 'shop', spec);
}
