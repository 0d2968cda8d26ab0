/** The flags of `bench` that stand in for fields of the run. */
import { COLD, MIN_FORKS, type RunSpec, runSpecSchema } from '../../api/benchmark-run.ts';
import { parseAt } from '../../api/parse.ts';
import { UsageError } from '../../util/errors.ts';
import { refuseFlags } from '../errors.ts';

export interface RunFlags {
  cold?: boolean;
  precision?: number;
  budget?: string;
  forks?: number;
  maxSlowdown?: number;
  strict?: boolean;
}

const FIELDS = [
  ['precision', 'precisionPercent'],
  ['budget', 'budget'],
  ['forks', 'forks'],
] as const;

/** How much to measure. Each flag is held to its field's own limits. */
export function effortOfFlags(flags: RunFlags): Partial<RunSpec> {
  const given = FIELDS.filter(([flag]) => flags[flag] !== undefined);
  const parsed = given.map(([flag, field]) =>
    parseAt([`--${flag} ${String(flags[flag])}`], runSpecSchema.shape[field], flags[flag]),
  );
  refuseFlags(...parsed.map(({ problems }) => problems));
  return {
    ...(flags.cold && COLD),
    ...Object.fromEntries(given.map(([flag, field]) => [field, flags[flag]])),
  };
}

/** The run's gate or baseline, under the flags. */
export function gatesOf(
  { gate, baseline }: RunSpec,
  { maxSlowdown, strict, forks = MIN_FORKS }: RunFlags,
): Partial<RunSpec> {
  const changes = {
    ...(maxSlowdown !== undefined && { maxSlowdownPercent: maxSlowdown }),
    ...(strict && { strict }),
  };
  if ((gate ?? baseline) && forks < MIN_FORKS)
    throw new UsageError(`--forks ${forks}: a gate needs ${MIN_FORKS} forks or more`);
  if (gate) return { gate: { ...gate, ...changes } };
  if (baseline) return { baseline: { ...baseline, ...changes } };
  if (Object.keys(changes).length === 0) return {};
  const flag = strict ? '--strict' : '--max-slowdown';
  throw new UsageError(`${flag} needs --against, or a gate or baseline in the run`);
}
