import { join } from 'node:path';
import { peakMemory } from '../cluster/memory.ts';
import { inNamespace, type Namespace } from '../cluster/namespace.ts';
import { ratioLine, worstLine } from '../line.ts';
import { interleave, type Measurement } from '../measurement.ts';
import { edit, stageSeconds, withStudyCopy } from '../study.ts';

/** What a node of 8 GB has left beside its system, Kubernetes and the operator. */
const LAPTOP = { atMost: 6144, unit: 'MiB' };

async function threeRuns(namespace: Namespace, study: string) {
  const timedRun = async () => {
    const start = performance.now();
    const record = await namespace.stagewatch('run', study);
    return { seconds: (performance.now() - start) / 1000, stages: stageSeconds(record) };
  };
  const underWay = timedRun();
  const memory = await peakMemory(namespace, underWay);
  const first = await underWay;

  await edit(join(study, 'query1.sql'), 'BETWEEN 2', 'BETWEEN 1');
  const edited = await timedRun();
  if (!('query' in edited.stages)) throw new Error('The edit made no query run again.');
  return { first, edited, unchanged: await timedRun(), memory };
}

export const rerun: Measurement = {
  needsCluster: true,
  rounds: 3,
  async run(rounds) {
    const { runs } = await interleave(rounds, {
      runs: () => withStudyCopy((study) => inNamespace((namespace) => threeRuns(namespace, study))),
    });
    const seconds = (run: 'first' | 'edited' | 'unchanged') =>
      runs.map((each) => each[run].seconds);
    return [
      ratioLine(
        'A Pipeline with an edited query over its first run',
        seconds('edited'),
        seconds('first'),
        { atMost: 0.25 },
      ),
      ratioLine(
        'An unchanged Pipeline over its first run',
        seconds('unchanged'),
        seconds('first'),
        { atMost: 0.1 },
      ),
      worstLine(
        'Memory that the default stack uses',
        runs.map(({ memory }) => memory.usedMi),
        LAPTOP,
      ),
      worstLine(
        'Memory that it requests',
        runs.map(({ memory }) => memory.requestedMi),
        LAPTOP,
      ),
    ];
  },
};
