/** Every name that a release made public is still there. */
import { join } from 'node:path';
import { test } from 'vitest';
import { z } from 'zod';
import { runRecordSchema } from '../../../operator/src/report/record.ts';
import { MAIN, stagewatch } from '../../support/cli.ts';
import { chartValues, cliFlags, crdFields, fieldsOf } from '../../support/public-names.ts';
import {
  expectNoneGone,
  expectReleasedMembers,
  releasedList,
  releasedPath,
} from '../../support/release.ts';
import { folderWith } from '../../support/study-folder.ts';

test('the CRDs have every field, of the same type', () => {
  expectNoneGone(releasedList('crd-fields.txt'), crdFields('.'));
});

test('the chart takes every value', () => {
  expectNoneGone(releasedList('chart-values.txt'), chartValues('.'));
});

test('the CLI has every command, flag and choice', { timeout: 120_000 }, async () => {
  expectNoneGone(releasedList('cli-flags.txt'), await cliFlags(MAIN));
});

test('a saved run may have every member', () => {
  const schema = z.toJSONSchema(runRecordSchema, { io: 'input' });
  expectNoneGone(releasedList('saved-run-members.txt'), fieldsOf(schema, 'run'));
});

test.for([
  ['validate', () => releasedPath('0.2.0', 'study')],
  ['encrypt', () => join(folderWith({ 'a.csv': 'a\n' }), 'a.csv')],
  ['path', () => 'chart'],
] as const)('%s prints every member', async ([command, argument]) => {
  expectReleasedMembers(command, (await stagewatch([command, argument()])).json);
});
