/**
 * `--against` and `--against-ref` compare the values `reference` and `candidate` of one axis. IDs,
 * JSON and CSV keep those names. Text for people says "main" and "this change" instead.
 */
import { mapKeys } from '../util/records.ts';
import type { RunRecord } from './record.ts';

/** Takes the place of `code` or `variant`, so that labels can leave the axis's name out. */
export const SIDES_AXIS = 'version';

const THIS_CHANGE = 'this change';
/**
 * Matches a side as a whole word or a whole part of an ID, and so not in a quoted row of data.
 * A variant that is followed by a `code` axis is the user's own, and is not a side.
 */
const SIDE_IN_TEXT =
  /(?:(\/)|(?<![^\s,]))(?:code|variant)=(reference|candidate)(?![\w-]|\.\w|\S*\/code=)/g;

/** Turns "total/code=candidate" into "total (this change)", in IDs and in stored messages. */
export function nameSidesIn(text: string, against: string): string {
  return text.replace(SIDE_IN_TEXT, (_, slash: string | undefined, side: string) => {
    const name = side === 'candidate' ? THIS_CHANGE : against;
    return slash ? ` (${name})` : name;
  });
}

/** Finds the axis of the two sides and what to call the reference, if the run has such sides. */
export function findSides(run: Partial<RunRecord>): { axis: string; against: string } | undefined {
  const { cells = [], against = 'the reference' } = run;
  // Variants are sides only in a run of `compare`. In a study, they are the user's own names.
  const axis = (run.against ?? run.commands) && !cells[0]?.axes.code ? 'variant' : 'code';
  const values = new Set(cells.map(({ axes }) => axes[axis]));
  const hasSides = values.size === 2 && values.has('reference') && values.has('candidate');
  return hasSides ? { axis, against } : undefined;
}

/** A copy of the run for people to read. Its cells are in the same order, under other IDs. */
export function withSideNames<Run extends Partial<RunRecord>>(run: Run): Run {
  const sides = findSides(run);
  if (!sides) return run;
  const { axis, against } = sides;
  const nameOf = (side = '') => (side === 'candidate' ? THIS_CHANGE : against);
  const renamed = (text: string) => nameSidesIn(text, against);
  // The specs and the command lines are the user's own text, and stay as they are.
  const { spec, pipelineSpec, commands, ...measured } = run;
  const named = JSON.parse(JSON.stringify(measured), (key, value: unknown) => {
    if (typeof value === 'string')
      return key === 'axis' && value === axis ? SIDES_AXIS : renamed(value);
    // A side that has a Spark of its own is also a setup, by whose name its settings are kept.
    const isRecord = value && typeof value === 'object' && !Array.isArray(value);
    return isRecord ? mapKeys({ ...value }, renamed) : value;
  }) as Run;
  return {
    ...run,
    ...named,
    cells: named.cells?.map(({ axes, ...cell }) => ({
      ...cell,
      axes: mapKeys({ ...axes, [axis]: nameOf(axes[axis]) }, (key) =>
        key === axis ? SIDES_AXIS : key,
      ),
    })),
    suite: named.suite?.map((figure) =>
      figure.axis === SIDES_AXIS
        ? { ...figure, value: nameOf(figure.value), reference: nameOf(figure.reference) }
        : figure,
    ),
    commands: commands && mapKeys(commands, nameOf),
  };
}
