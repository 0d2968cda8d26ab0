/** All that choosing a column's type needs to know of its values, in constant memory. */
import { type Order, parseDate, type WrittenDate } from './dates.ts';
import { ColumnNotations } from './notations.ts';
import {
  fitsDecimal,
  fitsDouble,
  fitsLong,
  isCode,
  type Mark,
  parseNumber,
  type WrittenNumber,
} from './numbers.ts';

export type Kind = 'number' | 'date' | 'boolean' | 'text';

export interface Tally {
  count: number;
  /** The first such value, and where it is. */
  text: string;
  line: number;
}

/** With more text than this, a column is plainly text and needs no further look. */
export const MAX_STRAYS = 100;

const PADDING = /^[ \t\r\n\u00a0]+|[ \t\r\n\u00a0]+$/g;
const NULL = /^(?:|NA|#?N\/A|NULL|\\N)$/i;
const LONGEST_VALUE = 400;
const POINT_CURRENCIES = ['$', 'US$', 'USD', '£', 'GBP', '¥', '₹'];

export class NumberProfile {
  readonly notations = new ColumnNotations<Mark>();
  /** The separators of the ambiguous values. */
  readonly separators = new Set<Mark>();
  readonly currencies = new Set<string>();
  hintsAtPoint = false;
  hasFraction = false;
  largest = 0;
  /** A value that each type cannot hold. */
  readonly misfits: { long?: string; double?: string; decimal?: string } = {};
  /** A value such as 1E5, which is a number only among fractions. */
  bareExponent?: string;
  /** Whether all values are grouped alike, as 555 123 456 and 192.168.100.200 are. */
  isPatterned = true;
  #length?: number;

  add(text: string, number: WrittenNumber, delimiter: string): void {
    const { whole, fraction, exponent, currency, ambiguous } = number;
    this.notations.add(text, number.shows, ambiguous !== undefined);
    if (ambiguous) this.#addAmbiguous(ambiguous, currency, delimiter);
    if (currency) this.currencies.add(currency);
    if (fraction || (exponent && /^[+-]/.test(exponent))) this.hasFraction = true;
    else if (exponent) this.bareExponent ??= text;
    this.largest = Math.max(this.largest, Number(whole));
    this.#addLimits(text, number);
  }

  #addAmbiguous(separator: Mark, currency: string | undefined, delimiter: string): void {
    this.separators.add(separator);
    this.hintsAtPoint ||= currency
      ? separator === 'comma' && POINT_CURRENCIES.includes(currency)
      : separator === 'point' && delimiter === ',';
  }

  #addLimits(text: string, number: WrittenNumber): void {
    if (!fitsLong(number)) this.misfits.long ??= text;
    if (!fitsDouble(number)) this.misfits.double ??= text;
    if (!fitsDecimal(number)) this.misfits.decimal ??= text;
    this.#length ??= text.length;
    this.isPatterned &&=
      number.grouped && /^\d{3}([ .]\d{3}){2,}$/.test(text) && text.length === this.#length;
  }
}

export class DateProfile {
  readonly notations = new ColumnNotations<Order>();
  hasTime = false;
  shortYear?: string;

  add(text: string, date: WrittenDate): void {
    this.notations.add(text, date.shows, date.ambiguous ?? false);
    this.hasTime ||= date.hasTime;
    if (date.hasShortYear) this.shortYear ??= text;
  }
}

export class Profile {
  readonly kinds = new Map<Kind, Tally>();
  readonly numbers = new NumberProfile();
  readonly dates = new DateProfile();
  isEmpty = true;
  /** A value whose spelling matters. */
  code?: string;
  #isPlainlyText = false;

  add(cell: string | null, line: number, delimiter: string): void {
    if (cell === null || this.#isPlainlyText) return;
    const text = cell.length > LONGEST_VALUE ? cell : cell.replace(PADDING, '');
    this.isEmpty &&= text === '';
    if (NULL.test(text)) return;
    const kind = this.#classify(text, delimiter);
    const tally = this.kinds.get(kind) ?? { count: 0, text, line };
    if (tally.count++ === 0) this.kinds.set(kind, tally);
    this.#isPlainlyText = kind === 'text' && (tally.count > MAX_STRAYS || this.code !== undefined);
  }

  endFile(): void {
    this.numbers.notations.endFile();
    this.dates.notations.endFile();
  }

  /** The kind that all its values have. */
  get kind(): Kind {
    const [first = 'text', second] = this.kinds.keys();
    return second ? 'text' : first;
  }

  #classify(text: string, delimiter: string): Kind {
    if (text.length > LONGEST_VALUE) return 'text';
    if (isCode(text)) {
      this.code = text;
      return 'text';
    }
    const number = parseNumber(text);
    if (number) {
      this.numbers.add(text, number, delimiter);
      return 'number';
    }
    const date = parseDate(text);
    if (date) {
      this.dates.add(text, date);
      return 'date';
    }
    // Y and N stay text, since SQL that was written for them compares them as text.
    return /^(true|false)$/i.test(text) ? 'boolean' : 'text';
  }
}
