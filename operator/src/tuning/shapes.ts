/** The executors' shape as a knob, with values such as `2x4` for two executors of four cores. */
import type { SparkSpec } from '../api/stack.ts';
import { toMebibytes } from '../util/units.ts';
import type { Changes, Knob } from './knobs.ts';

export const SHAPE = 'executors';

export type Shape = Pick<SparkSpec, 'workers' | 'cores' | 'memory'>;

const LEAST_HEAP_MI = 512;

/** `regroups`: the same cores in other executors, which only a cluster can tell apart. */
export function shapeKnobs(
  { workers, cores, memory }: Shape,
  { regroups, shrinks }: { regroups: boolean; shrinks: boolean },
): Knob[] {
  const canSplit = toMebibytes(memory) >= 2 * LEAST_HEAP_MI;
  const others = [
    ...(regroups
      ? [[workers / 2, cores * 2], ...(canSplit ? [[workers * 2, cores / 2]] : [])]
      : []),
    ...(shrinks ? [[Math.floor(workers / 2), cores]] : []),
  ].filter((counts) =>
    counts.every((count) => Number.isInteger(count) && count >= 1 && count <= 64),
  );
  const yours = `${workers}x${cores}`;
  const values = [yours, ...others.map((counts) => counts.join('x'))];
  return values.length > 1 ? [{ key: SHAPE, values, yours, isOrdered: false }] : [];
}

/** Each core keeps its share of memory. */
export function splitChanges(
  { [SHAPE]: shape, ...conf }: Changes,
  yours: Shape,
): Partial<Shape> & { conf: Record<string, string> } {
  if (!shape) return { conf };
  const [workers = 1, cores = 1] = shape.split('x').map(Number);
  const memory = `${Math.round((toMebibytes(yours.memory) * cores) / yours.cores)}Mi`;
  return { workers, cores, memory, conf };
}
