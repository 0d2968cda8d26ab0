import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ColumnProfile } from '../../../operator/src/cli/init/profile.ts';
import { chooseTypes, type Locale, withDateAdvice } from '../../../operator/src/cli/init/types.ts';

function profileOf(files: string[][], delimiter = ';'): ColumnProfile {
  const profile = new ColumnProfile();
  for (const cells of files) {
    cells.forEach((cell, index) => profile.add(cell, index + 2, delimiter));
    profile.endFile();
  }
  return profile;
}

function typing(cells: string[], given: Locale = {}, delimiter = ';') {
  return chooseTypes([profileOf([cells], delimiter)], given)[0]!;
}

it.each([
  ['int', ['0', '1', 'NA', ' ', '#n/a']],
  ['int', [' -46340 ', '+7', '(5)', '−3']],
  ['long', ['46341']],
  ['long', ['9223372036854775807', '-9223372036854775808']],
  ['long', ['1,234,567', '5', '12,34,567']],
  ['long', ['1 234 567', "1'234"]],
  ['double', ['1.0', '2.5']],
  ['double', ['1,5', '1.234,50', '1.234']],
  ['double', ['.5', '1E5', '1.23457E+11']],
  ['double', ['1e-05']],
  ['double', ['0.30000000000000004', '0.10000000000000001', '1.000000000000000056e-01']],
  ['decimal', ['1234567890123456.78']],
  ['decimal', ['$5.50', '($1,200.00)', '-$3', '$ 4']],
  ['decimal', ['5,50 €', '1.200,00 €']],
  ['boolean', ['TRUE', 'false', 'NULL']],
  ['date', ['2024-02-29', '2024/3/1', '1-Apr-2023', 'Saturday, April 1st, 2023']],
  ['date', ['03/01/2020 12:00:00 AM', '3/13/2020 0:00']],
  ['date', ['01.01.2024', '02.02.2024']],
  ['timestamp', ['2024-01-01', '2024-01-01 00:00:00.000001']],
  ['timestamp', ['2024-01-01T00:00:00+02:00']],
  ['timestamp', ['13/01/2024 12:00 PM']],
  ['timestamp', ['0001-01-01T00:00:00', '9999-12-31T23:59:59']],
])('chooses %s for %j', (type, cells) => {
  expect(typing(cells)).toEqual({ type });
});

it.each([[['250.1', '250.10']], [['1', '1.0']], [['4,10', '7', '4,2', '4,1']], [['4,1', '4,100']]])(
  'keeps %j as text, since a number would merge two',
  (cells) => {
    expect(typing(cells)).toMatchObject({
      type: 'string',
      needsAttention: true,
      remark: expect.stringMatching(/would merge .* set type: double/),
    });
  },
);

it.each([[['10', '100', '1', '10']], [['1', '1,000', '1,000,000']], [['1.50', '1.50', '10.50']]])(
  'merges nothing in %j',
  (cells) => expect(typing(cells).type).not.toBe('string'),
);

it('says that uneven zeros may be those of codes', () => {
  expect(typing(['250.1', '251.10'])).toMatchObject({
    type: 'double',
    needsAttention: true,
    remark: expect.stringContaining('set type: string'),
  });
});

it.each([
  ['ZIP codes', ['90210', '02134']],
  ['phone numbers', ['+14155550100']],
  ['grouped codes', ['555 123 456', '555 987 654']],
  ['addresses', ['192.168.100.200']],
  ['long IDs', ['9223372036854775808']],
  ['IDs with an E', ['1E5', '2E3', '17']],
  ['more digits than any number holds', ['0.12345678901234567890123']],
  ['overflow', ['1.5e999']],
  ['underflow', ['1.5e-999']],
  ['several currencies', ['$5', '5 €']],
  ['both marks', ['1.5', '1,5']],
  ['percentages', ['5%']],
  ['flags', ['Y', 'N']],
  ['true among numbers', ['true', '0']],
  ['impossible dates', ['2023-02-28', '2023-02-29']],
  ['impossible times', ['2023-02-28 13:00 PM']],
  ['nanoseconds', ['2023-02-28 10:00:00.123456789']],
  ['named zones', ['2023-02-28 10:00 CST']],
  ['both orders', ['13/01/2024', '01/13/2024']],
  ['versions', ['1.2.10', '2023.4.1']],
  ['nothing but nulls', ['NA', '']],
])('keeps %s as text', (_, cells) => {
  expect(typing(cells).type).toBe('string');
});

it('names the one value that keeps a column from being numbers', () => {
  const cells = [...Array.from({ length: 5000 }, (_, index) => String(index)), 'unknown'];
  expect(typing(cells)).toMatchObject({
    type: 'string',
    needsAttention: true,
    remark: expect.stringContaining('"unknown" on line 5002 is no number'),
  });
});

it('points out numbers that may be dates, and leaves them numbers', () => {
  expect(withDateAdvice({ type: 'int' }, 'order_date', 45_017)).toMatchObject({
    type: 'int',
    remark: expect.stringContaining('set type: date'),
  });
  expect(withDateAdvice({ type: 'int' }, 'updates', 45_017)).toEqual({ type: 'int' });
});

describe('values with two readings', () => {
  it.each([
    [['01/02/2024'], 'dateOrder', { dateOrder: 'dayFirst' }, 'date'],
    [['4/13/23'], 'dateOrder', { dateOrder: 'monthFirst' }, 'date'],
    [['1,234'], 'decimalMark', { decimalMark: 'comma' }, 'double'],
    [['1,234'], 'decimalMark', { decimalMark: 'point' }, 'int'],
    [['100.234'], 'decimalMark', { decimalMark: 'comma' }, 'long'],
  ] as const)('keeps %j as text until it is given %s', (cells, setting, given, type) => {
    expect(typing([...cells])).toMatchObject({
      type: 'string',
      needsAttention: true,
      remark: expect.stringContaining(setting),
    });
    expect(typing([...cells], given).type).toBe(type);
  });

  it("pins a flag only where the column's own values leave it open", () => {
    const given = { dateOrder: 'dayFirst' } as const;
    expect(typing(['01/02/2024'], given)).toEqual({ type: 'date', dateOrder: 'dayFirst' });
    expect(typing(['01/02/2024', '01/13/2024'], given)).toEqual({ type: 'date' });
  });

  it('follows the hints that preprocess does', () => {
    expect(typing(['$33,887'])).toMatchObject({ type: 'int', decimalMark: 'point' });
    expect(typing(['1.234'], {}, ',')).toMatchObject({ type: 'double', decimalMark: 'point' });
    expect(typing(['1,234'], {}, ',').type).toBe('string');
  });

  it('follows the other columns if they agree, and says so', () => {
    const first = (...columns: string[]) =>
      chooseTypes(
        columns.map((cell) => profileOf([[cell]])),
        {},
      )[0];
    expect(first('01/02/2024', '13/01/2024')).toMatchObject({
      dateOrder: 'dayFirst',
      needsAttention: true,
    });
    expect(first('1.234', '0,5')).toMatchObject({ type: 'int', decimalMark: 'comma' });
    expect(first('01/02/2024', '13/01/2024', '01/13/2024')?.type).toBe('string');
  });

  it('judges each file by itself', () => {
    const of = (...files: string[][]) => chooseTypes([profileOf(files)], {})[0];
    expect(of(['1.5', '1.234'], ['1,5', '1.234'])).toEqual({ type: 'double' });
    expect(of(['13/01/2024'], ['01/02/2024'])).toMatchObject({ dateOrder: 'dayFirst' });
    expect(of(['13/01/2024'], ['01/13/2024'], ['01/02/2024'])?.type).toBe('string');
  });
});

describe('any column', () => {
  const options = { seed: 5, numRuns: 300 };

  it('of digits gets a number type only if that gives each text back', () => {
    const digits = fc.stringMatching(/^-?[0-9]{1,21}$/).filter((text) => text !== '-0');
    fc.assert(
      fc.property(fc.array(digits, { minLength: 1, maxLength: 3 }), (cells) => {
        const survives = cells.every((cell) => String(BigInt.asIntN(64, BigInt(cell))) === cell);
        const { type } = typing(cells);
        expect(type === 'string').toBe(!survives);
        if (type === 'int')
          for (const cell of cells) expect(Number(cell) ** 2).toBeLessThan(2 ** 31);
      }),
      options,
    );
  });

  it('of doubles, as programs print them, is double', () => {
    const double = fc.double({ noNaN: true, noDefaultInfinity: true });
    fc.assert(
      fc.property(fc.array(double), (values) => {
        const cells = values.flatMap((value) => [value.toExponential(), value.toExponential(16)]);
        expect(typing(['0.5', ...cells]).type).toBe('double');
      }),
      options,
    );
  });

  it('of day-first dates is a date exactly when no order has to be guessed', () => {
    const date = fc.date({ min: new Date('1900'), max: new Date('2100'), noInvalidDate: true });
    fc.assert(
      fc.property(fc.array(date, { minLength: 1, maxLength: 3 }), (dates) => {
        const cells = dates.map((day) =>
          day.toISOString().slice(0, 10).split('-').reverse().join('/'),
        );
        const isPlain =
          dates.some((day) => day.getUTCDate() > 12) ||
          dates.every((day) => day.getUTCDate() === day.getUTCMonth() + 1);
        expect(typing(cells).type).toBe(isPlain ? 'date' : 'string');
      }),
      options,
    );
  });
});
