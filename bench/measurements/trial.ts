import { z } from 'zod';
import { geometricMean, ratioLine, type Target } from '../line.ts';
import type { StackMeasurement } from '../measurement.ts';

export const SAME_TIME: Target = { atLeast: 0.97, atMost: 1.03 };

const WARM_UP_PAIRS = 30;
const PAIRS_A_ROUND = 80;

const outputSchema = z.object({ runner: z.array(z.number()), plain: z.array(z.number()) });

/** With the study's shortest query, in which anything that the runner adds counts most. */
export const trial: StackMeasurement = {
  needsCluster: true,
  rounds: 4,
  async runOn({ shell }, rounds) {
    const order = { query: 'query1', pairs: WARM_UP_PAIRS + rounds * PAIRS_A_ROUND };
    const { runner, plain } = await shell.submit(
      'archived',
      'paired_trials.py',
      order,
      outputSchema,
    );
    const byRound = (seconds: number[]) =>
      Array.from({ length: rounds }, (_, round) =>
        geometricMean(seconds.slice(WARM_UP_PAIRS + round * PAIRS_A_ROUND).slice(0, PAIRS_A_ROUND)),
      );
    const name = 'A trial: reported over timed by hand, in one application';
    return [ratioLine(name, byRound(runner), byRound(plain), SAME_TIME)];
  },
};
