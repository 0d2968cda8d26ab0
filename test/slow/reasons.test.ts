/** Each planted cause is named first, on real Spark. */
import { expect, test } from 'vitest';
import { stagewatch } from '../support/cli.ts';
import { plantedStudy, PLANTED } from '../support/planted-causes.ts';

test('the planted cause is the first reason', async () => {
  const study = await plantedStudy();
  const { json } = await stagewatch(['bench', study, '--local', `--work-dir=${study}/work`]);
  expect(json.failure).toBeUndefined();
  const first = json.comparisons.map(({ cell, reasons }) => [
    cell.split('/')[0],
    reasons?.[0].kind,
  ]);
  // Only a settled verdict has reasons, so a failure shows the intervals too.
  expect(Object.fromEntries(first), JSON.stringify(json.comparisons)).toEqual(PLANTED);
});
