/** The command lines to compare, checked before anything runs. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { label } from '../../api/fields.ts';
import { confIn, type Job, masterOf, optionValue } from '../../api/job.ts';
import { redactValue } from '../../api/redaction.ts';
import { hadoopFolderOf } from '../../local/launchers.ts';
import { UsageError } from '../../util/errors.ts';
import type { Revision } from '../study/git-ref.ts';
import { localFilesOf, parseCommandLine } from './command-line.ts';

export interface Line {
  name: string;
  job: Job;
  /** Its working folder. */
  folder: string;
}

const MAX_LINES = 16;

export function parseLines(lines: string[], given: string[] = []): Line[] {
  if (lines.length > MAX_LINES) throw new UsageError(`give at most ${MAX_LINES} command lines`);
  const names = given.length > 0 ? given : lines.map((_, at) => String.fromCharCode(97 + at));
  if (names.length !== lines.length || new Set(names).size !== names.length)
    throw new UsageError('--name: give each command line a name of its own');
  const unfit = names.find((name) => !label.safeParse(name).success);
  if (unfit !== undefined) throw new UsageError(`--name ${unfit}: use letters, digits, - and _`);
  return names.map((name, at) => {
    const job = parseCommandLine(lines[at] ?? '', `command line ${name}`);
    const missing = localFilesOf(job).find((file) => !existsSync(file));
    if (missing)
      throw new UsageError(`command line ${name}: there is no file ${shownFile(missing)}`);
    return { name, job, folder: process.cwd() };
  });
}

/** A secret with a space in it and no quotes around it leaves its end where the script belongs. */
function shownFile(file: string): string {
  return redactValue(/\.[a-z]+$/.test(file) ? 'file' : '', file);
}

/** The same line in the repository as it was, and then as it is. */
export function sidesOf(line: Line, ref: string, { folder, roots }: Revision): Line[] {
  const moved = (word: string) => word.replaceAll(`${roots[0]}/`, () => `${roots[1]}/`);
  const { options, application } = line.job;
  const job: Job = {
    ...line.job,
    options: options.map(([flag, value]) => (value === undefined ? [flag] : [flag, moved(value)])),
    application: application.map(moved),
    checkout: { original: roots[0], copy: roots[1] },
  };
  const own = localFilesOf(job).map((file) => ({ file, path: resolve(folder, file) }));
  const inside = own.filter(({ path }) => path.startsWith(`${roots[1]}/`));
  const absent = inside.find(({ path }) => !existsSync(path))?.file.replace(roots[1], roots[0]);
  if (absent ?? inside.length === 0) {
    throw new UsageError(
      `--against-ref: ${ref} lacks ${absent ?? "the job's files"}, so both sides would run the ` +
        'same code. Build that for each revision, and compare two command lines',
    );
  }
  return [
    { name: 'reference', job, folder },
    { ...line, name: 'candidate' },
  ];
}

/** A Spark Connect server would do the work, and its writes, with no guard at all. */
export function refuseConnect(lines: Line[], inherited: NodeJS.ProcessEnv): void {
  const remote = lines.find(
    ({ job: { options, env } }) =>
      optionValue(options, '--remote') ??
      confIn(options)['spark.remote'] ??
      { ...inherited, ...env }.SPARK_REMOTE,
  );
  if (remote)
    throw new UsageError(
      `command line ${remote.name}: a Spark Connect server cannot be guarded. Remove --remote, ` +
        'spark.remote or SPARK_REMOTE. To let its writes really happen, pass --unguarded and ' +
        'name the server with --allow',
    );
}

/** Only on these masters does the guard reach the executors. */
export function checkMasters(lines: Line[], scratch: string | undefined): void {
  for (const { name, job } of lines) {
    const master = masterOf(job) ?? 'local';
    if (!/^(yarn|local(\[.*])?)$/.test(master))
      throw new UsageError(
        `command line ${name}: --as-typed runs on YARN or locally, not on ${redactValue('--master', master)}`,
      );
    if (master === 'yarn' && !(hadoopFolderOf(job) ?? scratch))
      throw new UsageError(
        'set HADOOP_CONF_DIR, so that Stagewatch finds YARN and its file system',
      );
  }
}
