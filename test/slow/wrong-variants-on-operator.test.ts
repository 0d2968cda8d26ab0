import { test } from 'vitest';
import { useNamespace } from '../e2e/support/cluster.ts';
import { expectWrongVariants, studyOf, WRONG_VARIANTS } from '../support/wrong-variants.ts';

const cluster = useNamespace();

test('large answers are compared on executors, and nothing leaks', async () => {
  const { queries, files } = WRONG_VARIANTS;
  expectWrongVariants(await cluster.stagewatch('bench', studyOf(queries, {}, files)));
});
