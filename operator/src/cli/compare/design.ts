/** The run that `compare` makes of its command lines and flags. */
import {
  COLD,
  DEFAULT_MAX_SLOWDOWN,
  type RunSpec,
  runSpecSchema,
} from '../../api/benchmark-run.ts';
import { formatProblem, parseAt, problemAt, reroot, unknownAmong } from '../../api/parse.ts';
import { acceleratorSchema } from '../../api/stack.ts';
import { combinations, CONF_PREFIX } from '../../experiment/design/axes.ts';
import type { Axis } from '../../experiment/design/cell.ts';
import { MAX_CELLS } from '../../experiment/design/check-run.ts';
import { UsageError } from '../../util/errors.ts';
import { refuseFlags } from '../errors.ts';
import { effortOf, gatesOf, type RunFlags } from '../study/run-flags.ts';
import { ACCELERATOR_AXIS, SPARK_AXIS, variedAxes } from '../study/vary.ts';
import type { Job } from './jobs.ts';

export interface DesignFlags extends RunFlags {
  vary?: string[];
  ignoreColumn?: string[];
  tolerance?: number;
  trialTimeout?: string;
  againstRef?: string;
  local?: boolean;
  asTyped?: boolean;
}

export const JOB_QUERY = 'job';
/** The trial's own. */
const OUR_SETTINGS = /^conf\.spark\.(eventLog\.|master$|submit\.deployMode$)/;

export function axesOfJobs(jobs: Job[], { vary, local, asTyped }: DesignFlags): Axis[] {
  const varied = variedAxes(vary, [SPARK_AXIS, ACCELERATOR_AXIS, CONF_PREFIX]);
  checkAccelerators(varied, asTyped);
  const versions = varied.find(({ name }) => name === SPARK_AXIS)?.values;
  if (versions && !local)
    throw new UsageError(
      "--vary spark needs --local; with --as-typed, name each Spark's own spark-submit, and on the operator give a study's setups their images",
    );
  const odd = versions?.find((version) => !/^\d+\.\d+\.\d+$/.test(version));
  if (odd) throw new UsageError(`--vary spark: ${odd} is no version, such as 3.5.10`);
  const ours = varied.find(({ name }) => OUR_SETTINGS.test(name));
  if (ours) throw new UsageError(`--vary ${ours.name}: Stagewatch sets that itself`);
  const variants =
    jobs.length > 1 ? [{ name: 'variant', values: jobs.map(({ name }) => name) }] : [];
  const axes = [...variants, ...varied];
  if (axes.reduce((cells, { values }) => cells * values.length, 1) > MAX_CELLS)
    throw new UsageError(`--vary: the run would have more than ${MAX_CELLS} cells`);
  if (combinations(axes).length < 2)
    throw new UsageError('give two command lines, or one with --vary or --against-ref');
  return axes;
}

function checkAccelerators(varied: Axis[], asTyped: boolean | undefined): void {
  const values = varied.find(({ name }) => name === ACCELERATOR_AXIS)?.values;
  const path = ['--vary accelerator'];
  refuseFlags(
    unknownAmong(path, values, acceleratorSchema.options),
    values && asTyped && problemAt(path, "with --as-typed, give one line Comet's own options"),
  );
}

export function specOfJobs(axes: Axis[], flags: DesignFlags): RunSpec {
  const { ignoreColumn, tolerance, trialTimeout, maxSlowdown, strict, againstRef } = flags;
  const conf = axes.flatMap(({ name, values }) =>
    name.startsWith(CONF_PREFIX) ? [[name.slice(CONF_PREFIX.length), values] as const] : [],
  );
  // On the operator, each is a setup.
  const engines = flags.local ? undefined : axes.find(({ name }) => name === ACCELERATOR_AXIS);
  const gated = axes[0] === engines ? 'setup' : axes[0]?.name;
  const isGated = (againstRef ?? maxSlowdown ?? strict) !== undefined;
  const { value: spec, problems } = parseAt(['spec'], runSpecSchema, {
    pipelineRef: { name: 'compare' },
    matrix: {
      variant: axes.find(({ name }) => name === 'variant')?.values,
      setup: engines?.values.map((name) => ({ name, accelerator: name })),
      conf: conf.length > 0 ? Object.fromEntries(conf) : undefined,
    },
    ...COLD,
    trialTimeout,
    ...effortOf(flags),
    verify: { ignoreColumns: ignoreColumn, relativeTolerance: tolerance },
    gate: isGated ? { axis: gated, maxSlowdownPercent: DEFAULT_MAX_SLOWDOWN } : undefined,
  });
  if (problems) {
    const ofFlags = Object.entries(FLAGS).reduce(
      (all, [field, flag]) => reroot(all, [flag], ['spec', ...field.split('.')]),
      problems,
    );
    throw new UsageError(...ofFlags.map(formatProblem));
  }
  return { ...spec, ...gatesOf(spec, flags) };
}

const FLAGS = {
  'verify.ignoreColumns': '--ignore-column',
  'verify.relativeTolerance': '--tolerance',
  trialTimeout: '--trial-timeout',
};

/** The engine's messages name a BenchmarkRun's fields, and there is none here. */
export function asFlags(message: string): string {
  return Object.entries(FLAGS).reduce(
    (text, [field, flag]) => text.replaceAll(`spec.${field}`, flag).replaceAll(field, flag),
    message,
  );
}
