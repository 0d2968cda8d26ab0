import type { Matrix } from '../../api/matrix.ts';
import type { Path } from '../../api/parse.ts';
import type { Axis } from './cell.ts';

export const CONF_PREFIX = 'conf.';
export const PARAMS_PREFIX = 'params.';

/** The axes that a matrix names, in the order that cell IDs give them. */
export function axesOf(matrix: Matrix): Axis[] {
  const simple = {
    api: matrix.api,
    format: matrix.format,
    workers: matrix.workers?.map(String),
    setup: matrix.setup?.map(({ name }) => name),
    variant: matrix.variant,
    code: matrix.code?.map(({ name }) => name),
    join: matrix.join,
    cache: matrix.cache,
    layout: matrix.layout,
    settings: matrix.settings?.map(({ name }) => name),
  };
  return [
    ...Object.entries(simple).flatMap(([name, values]) => (values ? [{ name, values }] : [])),
    ...keyedAxes(CONF_PREFIX, matrix.conf),
    ...keyedAxes(PARAMS_PREFIX, matrix.params),
  ];
}

/** Where a run's problem with an axis is reported. */
export function pathOfAxis(name: string): Path {
  return ['spec', 'matrix', ...name.split('.')];
}

function keyedAxes(prefix: string, axes: Record<string, string[]> = {}): Axis[] {
  return Object.entries(axes)
    .map(([key, values]) => ({ name: prefix + key, values }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Every choice of one value per axis; the first has every reference value. */
export function combinations(axes: Axis[]): Record<string, string>[] {
  return axes.reduce<Record<string, string>[]>(
    (chosen, { name, values }) =>
      chosen.flatMap((choice) => values.map((value) => ({ ...choice, [name]: value }))),
    [{}],
  );
}

/** The settings or parameters among a cell's axes, by their keys. */
export function valuesUnder(
  prefix: string,
  chosen: Record<string, string>,
): Record<string, string> {
  const own = Object.entries(chosen).filter(([axis]) => axis.startsWith(prefix));
  return Object.fromEntries(own.map(([axis, value]) => [axis.slice(prefix.length), value]));
}

/** The run-time settings that a cell's axes give it. */
export function confOf(
  { settings }: Matrix,
  chosen: Record<string, string>,
): Record<string, string> {
  const named = settings?.find(({ name }) => name === chosen.settings);
  return { ...named?.conf, ...valuesUnder(CONF_PREFIX, chosen) };
}
