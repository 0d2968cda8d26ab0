import { byHand, byOperator, type Experiment, type Timings } from '../cluster/stack.ts';
import { geometricMean, ratioLine, secondsLine } from '../line.ts';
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
  rounds: 6,
  quickRounds: 2,
  async runOn(stack, rounds) {
    const { ours, loop } = await interleave(rounds, {
      loop: () => byHand(stack, EXPERIMENT),
      ours: (round) => byOperator(stack, EXPERIMENT, round),
    });
    const apart = 'A trial: reported over timed by hand, in another application';
    return [
      ratioLine(apart, ours.map(trialOf), loop.map(trialOf), SAME_TIME),
      ratioLine('A run over a loop of the same applications', ours.map(wallOf), loop.map(wallOf), {
        atMost: 1.1,
      }),
      secondsLine('The run, outside its forks', ours, (run) => run.wallSeconds - run.forkSeconds),
      secondsLine('The run, in its trials', ours, (run) => run.trialSeconds),
      secondsLine('The run, checking answers', ours, (run) => run.checkSeconds),
      secondsLine(
        'The run, in the rest of its forks',
        ours,
        (run) => run.forkSeconds - run.trialSeconds - run.checkSeconds,
      ),
      secondsLine('The loop, in its trials', loop, (run) => run.trialSeconds),
      secondsLine('The loop, outside them', loop, (run) => run.wallSeconds - run.trialSeconds),
    ];
  },
};
