/** A report is made to be passed on, and a spec may hold what belongs in a Secret. */

export const HIDDEN = '(hidden)';
/** What Spark hides on its own pages, and a little more. Shared cases: test/vectors.json. */
export const SECRET_NAME =
  /secret|passw(or)?d|token|credential|(access|account|api|private)[._-]?key/i;
const SETTINGS = ['conf', 'env', 'params'];
const USER_IN_URL = /(:\/\/)[^/\s@]+(?=@)/g;
const QUERY_IN_URL = /(\bhttps?:\/\/[^\s?]*\?)\S+/g;

/** A value may hold settings of its own, as Java's options do, and YAML reads a PIN as a number. */
function isSecret(name: string, value: unknown): boolean {
  const isScalar = typeof value === 'string' || typeof value === 'number';
  return isScalar && SECRET_NAME.test(`${name} ${String(value)}`);
}

export function withoutLogins(text: string): string {
  return text.replace(USER_IN_URL, `$1${HIDDEN}`).replace(QUERY_IN_URL, `$1${HIDDEN}`);
}

/** The part of a word that follows a secret's name, in that word or in the flag before it. */
export function secretIn(word: string, before = ''): string | undefined {
  if (/^-[^=]*$/.test(before) && SECRET_NAME.test(before)) return word;
  const name = SECRET_NAME.exec(word);
  return name ? /[=:](.+)$/s.exec(word.slice(name.index))?.[1] : undefined;
}

/** The words of a command line. */
export function withoutSecretWords(words: string[]): string[] {
  return words.map((word, at) => {
    const secret = secretIn(word, words[at - 1]);
    return withoutLogins(secret ? word.slice(0, -secret.length) + HIDDEN : word);
  });
}

function hidden(value: unknown, key: string, holder: string): unknown {
  if (Array.isArray(value) && key === 'args') return withoutSecretWords(value.map(String));
  if (Array.isArray(value)) return value.map((item) => hidden(item, key, holder));
  if (SETTINGS.includes(holder) && isSecret(key, value)) return HIDDEN;
  if (typeof value === 'string') return withoutLogins(value);
  if (value === null || typeof value !== 'object') return value;
  const { name, value: given } = value as Record<string, unknown>;
  if (key === 'env' && typeof name === 'string' && given !== undefined)
    return { ...value, value: hidden(given, name, key) };
  return Object.fromEntries(
    Object.entries(value).map(([field, item]) => [field, hidden(item, field, key)]),
  );
}

/** Hides settings whose name or value speaks of a secret, and the logins and queries of URLs. */
export function withoutSecrets(spec: object): Record<string, unknown> {
  return hidden(spec, '', '') as Record<string, unknown>;
}
