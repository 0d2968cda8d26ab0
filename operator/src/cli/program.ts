import { basename } from 'node:path';

/** What the user typed to get here. kubectl finds a plugin by its file's name. */
export const PROGRAM = basename(process.argv[1] ?? '').startsWith('kubectl-')
  ? 'kubectl stagewatch'
  : 'stagewatch';

/** For a command that we suggest, and that the user may paste into a shell. */
export function shellQuoted(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`;
}
