/** The spellings of numbers that preprocess reads, less those that may be codes. */

export type Mark = 'point' | 'comma';

export interface WrittenNumber {
  /** The digits before and after the decimal mark. An ambiguous number has all of them before. */
  whole: string;
  fraction: string;
  exponent?: string;
  negative: boolean;
  currency?: string;
  grouped: boolean;
  /** The decimal mark that its only reading implies. */
  shows?: Mark;
  /** The separator of a number such as 1,234, which has two readings. */
  ambiguous?: Mark;
}

const CODES =
  'USD|EUR|GBP|JPY|CNY|INR|CHF|CAD|AUD|NZD|HKD|SGD|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|KRW|RUB|TRY';
const SIGN = String.raw`(?:US|R|AU?|CA?|NZ|HK|S|MX|NT)\$|\p{Sc}`;
const WORD = `${CODES}|kr|zł|Kč`;
const GAP = '[ \u00a0\u202f]';
// A word needs its space: CAD123 is likelier a code than an amount.
const BEFORE = new RegExp(`^([-+−(]?)(?:(${SIGN})${GAP}?|(${WORD})${GAP})(.+)$`, 'u');
const AFTER = new RegExp(`^(.*\\d)(?:${GAP}?(${SIGN})|${GAP}(${WORD}))(\\)?)$`, 'u');

const UNGROUPED = /^(\d*)(?:([.,])(\d+))?(?:[eE]([+-]?\d{1,3}))?$/;
const GROUPED = /^([1-9]\d{0,2}([.,'’ \u00a0\u202f\u2009])\d{3}(?:\2\d{3})*)(?:([.,])(\d+))?$/;
const INDIAN = /^([1-9]\d?(,)(?:\d\d,)+\d{3})(?:(\.)(\d+))?$/;
const AMBIGUOUS = /^[1-9]\d{0,2}([.,])\d{3}$/;

const MARKS: Record<string, Mark | undefined> = { '.': 'point', ',': 'comma' };
const OTHER_MARKS: Record<string, Mark | undefined> = { '.': 'comma', ',': 'point' };

export function parseNumber(text: string): WrittenNumber | undefined {
  const { amount, currency } = /^-?[\d.]+$/.test(text) ? { amount: text } : withoutCurrency(text);
  const inBrackets = amount.startsWith('(') && amount.endsWith(')');
  const digits = inBrackets ? amount.slice(1, -1) : amount.replace(/^[-+−]/, '');
  const number = parseDigits(digits);
  if (!number || (currency && (number.exponent ?? !number.whole))) return undefined;
  number.negative = inBrackets || /^[-−]/.test(amount);
  number.currency = currency;
  return number;
}

/** Digits whose spelling a number would lose: 02134, +14155550100. */
export function isCode(text: string): boolean {
  return /^(?:[-+]?0\d+(?:[.,]\d+)?|\+[\d ]{7,})$/.test(text);
}

function withoutCurrency(text: string): { amount: string; currency?: string } {
  const before = BEFORE.exec(text);
  if (before)
    return { amount: `${before[1] ?? ''}${before[4] ?? ''}`, currency: before[2] ?? before[3] };
  const after = AFTER.exec(text);
  if (!after) return { amount: text };
  return { amount: `${after[1] ?? ''}${after[4] ?? ''}`, currency: after[2] ?? after[3] };
}

function parseDigits(text: string): WrittenNumber | undefined {
  const separator = AMBIGUOUS.exec(text)?.[1];
  if (separator) {
    const whole = text.replace(separator, '');
    return { whole, fraction: '', negative: false, grouped: false, ambiguous: MARKS[separator] };
  }
  const plain = UNGROUPED.exec(text);
  if (!plain) return parseGrouped(text);
  const [, whole = '', mark = '', fraction = '', exponent] = plain;
  if (whole === '' && mark !== '.') return undefined;
  return { whole, fraction, exponent, negative: false, grouped: false, shows: MARKS[mark] };
}

function parseGrouped(text: string): WrittenNumber | undefined {
  const found = GROUPED.exec(text) ?? INDIAN.exec(text);
  const [, groups = '', separator = '', mark = '', fraction = ''] = found ?? [];
  if (!found || separator === mark) return undefined;
  const shows = MARKS[mark] ?? OTHER_MARKS[separator];
  const whole = groups.replaceAll(separator, '');
  return { whole, fraction, negative: false, grouped: true, shows };
}

/** Whether a double gives back every digit that was written. */
export function fitsDouble({ whole, fraction, exponent }: WrittenNumber): boolean {
  if (exponent === undefined && whole.length + fraction.length <= 15) return true;
  const digits = (whole + fraction).replace(/^0+/, '');
  if (digits.length > 100) return false;
  const written = digits.replace(/0+$/, '');
  const value = Number(`${whole}.${fraction}e${exponent ?? '0'}`);
  const digitsOf = (text: string): string => text.replace(/\.|e.*/g, '').replace(/0+$/, '');
  // Programs print the shortest digits that identify a double, or a fixed number of them.
  return [undefined, Math.max(0, digits.length - 1)].some(
    (places) => digitsOf(value.toExponential(places)) === written,
  );
}

export function fitsDecimal({ whole, fraction, exponent }: WrittenNumber): boolean {
  const isShort = fraction.length <= 9 || /^0*$/.test(fraction.slice(9));
  return exponent === undefined && whole !== '' && whole.length <= 19 && isShort;
}

export function fitsLong({ whole, negative }: WrittenNumber): boolean {
  return whole.length < 19 || (whole.length === 19 && BigInt(whole) < 2n ** 63n + BigInt(negative));
}
