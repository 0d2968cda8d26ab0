import { basename } from 'node:path';

/** What the user typed to get here. kubectl finds a plugin by its file's name. */
export const PROGRAM = basename(process.argv[1] ?? '').startsWith('kubectl-')
  ? 'kubectl stagewatch'
  : 'stagewatch';

/** For a command that we suggest, and that the user may paste into a shell. */
export function shellQuoted(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

const GLOBAL_FLAG = /^(?:-[no](.*)|--(?:namespace|context|kubeconfig|output)(=.*)?)$/s;

/** As in kubectl, the flags that most commands share may come before the command. */
export function commandFirst(words: string[], flags: string[] = []): string[] {
  const [first, ...rest] = words;
  const flag = GLOBAL_FLAG.exec(first ?? '');
  if (!flag) return first === undefined ? [] : [first, ...flags, ...rest];
  const length = (flag[1] ?? flag[2]) ? 1 : 2;
  return commandFirst(words.slice(length), [...flags, ...words.slice(0, length)]);
}
