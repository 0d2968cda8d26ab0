/** Command lines as a report shows them. */
import { HIDDEN } from '../../api/redaction.ts';
import { redactJob } from '../../report/secrets.ts';
import { shellQuoted } from '../program.ts';
import type { Line } from './lines.ts';

/** A hidden value that some line lacks gets a number, so that a reader sees where they differ. */
export function shownLines(lines: Line[]): Record<string, string> {
  const secrets = lines.map(({ job }) => {
    const own: string[] = [];
    redactJob(job, (secret) => String(own.push(secret)));
    return own;
  });
  const differing = [...new Set(secrets.flat())].filter((secret) =>
    secrets.some((own) => !own.includes(secret)),
  );
  const hide = (secret: string) =>
    differing.includes(secret) ? `(hidden ${differing.indexOf(secret) + 1})` : HIDDEN;
  return Object.fromEntries(
    lines.map(({ name, job }) => [name, redactJob(job, hide).map(shellQuoted).join(' ')]),
  );
}
