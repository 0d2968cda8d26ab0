import { expect, test } from 'vitest';
import { differingSettings } from '../../../../operator/src/experiment/analysis/settings.ts';
import { forkOf } from './support/experiment.ts';

function fork(setup: string, spark: string, given: object, defaults: object) {
  const { result, ...rest } = forkOf(setup, 1, []);
  return { ...rest, result: { ...result, versions: { spark }, settings: { given, defaults } } };
}

test('lists what differs, whether it was set or came with a version', () => {
  const ansi = 'spark.sql.ansi.enabled';
  expect(
    differingSettings([
      fork('old', '3.5', { same: '1', own: 'x' }, { [ansi]: 'false', tuned: '8' }),
      fork('new', '4.1', { same: '1', tuned: '8' }, { [ansi]: 'true', tuned: '9', added: 'y' }),
    ]),
  ).toEqual({
    [ansi]: { old: 'false', new: 'true' },
    'spark.version': { old: '3.5', new: '4.1' },
    own: { old: '(hidden)', new: '(not set)' },
  });
});

test('says nothing of one setup', () => {
  expect(differingSettings([fork('only', '4.1', { a: '1' }, { b: '2' })])).toBeUndefined();
});
