/** `--vary AXIS=A,B`. */
import { type Matrix, matrixSchema } from '../../api/matrix.ts';
import { formatProblem, parseAt, problemAt, unknownAmong } from '../../api/parse.ts';
import { acceleratorSchema, sparkVersion } from '../../api/stack.ts';
import { combinations, CONF_PREFIX, PARAMS_PREFIX } from '../../experiment/design/axes.ts';
import type { Axis } from '../../experiment/design/cell.ts';
import { UsageError } from '../../util/errors.ts';
import { refuseFlags } from '../errors.ts';
import { pairsOf } from './overrides.ts';

/** These axes are fields of a setup. Where both are varied, each combination is a setup. */
export const SETUP_FIELDS: Record<string, string> = {
  spark: 'sparkVersion',
  accelerator: 'accelerator',
};
const OF_A_STUDY = [
  ...Object.keys(SETUP_FIELDS),
  ...['api', 'format', 'workers', 'variant', 'join', 'cache', 'layout'],
  ...[CONF_PREFIX, PARAMS_PREFIX],
];

/** A known name that ends in a dot takes any key after it. */
export function variedAxes(flags: string[] | undefined, known = OF_A_STUDY): Axis[] {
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
    if (!areDistinct) return problemAt(path, 'give values that differ, with commas between');
    if (name === 'accelerator') return unknownAmong(path, values, acceleratorSchema.options);
    const odd = name === 'spark' && values.find((value) => !sparkVersion.safeParse(value).success);
    return odd ? problemAt(path, `${odd} is no version, such as 3.5.10`) : [];
  });
  refuseFlags(problems);
  return axes;
}

export function withVaried(matrix: Matrix, axes: Axis[]): Matrix {
  const changed: Record<string, unknown> = { ...matrix };
  for (const { name, values } of axes.filter((axis) => !isOfSetups(axis))) {
    const [, field, key = ''] = /^(conf|params)\.(.*)$/s.exec(name) ?? [];
    if (field) changed[field] = { ...(changed[field] as object), [key]: values };
    else changed[name] = name === 'workers' ? values.map(Number) : values;
  }
  const ofSetups = axes.find(isOfSetups)?.name;
  if (ofSetups && (changed.setup ?? changed.workers))
    throw new UsageError(
      `--vary ${ofSetups}: the run has setups or workers already; set ${SETUP_FIELDS[ofSetups] ?? ''} in each setup`,
    );
  if (ofSetups) changed.setup = combinations(axes.filter(isOfSetups)).map(setupOf);
  const { value, problems } = parseAt([], matrixSchema, changed);
  if (problems) throw new UsageError(...problems.map((each) => `--vary ${formatProblem(each)}`));
  return value;
}

function isOfSetups({ name }: Axis): boolean {
  return Object.hasOwn(SETUP_FIELDS, name);
}

function setupOf(choice: Record<string, string>): object {
  const fields = Object.entries(choice).map(([axis, value]) => [SETUP_FIELDS[axis], value]);
  return { name: Object.values(choice).join('-'), ...(Object.fromEntries(fields) as object) };
}
