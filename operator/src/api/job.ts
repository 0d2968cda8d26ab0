/** A job, whether it came as a command line or as a query's `submit`. */
import { FILE_LISTS, type Submit } from './submit.ts';

export type SubmitOption = [flag: string, value?: string];
export type Conf = Record<string, string>;

export interface Job {
  /** The NAME=VALUE words before the program. */
  env: Record<string, string>;
  program: string;
  isSql: boolean;
  /** In their order, with those that Stagewatch does not know. */
  options: SubmitOption[];
  /** The script or jar, and its arguments. */
  application: string[];
  /** A command line runs in its own working folder. A study's job gets a fresh one in each trial. */
  folder?: string;
  /** Under --against-ref, the copy of the repository that it runs in, and the user's own. */
  checkout?: { copy: string; original: string };
  /** The digest of uploaded files that go into that fresh folder. */
  upload?: string;
}

/** The setting behind each list of a `submit`. */
export const LIST_SETTINGS = {
  jars: 'spark.jars',
  packages: 'spark.jars.packages',
  pyFiles: 'spark.submit.pyFiles',
  files: 'spark.files',
  archives: 'spark.archives',
} as const;

export function jobOfSubmit(submit: Submit): Job {
  const { application, mainClass, args = [], env = {}, upload } = submit;
  const conf = { ...submit.conf };
  for (const field of [...FILE_LISTS, 'packages'] as const) {
    const key = LIST_SETTINGS[field];
    if (submit[field]?.length) conf[key] = [conf[key], ...submit[field]].filter(Boolean).join(',');
  }
  const isSql = application.endsWith('.sql');
  const classOptions: SubmitOption[] = mainClass ? [['--class', mainClass]] : [];
  return {
    env,
    program: isSql ? 'spark-sql' : 'spark-submit',
    isSql,
    options: [...classOptions, ...confOptions(conf)],
    application: [...(isSql ? ['-f'] : []), application, ...args],
    upload,
  };
}

export function confOptions(conf: Conf): SubmitOption[] {
  return Object.entries(conf).map((pair) => ['--conf', pair.join('=')]);
}

/** What the options set with --conf. Of two for the same key, spark-submit takes the later. */
export function confIn(options: SubmitOption[]): Conf {
  return Object.fromEntries(
    options.flatMap(([flag, setting = '']) => {
      const [, key, value = ''] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
      return key && ['--conf', '-c'].includes(flag) ? [[key, value]] : [];
    }),
  );
}

export function optionValue(options: SubmitOption[], ...flags: string[]): string | undefined {
  return options.findLast(([flag]) => flags.includes(flag))?.[1];
}

export function masterOf({ options }: Job): string | undefined {
  return optionValue(options, '--master') ?? confIn(options)['spark.master'];
}

export function optionWords(options: SubmitOption[]): string[] {
  return options.flat().filter((word) => word !== undefined);
}
