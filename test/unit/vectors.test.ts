/** The TypeScript side of the rules that the runner has too. */
import { describe, expect, it } from 'vitest';
import { parseDate } from '../../operator/src/cli/init/dates.ts';
import { fitsDouble, parseNumber } from '../../operator/src/cli/init/numbers.ts';
import vectors from '../vectors.json' with { type: 'json' };

function numberOf(text: string, decimalMark: string): number | null {
  const number = parseNumber(text);
  if (!number || !fitsDouble(number) || (number.shows ?? decimalMark) !== decimalMark) return null;
  const { negative, whole, fraction, ambiguous, exponent = '0' } = number;
  const scale = ambiguous === decimalMark ? '-3' : exponent;
  return Number(`${negative ? '-' : ''}${whole}.${fraction}e${scale}`);
}

describe.each(vectors.numbers)('$value with a decimal $decimalMark', (group) => {
  it.each([...group.texts, ...(group.uninferred ?? [])])('from %j', (text) => {
    const expected = group.texts.includes(text) ? group.value : null;
    expect(numberOf(text, group.decimalMark)).toBe(expected);
  });
});

describe.each(vectors.dates)('the $type $value, $dateOrder', (group) => {
  const texts: string[] = group.texts;
  it.each([...texts, ...(group.uninferred ?? [])])('from %j', (text) => {
    const date = parseDate(text);
    const isRead = date !== undefined && (date.shows ?? group.dateOrder) === group.dateOrder;
    expect(isRead).toBe(group.value !== null && texts.includes(text));
    if (isRead && group.type === 'timestamp')
      expect(date.hasTime).toBe(!group.value?.endsWith('T00:00:00'));
  });
});

describe.each([
  ['number', parseNumber],
  ['date', parseDate],
] as const)('the notation of a %s', (family, parse) => {
  it.each(Object.entries(vectors.notations[family]))('is %s in %j', (notation, texts) => {
    const shown = texts.map((text) => {
      const written = parse(text);
      return written?.shows ?? (written?.ambiguous ? 'either' : 'nothing');
    });
    expect(shown).toEqual(texts.map(() => notation));
  });
});
