/** The Spark settings that a job's cell asks for, and in which it differs from its peers. */
import { type Conf, confIn, type Job, type SubmitOption } from '../../api/job.ts';
import { redactValue } from '../../api/redaction.ts';
import { SETTING_OF_FLAG } from '../../api/spark-flags.ts';
import { canonicalJson } from '../../util/json.ts';
import type { Cell, Experiment } from './cell.ts';

export const MASTER_SETTING = 'spark.master';

const SETTING_OF_OPTION: Record<string, string> = {
  ...SETTING_OF_FLAG,
  '--master': MASTER_SETTING,
  '--deploy-mode': 'spark.submit.deployMode',
  '--queue': 'spark.yarn.queue',
  '--total-executor-cores': 'spark.cores.max',
  '--driver-cores': 'spark.driver.cores',
};

export type JobCell = Cell & { form: { job: Job } };

export function isJobCell(cell: Cell): cell is JobCell {
  return 'job' in cell.form;
}

/** A flag outranks its setting, also where the run varies that. */
export function requestedSettings({ form: { job }, conf }: JobCell): Conf {
  const flagged = job.options.flatMap(([flag, value = '']) =>
    SETTING_OF_OPTION[flag] ? [[SETTING_OF_OPTION[flag], value] as const] : [],
  );
  return { ...confIn(job.options), ...conf, ...Object.fromEntries(flagged) };
}

/** It is the same for two cells just when they differ in nothing but settings. */
export function workKeyOf(cell: JobCell): string {
  const { answerId, setup, code, tables, format, layout, params, form } = cell;
  const isSetting = (option: SubmitOption) =>
    option[0] in SETTING_OF_OPTION || Object.keys(confIn([option])).length > 0;
  const job = { ...form.job, options: form.job.options.filter((option) => !isSetting(option)) };
  return canonicalJson([answerId, setup, code, tables ?? {}, format, layout, params, job]);
}

export function differingKeys(settings: Conf[]): string[] {
  return [...new Set(settings.flatMap(Object.keys))].filter(
    (key) => new Set(settings.map((each) => each[key])).size > 1,
  );
}

/** Those whose values in effect a trial reports. A report is stored, so none may hold a secret. */
export function watchedSettings({ cells }: Experiment, { answerId }: Cell): string[] {
  const peers = cells.filter(isJobCell).filter((cell) => cell.answerId === answerId);
  const settings = peers.map(requestedSettings);
  const harmless = differingKeys(settings).filter((key) =>
    settings.every(({ [key]: value = '' }) => redactValue(key, value) === value),
  );
  return [...new Set([MASTER_SETTING, ...harmless])];
}

export function flagOfSetting(key: string): string | undefined {
  return Object.keys(SETTING_OF_OPTION).find((flag) => SETTING_OF_OPTION[flag] === key);
}
