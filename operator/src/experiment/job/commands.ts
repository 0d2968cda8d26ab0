/** The one place where a job becomes arguments and variables. The runner adds none. */
import {
  type Conf,
  confIn,
  confOptions,
  type Job,
  LIST_SETTINGS,
  optionWords,
  type SubmitOption,
} from '../../api/job.ts';
import { type JobCommands, runnerValue } from '../../api/submit-plan.ts';
import { COMET_PLUGIN } from '../../dataflow/accelerator.ts';
import type { Confinement, Launch } from './launcher.ts';

const OUTPUT_PLACEHOLDER = '{output}';
/** These are for the job's main class or for spark-sql, and mean nothing to another script. */
const OF_THE_APPLICATION = /^(-[defiS]|--(class|hivevar|hiveconf|define|database|silent))$/;
const PACKAGE_FLAGS = ['--packages', '--repositories', '--exclude-packages'];
const GUARD_PLUGIN = 'dev.stagewatch.guard.GuardPlugin';
const FIRST_JAR = 'spark.stagewatch.firstJar';
const IDLE_CLASS = 'dev.stagewatch.guard.Agent';

export function buildCommands(
  job: Job,
  launch: Launch,
  confinement: Confinement,
  { varied, supervised }: { varied: Conf; supervised: string[] },
): JobCommands {
  const { program, options, application, guard } = launch;
  const settings = trialSettings(job, launch, varied);
  const sparkSubmit = program.replace(/sql$/, 'submit');
  const before = (name: 'JAVA_TOOL_OPTIONS' | '_JAVA_OPTIONS') =>
    launch.env[name]?.concat(' ') ?? runnerValue(name);
  const agent = `"${agentOption(guard.driver)}"`;
  const temporary = runnerValue('TEMPORARY');
  const variables = Object.entries<string | undefined>({
    // Temporary files get a folder of their own, so that none is taken for an output.
    TMPDIR: temporary,
    ...launch.env,
    ...confinement.env,
    STAGEWATCH_NOTE: runnerValue('NOTE'),
    JAVA_TOOL_OPTIONS: `${before('JAVA_TOOL_OPTIONS')}"-Djava.io.tmpdir=${temporary}" ${agent}`,
    // The agent is named twice, so that it survives a spark-env.sh that resets one variable.
    _JAVA_OPTIONS: before('_JAVA_OPTIONS') + agent,
  });
  return {
    sandbox: confinement.words,
    supervisor: barrierWords(runnerValue('PYTHON'), guard.driver, ['supervise', ...supervised]),
    job: [program, ...optionWords([...options, ...confOptions(settings)]), ...application].map(
      (word) => word.replaceAll(OUTPUT_PLACEHOLDER, runnerValue('OUTPUT')),
    ),
    fetchPackages: fetchPackages(sparkSubmit, launch),
    runScript: [
      sparkSubmit,
      ...optionWords(options.filter(([flag]) => !OF_THE_APPLICATION.test(flag))),
      ...optionWords(confOptions({ ...settings, 'spark.eventLog.enabled': 'false' })),
      // The job's own jar may hold Delta or Iceberg. The guard adds it to the line's other jars.
      ...(application[0]?.endsWith('.jar') ? [`--conf=${FIRST_JAR}=${application[0]}`] : []),
    ],
    env: Object.fromEntries(
      variables.flatMap(([name, value]) => (value === undefined ? [] : [[name, value]])),
    ),
    unset: variables.flatMap(([name, value]) => (value === undefined ? name : [])),
  };
}

/** The words before a command that put it behind a barrier of guard/src/main/python. */
export function barrierWords(python: string, guardJar: string, given: string[]): string[] {
  return [python, '-I', '-S', guardJar, ...given, '--'];
}

/** What the guard and the measuring need. These come last, so they outrank the job's own. */
function trialSettings(job: Job, { options, guard }: Launch, varied: Conf): Conf {
  const given = confIn(options);
  const appended = (key: string, separator: string, item: string) => ({
    [key]: [given[key], item].filter(Boolean).join(separator),
  });
  const usesComet = { ...given, ...varied }['spark.plugins']?.includes(COMET_PLUGIN);
  return {
    'spark.sql.warehouse.dir':
      confIn(job.options)['spark.sql.warehouse.dir'] ?? `${runnerValue('SCRATCH')}/warehouse`,
    // With this, each plan says why Comet left an operator to Spark.
    ...(usesComet && {
      'spark.sql.extendedExplainProviders': 'org.apache.comet.ExtendedExplainInfo',
    }),
    ...varied,
    'spark.eventLog.enabled': 'true',
    'spark.eventLog.dir': `${runnerValue('SCRATCH')}/events`,
    'spark.eventLog.compress': 'false',
    'spark.eventLog.rolling.enabled': 'false',
    'spark.yarn.maxAppAttempts': '1',
    'spark.yarn.submit.waitAppCompletion': 'true',
    // Without the agent, Spark cannot find this class, and so does not start.
    ...appended('spark.plugins.defaultList', ',', GUARD_PLUGIN),
    // The plugin refuses any master but this one, local and yarn.
    ...(varied['spark.master'] && { 'spark.stagewatch.master': varied['spark.master'] }),
    ...appended('spark.yarn.tags', ',', runnerValue('SCRATCH_NAME')),
    ...appended('spark.yarn.dist.files', ',', `file:${guard.driver}`),
    ...appended('spark.yarn.appMasterEnv.JAVA_TOOL_OPTIONS', ' ', agentOption(guard.executor)),
    ...appended('spark.executorEnv.JAVA_TOOL_OPTIONS', ' ', agentOption(guard.executor)),
  };
}

function agentOption(jar: string): string {
  return `-javaagent:${jar}=${runnerValue('GUARD_ARGUMENTS')}`;
}

/** Submits an application that does nothing, so that no trial is timed with the downloads. */
function fetchPackages(sparkSubmit: string, { options, guard }: Launch): string[] | undefined {
  const hasPackages =
    options.some(([flag]) => flag === '--packages') || LIST_SETTINGS.packages in confIn(options);
  if (!hasPackages) return undefined;
  const isAboutPackages = (option: SubmitOption) =>
    PACKAGE_FLAGS.includes(option[0]) ||
    Object.keys(confIn([option])).some((key) => key.startsWith('spark.jars.'));
  return [
    sparkSubmit,
    ...optionWords(options.filter(isAboutPackages)),
    ...['--master', 'local', '--deploy-mode', 'client', '--class', IDLE_CLASS, guard.driver],
  ];
}
