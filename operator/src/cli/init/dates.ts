/** The spellings of dates that preprocess reads, less those that may be numbers or versions. */

export type DateOrder = 'dayFirst' | 'monthFirst';

export interface WrittenDate {
  /** It has a zone, or a time other than midnight. */
  hasTime: boolean;
  hasShortYear: boolean;
  /** The order that its only reading implies. */
  shows?: DateOrder;
  ambiguous?: boolean;
}

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );
const WEEKDAY = '(?:(?:mon|tues|wednes|thurs|fri|satur|sun)day|mon|tue|wed|thu|fri|sat|sun), ';
const YEAR = String.raw`(?<year>\d{4}|\d\d)`;
const DAY = String.raw`(?<day>\d\d?)`;
const NAME = '(?<name>[a-z]{3,9})';

const TIME = String.raw`(?:(?:T|,? )(?<hour>\d\d?):(?<rest>[0-5]\d(?::[0-5]\d(?:\.\d{1,6}0*)?)?)(?: ?(?<half>[ap]m))?`;
const ZONE = String.raw`(?<zone>Z| (?:UTC|GMT)|(?: ?| GMT)[+-](?:0\d|1[0-4])(?::?[0-5]\d)?)?)?`;

const FORMS = [
  String.raw`(?<year>\d{4})([-/])(?<month>\d\d?)\2${DAY}`,
  String.raw`(?<year>\d{4})\.(?<month>\d\d)\.(?<day>\d\d)`,
  String.raw`(?<first>\d\d?)([-/.])(?<second>\d\d?)\2${YEAR}`,
  String.raw`(?<year>\d{4})-${NAME}-${DAY}`,
  String.raw`(?:${WEEKDAY})?${DAY}([- ])${NAME}\2${YEAR}`,
  String.raw`(?:${WEEKDAY})?${NAME} ${DAY}(?:st|nd|rd|th)?, (?<year>\d{4})`,
].map((form) => new RegExp(`^${form}${TIME}${ZONE}$`, 'i'));

const ISO_8601 = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d(:?\d\d)?)?)?$/;

type Parts = Partial<Record<string, string>>;

export function parseDate(text: string): WrittenDate | undefined {
  for (const form of FORMS) {
    const parts: Parts | undefined = form.exec(text)?.groups;
    if (parts) return Number(parts.year) >= firstYearOf(text, parts) ? dateOf(parts) : undefined;
  }
  return undefined;
}

/** Preprocess takes a year before 1000, such as .NET's least date, only in ISO 8601. */
function firstYearOf(text: string, { year = '' }: Parts): number {
  if (year.length === 2) return 0;
  return ISO_8601.test(text) ? 1 : 1000;
}

function dateOf(parts: Parts): WrittenDate | undefined {
  const hasShortYear = parts.year?.length === 2;
  const year = Number(parts.year) + (hasShortYear ? 2000 : 0);
  const hasTime = timeOf(parts);
  if (hasTime === undefined) return undefined;
  if (parts.first === undefined) {
    const month = parts.name === undefined ? Number(parts.month) : monthOf(parts.name);
    return exists(year, month, Number(parts.day)) ? { hasTime, hasShortYear } : undefined;
  }
  const [first, second] = [Number(parts.first), Number(parts.second)];
  const [dayFirst, monthFirst] = [exists(year, second, first), exists(year, first, second)];
  if (dayFirst && monthFirst) return { hasTime, hasShortYear, ambiguous: first !== second };
  if (!dayFirst && !monthFirst) return undefined;
  return { hasTime, hasShortYear, shows: dayFirst ? 'dayFirst' : 'monthFirst' };
}

/** Whether there is more than a day to keep; undefined if the hour is impossible. */
function timeOf({ hour, rest = '', half, zone }: Parts): boolean | undefined {
  if (hour === undefined) return false;
  const hours = Number(hour);
  if (half ? hours < 1 || hours > 12 : hours > 23) return undefined;
  const isFirstHour = half ? hours === 12 && half.toLowerCase() === 'am' : hours === 0;
  return !isFirstHour || /[1-9]/.test(rest) || zone !== undefined;
}

function monthOf(name: string): number {
  const lower = name.toLowerCase();
  return 1 + MONTHS.findIndex((month) => month === lower || month.slice(0, 3) === lower);
}

function exists(year: number, month: number, day: number): boolean {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = [31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0;
  return day >= 1 && day <= days;
}
