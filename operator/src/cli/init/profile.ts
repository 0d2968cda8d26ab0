/** All that choosing a column's type needs to know of its values, in constant memory. */
import { type DateOrder, parseDate, type WrittenDate } from './dates.ts';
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

export type ValueKind = 'number' | 'date' | 'boolean' | 'text';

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
/** MySQL's and PostgreSQL's, SQL Server's, and R's. */
const TOOLS_NULLS = ['\\N', 'NULL', 'NA'];
/** A sign, a currency or grouped digits show a quantity. */
const CODE_LIKE = /^\d+([.,]\d+)?$/;
/** A column with more different numbers than this is searched no further for two that are equal. */
const MOST_SPELLINGS = 5000;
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
  /** Two values such as 250.1 and 250.10, which a number would make one. */
  merged?: [string, string];
  /** Two values such as 250.1 and 251.10, which show that different texts may be one number. */
  unevenZeros?: [string, string];
  /**
   * For each number of decimal places that values need: one such value, and how many it was
   * written with.
   */
  readonly #places = new Map<number, [text: string, written: number]>();
  /** How each number was first written, by its text without the zeros at its end. */
  readonly #spellings = new Map<string, string>();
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
    if (!CODE_LIKE.test(text)) return;
    if (!ambiguous) this.#addPlaces(text, fraction);
    // Beside 1, the value 1,000 is likelier a thousand than another spelling.
    if (!this.merged && !(ambiguous && text.endsWith('000'))) this.#addSpelling(text);
  }

  #addSpelling(text: string): void {
    const shortest = text.endsWith('0') ? text.replace(/([.,]\d*[1-9])0+$|[.,]0+$/, '$1') : text;
    const earlier = this.#spellings.get(shortest);
    if (earlier !== undefined && earlier !== text) this.merged = [earlier, text];
    else if (this.#spellings.size < MOST_SPELLINGS) this.#spellings.set(shortest, text);
  }

  #addPlaces(text: string, fraction: string): void {
    const needed = fraction.replace(/0+$/, '').length;
    const earlier = this.#places.get(needed);
    if (!earlier) this.#places.set(needed, [text, fraction.length]);
    else if (earlier[1] !== fraction.length) this.unevenZeros ??= [earlier[0], text];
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
  readonly notations = new ColumnNotations<DateOrder>();
  hasTime = false;
  shortYear?: string;

  add(text: string, date: WrittenDate): void {
    this.notations.add(text, date.shows, date.ambiguous ?? false);
    this.hasTime ||= date.hasTime;
    if (date.hasShortYear) this.shortYear ??= text;
  }
}

export class ColumnProfile {
  readonly kinds = new Map<ValueKind, Tally>();
  readonly numbers = new NumberProfile();
  readonly dates = new DateProfile();
  isEmpty = true;
  /** A value whose spelling matters. */
  code?: string;
  /** How another tool spells null, which in a column of text stays text. */
  nullText?: string;
  firstLine?: number;
  #isPlainlyText = false;

  add(cell: string | null, line: number, delimiter: string): void {
    this.firstLine ??= line;
    if (cell !== null && TOOLS_NULLS.includes(cell)) this.nullText ??= cell;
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
  get kind(): ValueKind {
    const [first = 'text', second] = this.kinds.keys();
    return second ? 'text' : first;
  }

  #classify(text: string, delimiter: string): ValueKind {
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
