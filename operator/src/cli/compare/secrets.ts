/** Keeps the secrets of a command line out of its report. */
import { HIDDEN, secretIn, withoutLogins, withoutSecretWords } from '../../report/secrets.ts';
import { shellQuoted } from '../program.ts';
import { type CommandLine, optionWords } from './command-line.ts';

/** Anything shorter would also match innocent text. */
const SHORTEST_SECRET = 4;

function wordsOf(line: CommandLine): string[] {
  const assignments = Object.entries(line.env).map((pair) => pair.join('='));
  return [...assignments, line.program, ...optionWords(line), ...line.application];
}

export function shownLine(line: CommandLine): string {
  return withoutSecretWords(wordsOf(line)).map(shellQuoted).join(' ');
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
