import { expect, test } from 'vitest';
import { forkResultSchema } from '../../../operator/src/api/report.ts';
import { parseResult } from '../../../operator/src/cluster/jobs/task.ts';
import { shuffled } from '../../../operator/src/experiment/stats/shuffle.ts';
import { pause } from '../../../operator/src/util/time.ts';
import { capture } from '../../../operator/src/toolchain/run.ts';
import { useNamespace } from '../../e2e/support/cluster.ts';
import { resource, runSpec } from '../../support/specs.ts';
import { CODE, ROWS, shop, TOTALS } from './shop.ts';

const SEED = process.env.STAGEWATCH_SOAK_SEED ?? '1';
const SECONDS_BETWEEN_KILLS = 50;
const MAX_KILLS = 30;
const [FORKS, REPETITIONS] = [10, 3];
const JOBS = 'probe,generate,ingest,preprocess,query,export,fork';
const VICTIMS = [
  'operator',
  'namenode',
  'datanode',
  'master',
  'worker',
  'nifi',
  'redis',
  'gateway',
  JOBS,
];

const cluster = useNamespace();

/** Returns the pod's name, if such a one was running. */
async function killOne(components: string): Promise<string | undefined> {
  const kubectl =
    components === 'operator'
      ? (args: string[]) => capture(['kubectl', '-n', 'stagewatch-system', ...args])
      : cluster.kubectl;
  const selector = `--selector=app.kubernetes.io/name=stagewatch,app.kubernetes.io/component in (${components})`;
  const [pod] = (
    await kubectl(['get', 'pods', selector, '--field-selector=status.phase=Running', '-o', 'name'])
  ).split('\n');
  if (pod) await kubectl(['delete', pod, '--grace-period=1', '--wait=false', '--ignore-not-found']);
  return pod || undefined;
}

test(`a run that loses a pod every minute has the right answers and all its samples (seed ${SEED})`, async ({
  annotate,
}) => {
  const run = runSpec({ forks: FORKS, warmups: 1, repetitions: REPETITIONS });
  await cluster.apply(CODE, shop(), resource('BenchmarkRun', 'soak', run));
  const hasEnded = async () => (await cluster.get('swr/soak')).status?.completionTime;

  // Shuffled in rounds, so that every kind of pod has its turn.
  const victims = Array.from({ length: MAX_KILLS }, (_, round) =>
    shuffled(VICTIMS, `${SEED}/${round}`),
  ).flat();
  const killed: string[] = [];
  while (killed.length < MAX_KILLS) {
    await pause(SECONDS_BETWEEN_KILLS * 1000);
    if (await hasEnded()) break;
    let pod: string | undefined;
    while (!pod && victims.length > 0) pod = await killOne(victims.shift()!);
    killed.push(pod ?? 'none was running');
  }
  await annotate(`killed: ${killed.join(', ')}`);

  const status = await cluster.status('swr/soak', ({ phase }) => phase === 'Succeeded');
  expect(status.failure).toBeUndefined();
  expect(killed.length).toBeGreaterThanOrEqual(4);
  expect(status.datasets.sales).toMatchObject({ read: ROWS, kept: ROWS });
  expect(status.cells).toMatchObject(Array(2).fill({ outcome: 'Measured', rows: TOTALS.length }));
  expect(status.forks.map(({ round }) => round)).toEqual(
    Array.from({ length: FORKS }, (_, index) => index + 1),
  );
  for (const { report } of status.forks) {
    const { cells } = parseResult(await cluster.get(`cm/${report}`), forkResultSchema).data!;
    expect(cells.map(({ trials }) => trials.length)).toEqual([REPETITIONS, REPETITIONS]);
  }
  await cluster.kubectl(['wait', '--for=condition=Ready', 'swp/shop', '--timeout=5m']);
  expect(JSON.parse(await cluster.exec('sts/shop-redis', 'redis-cli', 'get', 'totals'))).toEqual(
    TOTALS,
  );
});
