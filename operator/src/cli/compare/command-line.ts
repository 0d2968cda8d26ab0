/** A spark-submit or spark-sql line, split as a shell would split it. No shell ever runs it. */
import { basename } from 'node:path';
import { split } from 'shlex';
import { messageOf, UsageError } from '../../util/errors.ts';

export type Option = [flag: string, value?: string];

export interface CommandLine {
  /** The NAME=VALUE words before the program. */
  env: Record<string, string>;
  program: string;
  isSql: boolean;
  options: Option[];
  /** The script or jar, and its arguments. */
  application: string[];
}

const ASSIGNMENT = /^([A-Za-z_]\w*)=(.*)$/s;
const PROGRAM = /^spark\d?-(submit|sql)$/;
const SWITCHES = /^(-[vSHh]|--(verbose|supervise|silent|load-spark-defaults|help|version))$/;
const QUOTED = /\\.|'[^']*'|"(?:[^"\\]|\\.)*"/gs;

export function parseCommandLine(line: string, origin: string): CommandLine {
  const words = wordsOf(line, origin);
  const env: CommandLine['env'] = {};
  for (let pair; (pair = ASSIGNMENT.exec(words[0] ?? '')); words.shift())
    env[pair[1] ?? ''] = pair[2] ?? '';
  const program = words.shift() ?? '';
  const kind = PROGRAM.exec(basename(program))?.[1];
  if (!kind) throw new UsageError(`${origin}: must start with spark-submit or spark-sql`);
  const options = takeOptions(words, origin);
  const isSql = kind === 'sql';
  if (isSql && (words.length > 0 || valueOf({ options }, '-f', '-e') === undefined))
    throw new UsageError(`${origin}: spark-sql needs -f FILE or -e SQL, and takes only options`);
  if (!isSql && words.length === 0) throw new UsageError(`${origin}: names no script or jar`);
  return { env, program, isSql, options, application: words };
}

function wordsOf(line: string, origin: string): string[] {
  const joined = line.replace(QUOTED, (part) => (part === '\\\n' ? '' : part));
  const bare = joined.replace(QUOTED, (part) =>
    part.startsWith('"') ? part.replace(/\\.|[^$`]/gs, '_') : '_',
  );
  const special = /[|&;<>()$`]|(?<=^|[\s=])~/.exec(bare)?.[0];
  if (special) {
    throw new UsageError(
      `${origin}: no shell runs it, so ${special} would have no effect. Let your own shell ` +
        'expand it first, or put it in single quotes if it is plain text',
    );
  }
  try {
    return split(joined);
  } catch (error) {
    throw new UsageError(`${origin}: ${messageOf(error)}`);
  }
}

function takeOptions(words: string[], origin: string): Option[] {
  const options: Option[] = [];
  while (words[0]?.startsWith('-')) {
    const word = words.shift() ?? '';
    const [, flag = word, attached] = /^(--[^=]+)=(.*)$/s.exec(word) ?? [];
    const value = SWITCHES.test(flag) ? undefined : (attached ?? words.shift());
    if (value === undefined && !SWITCHES.test(flag))
      throw new UsageError(`${origin}: ${flag} needs a value`);
    options.push(value === undefined ? [flag] : [flag, value]);
  }
  return options;
}

export function valueOf(
  { options }: Pick<CommandLine, 'options'>,
  ...flags: string[]
): string | undefined {
  return options.findLast(([flag]) => flags.includes(flag))?.[1];
}

export function confOf({ options }: CommandLine): Record<string, string> {
  return Object.fromEntries(
    options.flatMap(([flag, setting = '']) => {
      const [, key, value = ''] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
      return key && ['--conf', '-c'].includes(flag) ? [[key, value]] : [];
    }),
  );
}

export function masterOf(line: CommandLine): string | undefined {
  return valueOf(line, '--master') ?? confOf(line)['spark.master'];
}

export function optionWords({ options }: CommandLine): string[] {
  return options.flat().filter((word) => word !== undefined);
}

/** The files of this machine that it ships or runs. */
export function localFilesOf(line: CommandLine): string[] {
  const lists = ['--py-files', '--jars', '--files', '--archives'].flatMap(
    (flag) => valueOf(line, flag)?.split(',') ?? [],
  );
  return [line.application[0], valueOf(line, '-f'), valueOf(line, '--properties-file'), ...lists]
    .map((file = '') => file.replace(/#.*/, ''))
    .filter((file) => file !== '' && !/^\w+:|[*?[{]/.test(file));
}
