/** Keeps the secrets of a command line out of its report. */
import { type Job, optionWords } from '../../api/job.ts';
import { HIDDEN, secretIn, withoutLogins, withoutSecretWords } from '../../report/secrets.ts';
import { shellQuoted } from '../program.ts';

/** Anything shorter would also match innocent text. */
const SHORTEST_SECRET = 4;

function wordsOf(job: Job): string[] {
  const assignments = Object.entries(job.env).map((pair) => pair.join('='));
  return [...assignments, job.program, ...optionWords(job.options), ...job.application];
}

export function shownLine(job: Job): string {
  return withoutSecretWords(wordsOf(job)).map(shellQuoted).join(' ');
}

/** For what a job has printed, which may repeat its arguments. */
export function hidingSecretsOf(jobs: Job[]): (text: string) => string {
  const secrets = jobs
    .flatMap((job) => wordsOf(job).map((word, at, words) => secretIn(word, words[at - 1]) ?? ''))
    .flatMap((secret) => [secret, secret.split(/[\s&;]/)[0] ?? ''])
    .filter(({ length }) => length >= SHORTEST_SECRET);
  return (text) =>
    secrets.reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), withoutLogins(text));
}
