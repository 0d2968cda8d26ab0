/** Chooses the types of a dataset's columns. One is chosen only if it reads every value in full. */
import type { Column } from '../../api/dataset.ts';
import type { DateOrder } from './dates.ts';
import type { Mark } from './numbers.ts';
import { type DateProfile, MAX_STRAYS, type NumberProfile, type ColumnProfile } from './profile.ts';
import { quoted } from './wording.ts';

export interface Locale {
  dateOrder?: DateOrder;
  decimalMark?: Mark;
}

export interface Typing extends Locale {
  type: Column['type'];
  expr?: string;
  /** Why, where the values do not make it plain. */
  remark?: string;
  /** Whether the user may well want it otherwise. */
  needsAttention?: boolean;
}

/** The largest number whose square is an int. Spark's ANSI mode fails on overflow. */
const LARGEST_SAFE_INT = 46_340;

export function chooseTypes(profiles: ColumnProfile[], given: Locale): Typing[] {
  const numbers = profiles.filter(({ kind }) => kind === 'number').map(({ numbers }) => numbers);
  const dates = profiles.filter(({ kind }) => kind === 'date').map(({ dates }) => dates);
  const marks = numbers.flatMap(({ notations, isPatterned }) =>
    isPatterned ? [] : [...notations.shown],
  );
  const orders = dates.flatMap(({ notations, shortYear }) =>
    shortYear ? [] : [...notations.shown],
  );
  return profiles.map((profile) => {
    switch (profile.kind) {
      case 'number':
        return withZerosAdvice(
          numberTyping(profile.numbers, given.decimalMark, marks),
          profile.numbers,
        );
      case 'date':
        return dateTyping(profile.dates, given.dateOrder, orders);
      case 'boolean':
        return { type: 'boolean' };
      case 'text':
        return textTyping(profile);
    }
  });
}

function text(remark: string): Typing {
  return { type: 'string', remark: `text, since ${remark}` };
}

function undecided(remark: string): Typing {
  return { ...text(remark), needsAttention: true };
}

function withZerosAdvice(typing: Typing, { unevenZeros }: NumberProfile): Typing {
  if (!unevenZeros || typing.type === 'string') return typing;
  const advice =
    `it has ${unevenZeros.map(quoted).join(' and ')}, and a number drops the zeros at its end. ` +
    'If they are codes, set type: string';
  return advised(typing, advice);
}

function advised(typing: Typing, advice: string): Typing {
  const remark = [typing.remark, advice].filter(Boolean).join('; ');
  return { ...typing, remark, needsAttention: true };
}

/** Only `\N` is read as null unasked, since other spellings of null may be real text. */
export function withNulls(typing: Typing, name: string, nullText: string | undefined): Typing {
  if (typing.type !== 'string' || nullText === undefined) return typing;
  const isSure = nullText === '\\N';
  const advice = isSure
    ? 'a lone \\N is read as null by expr; other backslashes stay as they are'
    : `${quoted(nullText)} stays text. If it means null, list it under csv.nullValues`;
  return advised({ ...typing, ...(isSure && { expr: `nullif(\`${name}\`, '\\\\N')` }) }, advice);
}

function textTyping({ code, kinds, firstLine }: ColumnProfile): Typing {
  if (code) return text(`a number would not keep ${quoted(code)} as it is`);
  const [first, below, third] = kinds;
  const startsWithText =
    first?.[0] === 'text' && first[1].count === 1 && first[1].line === firstLine;
  if (startsWithText && below && !third)
    return undecided(
      `${quoted(first[1].text)} on line ${first[1].line} is no ${below[0]}. If that line holds ` +
        'units or labels, remove it; or list the text under csv.nullValues and set the type',
    );
  const [most, ...others] = [...kinds].sort(([, a], [, b]) => b.count - a.count);
  const strays = others.reduce((sum, [, { count }]) => sum + count, 0);
  const stray = others[0]?.[1];
  if (!most || !stray || most[0] === 'text' || strays > Math.min(MAX_STRAYS, most[1].count / 4))
    return { type: 'string' };
  const remark = `${quoted(stray.text)} on line ${stray.line} is no ${most[0]}`;
  return /\d/.test(stray.text)
    ? undecided(remark)
    : undecided(`${remark}. If it means null, list it under csv.nullValues and set the type`);
}

function numberTyping(numbers: NumberProfile, given: Mark | undefined, elsewhere: Mark[]): Typing {
  const { notations, currencies } = numbers;
  if (numbers.isPatterned) return text('its values are grouped like codes');
  if (currencies.size > 1) return undecided(`it mixes ${[...currencies].join(' and ')}`);
  if (notations.conflict)
    return undecided(`it has both decimal points and commas, as in ${quoted(notations.conflict)}`);
  if (numbers.merged)
    return undecided(
      `a number would merge ${numbers.merged.map(quoted).join(' and ')}. If they are no codes, set type: double`,
    );
  if (!notations.open) return sizedTyping(numbers, [...notations.shown]);

  const hints: Mark[] = numbers.hintsAtPoint ? ['point'] : [];
  const decimalMark = notations.settle(given, [...elsewhere, ...hints]);
  if (!decimalMark)
    return undecided(
      `${quoted(notations.open)} may have a fraction or thousands. Set type: double, and ` +
        'decimalMark: point or comma; or give init --decimal-mark',
    );
  const typing = sizedTyping(numbers, [decimalMark]);
  if (typing.type === 'string') return typing;
  const remark = `${quoted(notations.open)} is read with a decimal ${decimalMark}`;
  return { ...typing, decimalMark, remark, needsAttention: !given && hints.length === 0 };
}

/** `marks` are those that its ambiguous values may be read with. */
function sizedTyping(numbers: NumberProfile, marks: Mark[]): Typing {
  const { misfits, bareExponent } = numbers;
  if (!numbers.hasFraction && !marks.some((mark) => numbers.separators.has(mark))) {
    if (bareExponent) return text(`${quoted(bareExponent)} may be a code`);
    if (misfits.long) return text(`${quoted(misfits.long)} is too long for a long`);
    return { type: numbers.largest <= LARGEST_SAFE_INT ? 'int' : 'long' };
  }
  if (!misfits.decimal && (misfits.double ?? numbers.currencies.size > 0))
    return { type: 'decimal' };
  return misfits.double
    ? undecided(`a number would round ${quoted(misfits.double)}. Set type: double to allow that`)
    : { type: 'double' };
}

function dateTyping(
  dates: DateProfile,
  given: DateOrder | undefined,
  elsewhere: DateOrder[],
): Typing {
  const { notations, shortYear } = dates;
  const type = dates.hasTime ? 'timestamp' : 'date';
  const advice = `Set type: ${type}, and dateOrder: dayFirst or monthFirst; or give init --date-order`;
  if (notations.conflict)
    return undecided(`it has both days and months first, as in ${quoted(notations.conflict)}`);
  if (shortYear && !given)
    return undecided(
      `${quoted(shortYear)} has no century; as a date it is in 1950 to 2049. ${advice}`,
    );
  if (!notations.open) return { type };

  const dateOrder = notations.settle(given, elsewhere);
  if (!dateOrder)
    return undecided(`${quoted(notations.open)} may have the day or the month first. ${advice}`);
  if (given) return { type, dateOrder };
  const first = dateOrder === 'dayFirst' ? 'day' : 'month';
  const remark = `${quoted(notations.open)} is read with the ${first} first, as other dates show`;
  return { type, dateOrder, remark, needsAttention: true };
}

/** 45017 and 20230401 are dates only by their column's name, which is too little to act on. */
export function withDateAdvice(typing: Typing, name: string, largest: number): Typing {
  const isNumber = ['int', 'long', 'double'].includes(typing.type) && !typing.remark;
  const isNamedSo = /(^|_)(date|datum|DATE)|Dat(e|um)/.test(name);
  if (!isNumber || !isNamedSo || !/^([2-6]\d{4}|(19|20)\d{6})$/.test(String(largest)))
    return typing;
  const type = typing.type === 'double' ? 'timestamp' : 'date';
  return advised(typing, `if numbers such as ${largest} are dates, set type: ${type}`);
}
