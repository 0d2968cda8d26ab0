import { expect, it } from 'vitest';
import { wrapped } from '../../../operator/src/report/text.ts';

it.each([
  ['after commas', 'api=sql,format=avro,join=auto', ['api=sql,', 'format=avro,', 'join=auto']],
  ['around a number', 'it read 1,234,567 rows', ['it read', '1,234,567 rows']],
  ['inside a long word', 'x'.repeat(20), ['x'.repeat(14), 'x'.repeat(6)]],
  ['after an indent', '  at the line above', ['  at the line', 'above']],
])('wraps %s', (_, text, lines) => {
  expect(wrapped(text, 14)).toEqual(lines);
});
