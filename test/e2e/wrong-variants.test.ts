import { test } from 'vitest';
import { expectWrongVariants, studyOf, WRONG_VARIANTS } from '../support/wrong-variants.ts';
import { useNamespace } from './support/cluster.ts';

const cluster = useNamespace();

test('large answers are compared on executors, and nothing leaks', { tags: ['slow'] }, async () => {
  const { queries, files } = WRONG_VARIANTS;
  expectWrongVariants(await cluster.stagewatch('bench', studyOf(queries, {}, files)));
});
