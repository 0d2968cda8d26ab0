import { byHand, byOperator, type Experiment, type Timings } from '../cluster/stack.ts';
import { geometricMean, ratioLine } from '../line.ts';
import { interleave, type StackMeasurement } from '../measurement.ts';
import { SAME_TIME } from './trial.ts';

/** A small run with the default trials, so that what the operator adds counts most. */
const EXPERIMENT: Experiment = {
  queries: ['query1', 'query3'],
  apis: ['sql', 'rdd'],
  formats: ['parquet'],
  forks: 2,
  warmups: 2,
  repetitions: 3,
};

const wallOf = ({ wallSeconds }: Timings): number => wallSeconds;
const trialOf = ({ medians }: Timings): number => geometricMean(medians);

export const run: StackMeasurement = {
  needsCluster: true,
  rounds: 3,
  async runOn(stack, rounds) {
    const { ours, archived, stock } = await interleave(rounds, {
      archived: () => byHand(stack, EXPERIMENT, { start: 'archived', applicationPer: 'fork' }),
      ours: (round) => byOperator(stack, EXPERIMENT, round),
      stock: () => byHand(stack, EXPERIMENT, { start: 'stock', applicationPer: 'fork' }),
    });
    const unchecked = ours.map(({ wallSeconds, checkSeconds }) => wallSeconds - checkSeconds);
    const checks = ours.map(({ checkSeconds }) => checkSeconds);
    const loop = archived.map(wallOf);
    return [
      ratioLine(
        'A trial: reported over timed by hand, on stock Spark',
        ours.map(trialOf),
        stock.map(trialOf),
        SAME_TIME,
      ),
      ratioLine('A run over a loop of the same applications', unchecked, loop, { atMost: 1.1 }),
      ratioLine("The run's answer check over that loop", checks, loop),
      ratioLine(
        'The run and its check over a loop on stock Spark',
        ours.map(wallOf),
        stock.map(wallOf),
      ),
    ];
  },
};
