import { z } from 'zod';
import { median } from '../../operator/src/stats/descriptive.ts';
import { ratioLine, type Target } from '../line.ts';
import { interleave, type StackMeasurement } from '../measurement.ts';

export const SAME_TIME: Target = { atLeast: 0.97, atMost: 1.03 };

const WARM_UP_PAIRS = 10;
const TIMED_PAIRS = 60;

const outputSchema = z.object({ runner: z.array(z.number()), plain: z.array(z.number()) });

/** With the study's shortest query, in which anything that the runner adds counts most. */
export const trial: StackMeasurement = {
  needsCluster: true,
  rounds: 3,
  async runOn({ shell }, rounds) {
    const order = { query: 'query1', pairs: WARM_UP_PAIRS + TIMED_PAIRS };
    const { medians } = await interleave(rounds, {
      async medians() {
        const times = await shell.submit('archived', 'paired_trials.py', order, outputSchema);
        const timed = (seconds: number[]) => median(seconds.slice(WARM_UP_PAIRS));
        return { runner: timed(times.runner), plain: timed(times.plain) };
      },
    });
    return [
      ratioLine(
        'A trial: reported over timed by hand, in one application',
        medians.map(({ runner }) => runner),
        medians.map(({ plain }) => plain),
        SAME_TIME,
      ),
    ];
  },
};
