/**
 * What may be shown of a job's words, variables and settings. A secret can have any name and any
 * shape, so this lists what is known to be harmless, and hides the rest.
 */
import sqlSettings from './spark-sql-settings.json' with { type: 'json' };

export const HIDDEN = '(hidden)';

/** Is given each hidden part, and returns what stands in its place. */
export type Hide = (secret: string) => string;

const hidden: Hide = () => HIDDEN;

function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(`^(?:${patterns.map(({ source }) => source).join('|')})$`);
}

/** Under such a name, even a number or a path may be a secret. */
export const SECRET_NAME = new RegExp(
  [
    /secret|(?<!by|com)pass(?!e[dns])|pwd|token|credential|signature/,
    /(access|account|api|private)[._-]?key|(^|(?<!join|sort|partition|primary|merge)[._-])key$/,
    /(^|[._-])(pw|pin|otp|salt|pepper|sig|sas|auth|authorization|cookie)$/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'i',
);

/** Spark or the system defines these, and none is meant for a secret. */
const KNOWN_NAME = anyOf(
  /--(class|master|deploy-mode|queue|packages|exclude-packages|proxy-user)/,
  /spark\.(master|app\.name|serializer|plugins|yarn\.(queue|tags)|jars\.(packages|excludes))/,
  /spark\.(shuffle\.manager|submit\.deployMode|sql\.catalog\.\w+)/,
  /TZ|LANG|LC_[A-Z]+|(OLD)?PWD|USER|LOGNAME|HOSTNAME|PYSPARK_(DRIVER_)?PYTHON/,
);
const KNOWN_NAMES_VALUE = /^[\w.,:/*[\]+ -]*$/;

/** The last word of these names says that the value names or chooses something. */
const CHOICE_NAME =
  /(^|[._-])(name|table|database|db|schema|catalog|columns?|key|mode|format|type|codec|compression|level|strategy|method|engine|impl|variant|step|stage|env|region|country|in|out|input|output|source|target|dir|folder|path|file)$/i;
const CHOICE = /^[\w.,-]{1,64}$/;

const ALWAYS_HARMLESS = /^(|true|false|\{(output|(datasets|params)\.[^{}]+)\})$/i;
const SEGMENT = String.raw`[\p{L}\p{N}_.=*{}#+-]+`;
const PATH = new RegExp(String.raw`^(/${SEGMENT})*/?$`, 'u');
/** A random key may hold slashes too, but it does not begin like this. */
const PATH_ROOT = anyOf(
  /\/([a-z][a-z\d_.-]*|Users|Volumes|Library)|\.\.?|\{[\w.-]+\}/,
  /(file|local|hdfs|viewfs|dbfs):(\/\/)?|(s3[an]?|gs|oss|hdfs|viewfs|webhdfs):\/\/[\w.-]+(:\d+)?/,
  /(abfss?|wasbs?):\/\/[a-z\d-]+@[a-z\d.-]+\.windows\.net/,
);
const HARMLESS_SHAPE = anyOf(
  // Numbers, sizes, durations and versions. A longer number may be a card's or an account's.
  /[+-]?\d{1,10}(\.\d+){0,3}(e-?\d{1,3})?([kKmMgGtT]i?[bB]?|[bB%]|ms|s|min|h|d)?/,
  /\d{4}[-/]\d\d([-/]\d\d([T ][\d:.]+(Z|[+-][\d:]+)?)?)?|\d\d?:\d\d(:\d\d)?/,
  /([a-z][a-z\d_]*\.){2,}[A-Z][A-Za-z\d$]*/,
  /-X(m[snx]|ss)\d+[kmgKMG]?|-XX:([+-]\w+|\w+=[\d.]+[kmgKMG]?)|--add-(opens|exports)=[\w./=-]+/,
  /[a-z][a-z_-]*(\/[a-z\d_.=*-]+)+\/?|[a-z][a-z_-]*\//,
  /[\w./*-]+\.(py|jar|sql|R|ipynb|sh|zip|egg|whl|t?gz|csv|tsv|jsonl?|txt|parquet|orc|avro|xml|ya?ml|conf|properties)(#\w+)?/,
  /parquet|orc|avro|csv|json|text|delta|iceberg|hudi|snappy|gzip|zstd|lz4|append|overwrite/,
  /yes|no|on|off|none|auto|all|old|new|full|incremental|hourly|daily|weekly|monthly/,
  /dev|staging|prod|production|local|localhost|yarn|client|cluster|broadcast|merge|shuffle|UTC/,
);

const FLAG = /^(--[a-z][\w.-]*|-[a-zA-Z])$/;
/** Padded base64 has an = too, so a name must look like one, and a value must follow. */
const ASSIGNMENT = /^([A-Za-z_.:-]+|[a-z\d_.-]+|[\w-]+\.[\w.-]+)=(?!=)(.+)$/s;
const JAVA_OPTIONS = /java[._-]?(tool_)?opt(ion)?s$|^SPARK_\w+_OPTS$/i;

const SCHEME = /^(jdbc:[a-z\d]+:(thin:)?(\/\/)?|[a-z][a-z\d+.-]*:\/\/)/;
/** A password may hold an @, so the host is known only where no other @ follows it. */
const AFTER_SCHEME = /^(?:([^?;&=]*)@)?([\w.-]+(?::\d+)?)(?:([/?;])([^@]*))?$/;

const SQL_SECRETS =
  /(?<=(?:^|;)\s*SET\s+([\w.:-]+)\s*=\s*)([^;\s][^;]*)|(['"])((?:\\.|(?!\3)[^\\])*)\3?|(--|\/\*(?!\+))((?<=-).*?(?=\n|$)|.*?(?=\*\/|$))|\b(\d+)\b/gis;

function isPath(value: string): boolean {
  const ends = [...value.matchAll(/\/|$/g)].slice(0, 4).map(({ index }) => index);
  return ends.some((end) => PATH_ROOT.test(value.slice(0, end)) && PATH.test(value.slice(end)));
}

function hasHarmlessShape(value: string): boolean {
  const isOne = (item: string) => HARMLESS_SHAPE.test(item) || isPath(item);
  return isOne(value) || value.split(/,|:(?=\/[^/])/).every(isOne);
}

/** Keeps the scheme and the host. The path of a web hook is a secret, so only a file's is kept. */
function redactUrl(url: string, hide: Hide): string {
  const [scheme = ''] = SCHEME.exec(url) ?? [];
  const parts = scheme && AFTER_SCHEME.exec(url.slice(scheme.length));
  if (!parts) return scheme + hide(url.slice(scheme.length));
  const [, login, host = '', separator = '', rest = ''] = parts;
  const [, path = '', query = ''] = /^([^?;]*[?;]?)(.*)$/s.exec(separator + rest) ?? [];
  const isPlain = /^\/?[a-z_]*[?;]?$|\.(jar|py|zip|gz|csv|json|parquet)\??$/.test(path);
  const tail = isPlain ? path + (query && hide(query)) : separator + hide(rest);
  return `${scheme}${login ? `${hide(login)}@` : ''}${host}${tail}`;
}

/** The value of a setting, a variable or a flag. A word that stands alone has no name. */
export function redactValue(name: string, value: string, hide = hidden): string {
  const isKnown = KNOWN_NAME.test(name) || sqlSettings.includes(name);
  if (ALWAYS_HARMLESS.test(value) || (isKnown && KNOWN_NAMES_VALUE.test(value))) return value;
  if (SECRET_NAME.test(name)) return hide(value);
  if (hasHarmlessShape(value) || (CHOICE_NAME.test(name) && CHOICE.test(value))) return value;
  if (JAVA_OPTIONS.test(name)) return redactWords(value.split(/\s+/), hide).join(' ');
  return SCHEME.test(value) ? redactUrl(value, hide) : hide(value);
}

/** Words of a command line. A flag names the word after it. */
export function redactWords(words: string[], hide = hidden): string[] {
  return words.map((word, at) => {
    const before = words[at - 1] ?? '';
    const name = /^-[^=]*$/.test(before) ? before : '';
    if (SECRET_NAME.test(name)) return redactValue(name, word, hide);
    if (FLAG.test(word) || hasHarmlessShape(word)) return word;
    if (name === '-e' && /^\s*\w+\s/.test(word)) return redactSql(word, hide);
    const [, key, value = ''] = ASSIGNMENT.exec(word) ?? [];
    return key
      ? `${key}=${redactValue(key.replace(/^-D/, ''), value, hide)}`
      : redactValue(name, word, hide);
  });
}

/** Keeps the statements, and judges each literal, comment and value of a SET. */
function redactSql(sql: string, hide: Hide): string {
  return sql.replace(SQL_SECRETS, (all: string, ...found: (string | undefined)[]) => {
    const [setting, value, quote, literal, opener, comment, number, at] = found;
    if (opener) return opener + hide(comment ?? '');
    const before = /([\w.]+)['"\s=]*$/.exec(sql.slice(0, Number(at)).slice(-200));
    const shown = redactValue(
      setting ?? before?.[1] ?? '',
      value ?? literal ?? number ?? all,
      hide,
    );
    return quote ? quote + shown + quote : shown;
  });
}

export function redactSettings(
  settings: Record<string, string>,
  hide = hidden,
): Record<string, string> {
  return Object.fromEntries(
    Object.entries(settings).map(([name, value]) => [name, redactValue(name, value, hide)]),
  );
}
