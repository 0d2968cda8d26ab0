/** A report is made to be passed on, and a spec may hold what belongs in a Secret. */

const HIDDEN = '(hidden)';
/** What Spark hides on its own pages, and a little more. The runner has the same three patterns. */
const SECRET_NAME = /secret|passw(or)?d|token|credential|(access|account|api|private)[._-]?key/i;
const SETTINGS = ['conf', 'env', 'params'];
const USER_IN_URL = /(:\/\/)[^/\s@]+(?=@)/g;
const QUERY_IN_URL = /(\bhttps?:\/\/[^\s?]*\?)\S+/g;

function hidden(value: unknown, key: string, holder: string): unknown {
  if (Array.isArray(value)) return value.map((item) => hidden(item, key, holder));
  if (typeof value === 'string') {
    if (SETTINGS.includes(holder) && SECRET_NAME.test(key)) return HIDDEN;
    return value.replace(USER_IN_URL, `$1${HIDDEN}`).replace(QUERY_IN_URL, `$1${HIDDEN}`);
  }
  if (value === null || typeof value !== 'object') return value;
  const { name, value: given } = value as Record<string, unknown>;
  if (key === 'env' && typeof name === 'string' && given !== undefined)
    return { ...value, value: hidden(given, name, key) };
  return Object.fromEntries(
    Object.entries(value).map(([field, item]) => [field, hidden(item, field, key)]),
  );
}

/** Hides settings that are named like secrets, and the logins and queries of URLs. */
export function withoutSecrets(spec: object): Record<string, unknown> {
  return hidden(spec, '', '') as Record<string, unknown>;
}
