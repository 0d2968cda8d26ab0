/** What a fork is told when it is one execution of a job. The rules of plan.ts hold here too. */
import { z } from 'zod';
import { cellPlanSchema, forkPlanSchema } from './fork-plan.ts';
import { planBaseSchema, RUNNER_VARIABLE, sparkApplicationSchema } from './plan.ts';

const text = z.string();

/** What only the runner can know. submit/command.py says what each one becomes. */
type RunnerValue =
  | 'SCRATCH'
  | 'SCRATCH_NAME'
  | 'LOCAL_SCRATCH'
  | 'OUTPUT'
  | 'FOLDER'
  | 'TEMPORARY'
  | 'GUARD_ARGUMENTS'
  | 'NOTE'
  | 'PYTHON'
  | 'JAVA_TOOL_OPTIONS'
  | '_JAVA_OPTIONS'
  | 'SPARK_HOME';

/** No argument or variable of a process can hold this, so no user's text is taken for a mark. */
const MARK = '\0';

/** Marks a place in an argument or a variable, which the runner fills in. */
export function runnerValue(name: RunnerValue): string {
  return MARK + name + MARK;
}

/** Marks each variable in one of the stack's settings, such as $(POD_IP). */
export function withRunnerValues(setting: string): string {
  return setting.replace(RUNNER_VARIABLE, `${MARK}$&${MARK}`);
}

/** As `scratch`, the user's home folder in Hadoop's default file system. */
export const HADOOP_HOME_FOLDER = '.';

export const checkedCellSchema = cellPlanSchema.pick({ id: true, check: true, agreesWith: true });

/** The folders, on the driver and in storage, whose files a fresh working folder gets. */
export const freshFolderSchema = z.object({ code: text, upload: text.optional() });

export const jobCommandsSchema = z.object({
  /** These words, and then those of the supervisor, go before `job` and `runScript`. */
  sandbox: z.array(text),
  supervisor: z.array(text),
  /** The one that is timed. */
  job: z.array(text),
  /** Runs first and off the clock, if the job has Maven packages. */
  fetchPackages: z.array(text).optional(),
  /** Runs a Python script of the runner's, which follows it, with the job's own Spark and jars. */
  runScript: z.array(text),
  /** Variables to set over the runner's own, and to remove. */
  env: z.record(text, text),
  unset: z.array(text),
});

export const submitPlanSchema = planBaseSchema.extend({
  stage: z.literal('submit'),
  /** The application that checks the outputs. */
  spark: sparkApplicationSchema,
  cell: checkedCellSchema,
  commands: jobCommandsSchema,
  /** The job's working folder. */
  folder: z.union([text, freshFolderSchema]),
  checkout: z.object({ copy: text, original: text }).optional(),
  /**
   * Where the sandbox keeps the changes to the local disk, and the paths to copy there first.
   * Without it, the job runs in a copy of its working folder.
   */
  overlay: z.object({ upper: text, copies: z.array(text) }).optional(),
  /** The lines that the guard's Arguments.java reads. */
  guardArguments: z.array(text),
  /** Whether what it prints is an output, as the rows of spark-sql are. */
  printsRows: z.boolean(),
  /** Whether its master may be YARN, where an application outlives its spark-submit. */
  mayUseYarn: z.boolean(),
  /** The settings that the run varies or rests on, which the job has to keep. */
  varied: z.record(text, text),
  /** The settings whose values in effect the trial reports. */
  watched: z.array(text),
  /** The declared outputs. They only give their names to what is found. */
  writes: z.array(text),
  /** Among those and the job's tables, the ones that are not compared. */
  ignored: z.array(text),
  /** A URI that all executors reach. Default: the attempt's own folder in storage. */
  scratch: text.optional(),
  /** Gets what the job prints. Default: the runner's own output. */
  log: text.optional(),
  ...forkPlanSchema.pick({ trialTimeoutSeconds: true, onCellFailure: true, verify: true }).shape,
});

export type JobCommands = z.infer<typeof jobCommandsSchema>;
export type SubmitPlan = z.infer<typeof submitPlanSchema>;
