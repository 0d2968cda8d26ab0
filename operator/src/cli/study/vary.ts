/** `--vary AXIS=A,B`. */
import { type Matrix, matrixSchema } from '../../api/matrix.ts';
import { formatProblem, parseAt, problemAt, unknownAmong } from '../../api/parse.ts';
import { CONF_PREFIX, PARAMS_PREFIX } from '../../experiment/design/axes.ts';
import type { Axis } from '../../experiment/design/cell.ts';
import { UsageError } from '../../util/errors.ts';
import { refuseFlags } from '../errors.ts';
import { pairsOf } from './overrides.ts';

export const SPARK_AXIS = 'spark';
export const ACCELERATOR_AXIS = 'accelerator';
const SETUP_FIELDS: Record<string, string> = {
  [SPARK_AXIS]: 'sparkVersion',
  [ACCELERATOR_AXIS]: 'accelerator',
};
const OF_A_STUDY = [
  SPARK_AXIS,
  ACCELERATOR_AXIS,
  'api',
  'format',
  'workers',
  'variant',
  'join',
  'cache',
  'layout',
];

/** A known name that ends in a dot takes any key after it. */
export function variedAxes(flags: string[] | undefined, known: string[]): Axis[] {
  const axes = pairsOf('--vary', 'AXIS=A,B', flags).map(([name, list]) => ({
    name,
    values: list.split(','),
  }));
  const choices = known.map((each) => each.replace(/\.$/, '.KEY'));
  const problems = axes.flatMap(({ name, values }, at) => {
    const isKeyed = known.some((each) => each.endsWith('.') && name.startsWith(each));
    if (!isKeyed && !known.includes(name)) return unknownAmong(['--vary'], [name], choices);
    const path = [`--vary ${name}`];
    if (axes.findIndex((axis) => axis.name === name) < at) return problemAt(path, 'is given twice');
    const areDistinct = new Set(values).size === values.length && !values.includes('');
    return areDistinct ? [] : problemAt(path, 'give values that differ, with commas between');
  });
  refuseFlags(problems);
  return axes;
}

export function withVaried(matrix: Matrix, flags: string[] | undefined): Matrix {
  if (!flags) return matrix;
  const changed: Record<string, unknown> = { ...matrix };
  for (const { name, values } of variedAxes(flags, [...OF_A_STUDY, CONF_PREFIX, PARAMS_PREFIX])) {
    const [, field, key = ''] = /^(conf|params)\.(.*)$/s.exec(name) ?? [];
    if (field) changed[field] = { ...(changed[field] as object), [key]: values };
    else if (name in SETUP_FIELDS) changed.setup = setupsOf(changed, { name, values });
    else changed[name] = name === 'workers' ? values.map(Number) : values;
  }
  const { value, problems } = parseAt([], matrixSchema, changed);
  if (problems) throw new UsageError(...problems.map((each) => `--vary ${formatProblem(each)}`));
  return value;
}

function setupsOf({ setup, workers }: Record<string, unknown>, { name, values }: Axis): object[] {
  const field = SETUP_FIELDS[name] ?? name;
  if (setup ?? workers)
    throw new UsageError(
      `--vary ${name}: the run has setups or workers already; set ${field} in each setup`,
    );
  return values.map((value) => ({ name: value, [field]: value }));
}
