import { byHand, byOperator, type Experiment } from '../cluster/stack.ts';
import { ratioLine } from '../line.ts';
import { interleave, type StackMeasurement } from '../measurement.ts';

/** A round is one fork of the study's benchmark.yaml. Each pays for a run's start and its check. */
const ONE_FORK: Experiment = {
  queries: ['query1', 'query2', 'query3'],
  apis: ['rdd', 'sql'],
  formats: ['avro', 'parquet'],
  forks: 1,
  warmups: 1,
  repetitions: 2,
};

export const cells: StackMeasurement = {
  needsCluster: true,
  rounds: 5,
  async runOn(stack, rounds) {
    const apart = { start: 'stock', applicationPer: 'cell' } as const;
    const { fresh, ours } = await interleave(rounds, {
      ours: async (round) => (await byOperator(stack, ONE_FORK, round)).wallSeconds,
      fresh: async () => (await byHand(stack, ONE_FORK, apart)).wallSeconds,
    });
    return [ratioLine('12 cells: an application each over ours', fresh, ours, { atLeast: 2 })];
  },
};
