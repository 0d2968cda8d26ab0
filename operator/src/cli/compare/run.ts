/** The run that `compare` makes of its command lines and flags. */
import {
  COLD,
  DEFAULT_MAX_SLOWDOWN,
  type RunSpec,
  runSpecSchema,
} from '../../api/benchmark-run.ts';
import { confIn } from '../../api/job.ts';
import {
  formatProblem,
  gather,
  parseAt,
  type Problem,
  problemAt,
  reroot,
} from '../../api/parse.ts';
import { axesOf, CONF_PREFIX } from '../../experiment/design/axes.ts';
import type { Axis } from '../../experiment/design/cell.ts';
import { MAX_CELLS } from '../../experiment/design/check-run.ts';
import { UsageError } from '../../util/errors.ts';
import type { PlaceOptions } from '../commands/measure.ts';
import { refuseFlags } from '../errors.ts';
import { effortOfFlags, gatesOf, type RunFlags } from '../study/run-flags.ts';
import { SETUP_FIELDS, variedAxes, withVaried } from '../study/vary.ts';
import type { Line } from './lines.ts';

export interface CompareRunFlags extends RunFlags, Pick<PlaceOptions, 'local' | 'asTyped'> {
  vary?: string[];
  ignoreColumn?: string[];
  tolerance?: number;
  trialTimeout?: string;
  againstRef?: string;
}

export const COMPARE = 'compare';
/** Stagewatch sets these for each trial, so --vary may not. */
const OUR_SETTINGS = /^conf\.spark\.(eventLog\.|master$|submit\.deployMode$)/;

const S3_COMMITTER = 'spark.hadoop.fs.s3a.committer.name';

const FLAG_OF_FIELD = {
  'verify.ignoreColumns': '--ignore-column',
  'verify.relativeTolerance': '--tolerance',
  trialTimeout: '--trial-timeout',
};

export function runOfLines(lines: Line[], flags: CompareRunFlags): RunSpec {
  const { ignoreColumn, tolerance, trialTimeout, maxSlowdown, strict, againstRef } = flags;
  const varied = variedAxes(flags.vary, [...Object.keys(SETUP_FIELDS), CONF_PREFIX]);
  refuseFlags(varied.flatMap(({ name }) => checkAxis(name, flags)));
  refuseFlags(checkCommitters(lines, varied));
  const variant = lines.length > 1 ? lines.map(({ name }) => name) : undefined;
  const matrix = withVaried({ variant }, varied);
  if (axesOf(matrix).reduce((cells, { values }) => cells * values.length, 1) > MAX_CELLS)
    throw new UsageError(`--vary: the run would have more than ${MAX_CELLS} cells`);
  // The gate is on the lines, or else on the first thing that is varied.
  const axis = variant ? 'variant' : axesOf(withVaried({}, varied.slice(0, 1)))[0]?.name;
  const isGated = (againstRef ?? maxSlowdown ?? strict) !== undefined;
  const { value: spec, problems } = parseAt(['spec'], runSpecSchema, {
    pipelineRef: { name: COMPARE },
    matrix,
    ...COLD,
    trialTimeout,
    ...effortOfFlags(flags),
    verify: { ignoreColumns: ignoreColumn, relativeTolerance: tolerance },
    gate: isGated ? { axis, maxSlowdownPercent: DEFAULT_MAX_SLOWDOWN } : undefined,
  });
  if (!problems) return { ...spec, ...gatesOf(spec, flags) };
  const ofFlags = Object.entries(FLAG_OF_FIELD).reduce(
    (all, [field, flag]) => reroot(all, [flag], ['spec', ...field.split('.')]),
    problems,
  );
  throw new UsageError(...ofFlags.map(formatProblem));
}

/** The guard commits every write to scratch in the same way, so such a run would compare nothing. */
function checkCommitters(lines: Line[], varied: Axis[]): Problem[] {
  const given = new Set(lines.map(({ job }) => confIn(job.options)[S3_COMMITTER]));
  const differs = given.size > 1 || varied.some(({ name }) => name === CONF_PREFIX + S3_COMMITTER);
  const message =
    "cannot be compared, since each trial writes to scratch with Hadoop's plain committer";
  return gather(differs && problemAt([`the setting ${S3_COMMITTER}`], message));
}

function checkAxis(name: string, { local, asTyped }: CompareRunFlags): Problem[] {
  const problem = (message: string) => problemAt([`--vary ${name}`], message);
  return gather(
    name === 'spark' &&
      !local &&
      problem(
        "needs --local; with --as-typed, name each Spark's own spark-submit, and on the operator give a study's setups their images",
      ),
    name === 'accelerator' &&
      asTyped &&
      problem("with --as-typed, give one line Comet's own options"),
    OUR_SETTINGS.test(name) && problem('Stagewatch sets that itself'),
  );
}

/** The runner's advice names the fields of a BenchmarkRun, and the user of `compare` has flags. */
export function withFlagNames(message: string): string {
  return Object.entries(FLAG_OF_FIELD).reduce(
    (text, [field, flag]) => text.replaceAll(`spec.${field}`, flag).replaceAll(field, flag),
    message,
  );
}
