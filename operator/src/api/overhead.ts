import { toMebibytes } from '../util/units.ts';
import type { SparkSpec } from './stack.ts';

const MIN_OVERHEAD_MI = 768;
const OVERHEAD_SHARE = 0.4;

/** What a Spark process gets beside its heap. */
export function overheadMi({
  memory,
  memoryOverhead,
}: Pick<SparkSpec, 'memory' | 'memoryOverhead'>): number {
  if (memoryOverhead) return toMebibytes(memoryOverhead);
  return Math.max(MIN_OVERHEAD_MI, Math.ceil(toMebibytes(memory) * OVERHEAD_SHARE));
}
