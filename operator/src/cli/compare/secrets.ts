/** Keeps the secrets of a command line out of its report. */
import { HIDDEN, SECRET_NAME, withoutLogins } from '../../report/secrets.ts';
import { shellQuoted } from '../program.ts';
import { type CommandLine, optionWords } from './command-line.ts';

/** Anything shorter would also match innocent text. */
const SHORTEST_SECRET = 4;

function wordsOf(line: CommandLine): string[] {
  const assignments = Object.entries(line.env).map((pair) => pair.join('='));
  return [...assignments, line.program, ...optionWords(line), ...line.application];
}

/** The part of a word that follows a secret's name, in that word or in the flag before it. */
function secretIn(word: string, before = ''): string | undefined {
  if (/^-[^=]*$/.test(before) && SECRET_NAME.test(before)) return word;
  const name = SECRET_NAME.exec(word);
  return name ? /[=:](.+)$/s.exec(word.slice(name.index))?.[1] : undefined;
}

export function shownLine(line: CommandLine): string {
  return wordsOf(line)
    .map((word, at, words) => {
      const secret = secretIn(word, words[at - 1]);
      return shellQuoted(withoutLogins(secret ? word.slice(0, -secret.length) + HIDDEN : word));
    })
    .join(' ');
}

/** For what a job has printed, which may repeat its arguments. */
export function hidingSecretsOf(lines: CommandLine[]): (text: string) => string {
  const secrets = lines
    .flatMap((line) => wordsOf(line).map((word, at, words) => secretIn(word, words[at - 1]) ?? ''))
    .flatMap((secret) => [secret, secret.split(/[\s&;]/)[0] ?? ''])
    .filter(({ length }) => length >= SHORTEST_SECRET);
  return (text) =>
    secrets.reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), withoutLogins(text));
}
