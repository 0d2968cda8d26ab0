/** A spark-submit or spark-sql line, split as a shell would split it. No shell ever runs it. */
import { basename } from 'node:path';
import { split } from 'shlex';
import { type Job, optionValue, type SubmitOption } from '../../api/job.ts';
import { redactWords } from '../../api/redaction.ts';
import { messageOf, UsageError } from '../../util/errors.ts';

const ASSIGNMENT = /^([A-Za-z_]\w*)=(.*)$/s;
const PROGRAM = /^spark\d?-(submit|sql)$/;
const SWITCHES = /^(-[vSHh]|--(verbose|supervise|silent|load-spark-defaults|help|version))$/;
const QUOTED = /\\.|'[^']*'|"(?:[^"\\]|\\.)*"/gs;

export function parseCommandLine(line: string, origin: string): Job {
  const words = wordsOf(line, origin);
  const env: Job['env'] = {};
  for (let pair; (pair = ASSIGNMENT.exec(words[0] ?? '')); words.shift())
    env[pair[1] ?? ''] = pair[2] ?? '';
  const program = words.shift() ?? '';
  const kind = PROGRAM.exec(basename(program))?.[1];
  if (!kind) throw new UsageError(`${origin}: must start with spark-submit or spark-sql`);
  const options = takeOptions(words, origin);
  const isSql = kind === 'sql';
  if (isSql && (words.length > 0 || optionValue(options, '-f', '-e') === undefined))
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

function takeOptions(words: string[], origin: string): SubmitOption[] {
  const options: SubmitOption[] = [];
  while (words[0]?.startsWith('-')) {
    const word = words.shift() ?? '';
    const [, flag = word, attached] = /^(--[^=]+)=(.*)$/s.exec(word) ?? [];
    const value = SWITCHES.test(flag) ? undefined : (attached ?? words.shift());
    if (value === undefined && !SWITCHES.test(flag))
      throw new UsageError(`${origin}: ${redactWords([flag]).join('')} needs a value`);
    options.push(value === undefined ? [flag] : [flag, value]);
  }
  return options;
}

/** The files of this machine that it ships or runs. */
export function localFilesOf({ options, application }: Job): string[] {
  const lists = ['--py-files', '--jars', '--files', '--archives'].flatMap(
    (flag) => optionValue(options, flag)?.split(',') ?? [],
  );
  const single = ['-f', '--properties-file'].map((flag) => optionValue(options, flag));
  return [application[0], ...single, ...lists]
    .map((file = '') => file.replace(/#.*/, ''))
    .filter((file) => file !== '' && !/^\w+:|[*?[{]/.test(file));
}
