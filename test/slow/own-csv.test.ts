import { test } from 'vitest';
import { useNamespace } from '../e2e/support/cluster.ts';
import { expectComparison, initOwnStudy } from '../support/own-csv.ts';

const cluster = useNamespace();

test('init and bench compare two queries on a file that no study knows', async () => {
  const { json } = await cluster.stagewatch('bench', await initOwnStudy());
  expectComparison(json);
  console.table(json.comparisons, ['ratio', 'low', 'high', 'verdict']);
});
