/**
 * A run that may stop after any round looks at its data many times, and each look is a chance of
 * a false winner. So the 5% is shared out: a little to each look that could only stop the run by
 * finding a winner, and most to the one look that ends it for another reason. docs/method.md has
 * the error rates that these levels give.
 */
import { type Estimate, sizeOf } from './estimate.ts';
import { marginOf } from './student.ts';

export const LAST_LOOK_ALPHA = 0.028;

/** A gate may go on past a precise interval, so that look is not always its last. */
export const GATED_LOOK_ALPHA = 0.01;

/** Fewer forks too often agree closely by chance. */
const LEAST_SIZE_FOR_PRECISION = 5;

/** The first looks get the most, since that is where large differences end. */
export function earlyLookAlpha(size: number): number {
  return 0.045 / size ** 2;
}

/** Whether more data is not worth having. It looks at the scatter alone, never at the estimate. */
export function isPrecise(estimate: Estimate, margin: number): boolean {
  return (
    sizeOf(estimate) >= LEAST_SIZE_FOR_PRECISION && marginOf(estimate, LAST_LOOK_ALPHA) <= margin
  );
}
