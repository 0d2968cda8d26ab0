/** A report is made to be passed on, and a spec may hold what belongs in a Secret. */
import { escape, unescape } from 'node:querystring';
import { type Job, optionWords } from '../api/job.ts';
import {
  HIDDEN,
  type Hide,
  redactSettings,
  redactValue,
  redactWords,
  SECRET_NAME,
} from '../api/redaction.ts';

const LOGIN_IN_URL =
  /(:\/\/)(?![a-z\d-]+@[a-z\d.-]+\.windows\.net)([^/\s]+|[^/\s:]+:(?!\d+\/)\S+)(?=@)/g;
const QUERY_IN_URL = /(\bhttps?:\/\/[^\s?]*\?|:\/\/[^\s?]*\?(?=\w+=))[^\s'"]+/g;
/** A password of the job's own code or SQL files, which is in no spec. */
const NAMED_PASSWORD =
  /((?:passw(?:or)?d|pwd|secret(?:[._-]?(?:access[._-]?)?key)?)(?:['"]?\s*=\s*['"]?|['"]?:?\s+['"]))[^\s'"&;,()]+/gi;

/** The server in a refusal of the guard's. Its advice is of no use without that name. */
const REFUSED_SERVER = String.raw`(?<=refused a connection from \S+ to |reach it, pass --allow )[^\s,]+`;

/** Anything shorter would also match innocent text. */
const SHORTEST_SECRET = 4;
/** What follows or precedes the place where a message was cut. */
const CUT_WORD = /(?<![\w+/])[\w+/]{4,}(?=…|\.\.\.)|(?<=^|…|\.\.\.)[\w+/]{4,}/g;
/** The fields of a record whose text identifies something, and so must stay as it is. */
const IDENTIFIERS = ['id', 'cell', 'referenceCell', 'axes', 'answer', 'answers', 'report'];

/** For text of any origin: what its own form shows to be a secret. */
export function withoutLogins(text: string): string {
  return [LOGIN_IN_URL, QUERY_IN_URL, NAMED_PASSWORD].reduce(
    (rest, pattern) => rest.replace(pattern, `$1${HIDDEN}`),
    text,
  );
}

export function redactJob({ env, program, options, application }: Job, hide: Hide): string[] {
  const [script, ...args] = application;
  return [
    ...Object.entries(redactSettings(env, hide)).map((pair) => pair.join('=')),
    program,
    ...options.flatMap((option) => redactWords(optionWords([option]), hide)),
    ...(script === undefined ? [] : [redactValue('file', script, hide)]),
    ...redactWords(args, hide),
  ];
}

/** Hides what is not known to be harmless in specs, and then the same in what their jobs print. */
export class Redactor {
  /** The specs, in the order given. */
  readonly specs: (Record<string, unknown> | undefined)[];
  readonly #secrets = new Set<string>();
  /** Text that is shown anyway, such as an output's path, and that a hidden word must not cut up. */
  readonly #shown = new Set([HIDDEN]);
  readonly #specsText: string;
  readonly #pattern: RegExp;

  constructor(
    specs: (object | undefined)[],
    { env = {}, workFolder }: { env?: NodeJS.ProcessEnv; workFolder?: string } = {},
  ) {
    this.#specsText = JSON.stringify(specs);
    this.specs = specs.map((spec) => this.#redact(spec, []) as Record<string, unknown> | undefined);
    for (const [name, value = ''] of Object.entries(env)) this.#noteInherited(name, value);
    const texts = [...this.#secrets, ...this.#shown].sort((a, b) => b.length - a.length);
    // A message must give the whole path of a log.
    const ourFile = workFolder ? String.raw`${patternOf(workFolder)}[\w./-]*` : '(?!)';
    const kept = `(${ourFile}|${REFUSED_SERVER})`;
    this.#pattern = new RegExp([kept, ...texts.map(patternOf)].join('|'), 'g');
  }

  scrub(text: string): string {
    const secrets = [...this.#secrets];
    return withoutLogins(text)
      .replace(
        this.#pattern,
        (found, kept?: string) => kept ?? (this.#shown.has(found) ? found : HIDDEN),
      )
      .replace(CUT_WORD, (part) => (secrets.some((each) => isEndOf(each, part)) ? HIDDEN : part));
  }

  /** Scrubs each message, plan and name of an operator. Single words are Stagewatch's own. */
  scrubFindings<T>(findings: T): T {
    const walk = (value: unknown, key: string): unknown => {
      if (IDENTIFIERS.includes(key)) return value;
      if (typeof value === 'string')
        return /[\s(]/.test(value) || ['message', 'logTail'].includes(key)
          ? this.scrub(value)
          : value;
      if (key === 'given') return redactSettings(value as Record<string, string>);
      return mapChildren(value, key, walk);
    };
    return walk(findings, '') as T;
  }

  readonly #hide: Hide = (secret) => {
    for (const part of partsOf(secret)) this.#secrets.add(part);
    return HIDDEN;
  };

  /** Most variables of a shell hold common words, which would make every message unreadable. */
  #noteInherited(name: string, value: string): void {
    redactValue(name, value, (secret) => {
      const isRandom = (part: string) => part.length >= 8 && /\d\D|\D\d|[a-z][A-Z]/.test(part);
      for (const part of partsOf(secret))
        if (isRandom(part) || (part === value && SECRET_NAME.test(name))) this.#secrets.add(part);
      return HIDDEN;
    });
  }

  #notePaths(words: string[]): string[] {
    for (const word of words) if (/^[\w-]*[./][\w./-]+$/.test(word)) this.#shown.add(word);
    return words;
  }

  /** `keys` lead to the value, the nearest first. */
  #redact(value: unknown, keys: string[]): unknown {
    const [key = ''] = keys;
    if (key === 'job' && isJobForm(value)) return this.#notePaths(redactJob(value, this.#hide));
    if (key === 'args' && Array.isArray(value))
      return this.#notePaths(redactWords(value.map(String), this.#hide));
    if (typeof value === 'string' || typeof value === 'number')
      return this.#redactScalar(value, keys);
    const { name, value: given } = (value ?? {}) as Record<string, unknown>;
    if (key === 'env' && typeof name === 'string' && given !== undefined)
      return { ...(value as object), value: this.#redact(given, [name, key]) };
    return mapChildren(value, key, (child, field) =>
      this.#redact(child, Array.isArray(value) ? keys : [field, ...keys]),
    );
  }

  #redactScalar(value: string | number, keys: string[]): string | number {
    const [key = '', holder = ''] = keys;
    const text = String(value);
    const isSetting = ['conf', 'env', 'params'].includes(holder);
    const shown = withoutLogins(isSetting ? this.#redactSetting(text, keys) : text);
    if (['uri', 'variant', 'name'].includes(key) && shown) this.#shown.add(shown);
    return shown === text ? value : shown;
  }

  /** A varied value is in the names of cells, and a query's parameter is a part of its SQL. */
  #redactSetting(value: string, [name = '', holder, owner]: string[]): string {
    const isOfQuery = holder === 'params' && !this.#specsText.includes(`{params.${name}}`);
    const seemsSecret = SECRET_NAME.test(name) || /:\/\/|^jdbc:/.test(value);
    if (owner !== 'matrix' && (seemsSecret || !isOfQuery))
      return redactValue(name, value, this.#hide);
    if (value) this.#shown.add(value);
    return seemsSecret ? redactValue(name, value) : value;
  }
}

function isJobForm(value: unknown): value is Job {
  return Array.isArray((value as Partial<Job> | undefined)?.options);
}

/** The items of a list have the list's key. */
function mapChildren(
  value: unknown,
  key: string,
  change: (child: unknown, key: string) => unknown,
): unknown {
  if (Array.isArray(value)) return value.map((item) => change(item, key));
  if (value === null || typeof value !== 'object') return value;
  return Object.fromEntries(
    Object.entries(value).map(([field, child]) => [field, change(child, field)]),
  );
}

/** A job may print only a part, such as a URL's password, and may decode or escape it first. */
function partsOf(secret: string): string[] {
  const fields = secret.split(/[\s&;?,]+/).map((field) => field.replace(/^[\w.-]+=(?=[^=])/, ''));
  const values = [...fields, ...fields.map((field) => field.replace(/^[^:/]*[:/]/, ''))];
  const forms = [secret, ...values].flatMap((text) => [text, unescape(text), escape(text)]);
  const words = values.flatMap((text) => unescape(text).split(/[^\p{L}\p{N}_-]+/u));
  return [...forms, ...words].filter(
    (part) =>
      part.length >= SHORTEST_SECRET &&
      (part === secret || /\d/.test(part) || redactValue('', part) !== part),
  );
}

/** A word or a number matches only as a whole, so that `port` spares `report`. */
function patternOf(text: string): string {
  const escaped = text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  if (/^\d+$/.test(text)) return String.raw`(?<!\d)${escaped}(?!\d)`;
  return /^[a-z]+$/i.test(text) ? `(?<![a-zA-Z])${escaped}(?![a-zA-Z])` : escaped;
}

function isEndOf(secret: string, part: string): boolean {
  return secret !== part && (secret.startsWith(part) || secret.endsWith(part));
}
