/**
 * Two operators on one real API server, one with 1,000 queued runs and one with 10. In a round, a
 * run goes through its forks and hands over to the next, and queued runs are edited.
 */
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { KubeConfig } from '@kubernetes/client-node';
import { median } from '../../operator/src/experiment/stats/descriptive.ts';
import { KubeClient } from '../../operator/src/kube/client.ts';
import { interruption } from '../../operator/src/toolchain/interruption.ts';
import { announce } from '../../operator/src/toolchain/messages.js';
import { pause } from '../../operator/src/util/time.ts';
import { type ApiServer, startApiServer } from '../../scripts/cluster/loopback.ts';
import { kubernetesClients, kubernetesServers } from '../../scripts/tools/kubernetes.ts';
import { type Line, ratioLine, worstLine } from '../line.ts';
import { interleave, type Measurement } from '../measurement.ts';
import { auditInto, writesDuring } from './operator/audit.ts';
import { buildOperator, OperatorProcess } from './operator/image.ts';
import { installChart } from './operator/install.ts';
import { QueueDriver } from './operator/queue-driver.ts';
import { FORKS } from './operator/study.ts';

const QUEUED = { few: 10, many: 1000 };
const EDITS = 6;
const IDLE_SECONDS = 15;

interface Bench {
  folder: string;
  server: ApiServer;
  nodeArgs: string[];
  cleanUp: AsyncDisposableStack;
}

type Side = Awaited<ReturnType<typeof setUp>>;

/** In seconds. */
interface Round {
  forkGaps: number[];
  handOver: number;
  edits: number[];
  writes: number;
}

export const operator: Measurement = {
  needsCluster: false,
  rounds: 6,
  fetchTools: () => Promise.all([kubernetesClients(), kubernetesServers()]),
  async run(rounds) {
    await using cleanUp = new AsyncDisposableStack();
    const folder = await mkdtemp(join(tmpdir(), 'stagewatch-bench-'));
    cleanUp.defer(() => rm(folder, { recursive: true, force: true }));
    const nodeArgs = await buildOperator(folder);
    const server = await startApiServer(await auditInto(folder));
    cleanUp.defer(() => server.stop());
    await server.kubectl(['apply', '--server-side', '-f', 'crds']);
    await server.kubectl(['wait', '--for=condition=Established', 'crd', '--all']);
    const bench = { folder, server, nodeArgs, cleanUp };
    const sides = [await setUp(bench, 'few'), await setUp(bench, 'many')] as const;
    server.startControllers();
    for (const side of sides) await fill(side);

    const [few, many] = sides;
    const samples = await interleave(rounds, {
      few: () => playRound(few),
      many: () => playRound(many),
    });
    return [...reactionLines(samples.many, samples.few), ...(await restingLines(many, few))];
  },
};

async function setUp({ folder, server, nodeArgs, cleanUp }: Bench, name: keyof typeof QUEUED) {
  const { kubeconfig, settings } = await installChart(server, name, folder);
  const start = async () =>
    cleanUp.use(await OperatorProcess.start(nodeArgs, kubeconfig, settings));
  const config = new KubeConfig();
  config.loadFromFile(server.kubeconfig);
  const stop = cleanUp.adopt(new AbortController(), (controller) => controller.abort());
  const signal = AbortSignal.any([stop.signal, interruption]);
  return {
    queued: QUEUED[name],
    driver: new QueueDriver(new KubeClient(config), name, signal),
    process: (await start()).onCrash((error) => stop.abort(error)),
    start,
    writesDuring: (work: () => Promise<unknown>) => writesDuring(folder, name, work),
  };
}

async function fill({ driver, process, queued }: Side): Promise<void> {
  announce(`Queueing ${queued} runs`);
  await driver.runPipeline();
  await driver.submit(1 + queued);
  await driver.reachFork();
  await process.settled();
}

/** From the first fork of one run to that of the next. The queue is topped up, to keep its length. */
async function playRound({ driver, process, queued, writesDuring }: Side): Promise<Round> {
  const forkGaps: number[] = [];
  let handOver = NaN;
  const { others: writes } = await writesDuring(async () => {
    for (let fork = 1; fork < FORKS; fork++) {
      forkGaps.push(await driver.endJob());
      await driver.reachFork();
    }
    handOver = await driver.endJob();
    await driver.reachFork();
    await driver.submit(1);
    await process.settled();
  });
  const edits = [];
  for (let edit = 0; edit < EDITS; edit++) {
    edits.push(await driver.suspend(queued / 2, edit % 2 === 0));
    await process.settled();
  }
  return { forkGaps, handOver, edits, writes };
}

function reactionLines(many: Round[], few: Round[]): Line[] {
  const ratio = (name: string, of: (round: Round) => number, atMost?: number) =>
    ratioLine(
      `Operator, 1,000 queued runs over 10: ${name}`,
      many.map(of),
      few.map(of),
      atMost === undefined ? undefined : { atMost },
    );
  const worst = (name: string, seconds: number[]) =>
    worstLine(`Operator, 1,000 queued: ${name}, at worst`, seconds, { atMost: 0.5, unit: 's' });
  return [
    ratio("a fork's end to the next Job", ({ forkGaps }) => median(forkGaps), 2),
    ratio("a run's end to the next run's first Job", ({ handOver }) => handOver, 2),
    ratio('an edit to its status', ({ edits }) => median(edits), 2),
    ratio('writes for one run', ({ writes }) => writes),
    worst(
      "a fork's end to the next Job",
      many.flatMap(({ forkGaps }) => forkGaps),
    ),
    worst(
      "a run's end to the next run's first Job",
      many.map(({ handOver }) => handOver),
    ),
  ];
}

/** The operator has no periodic resync. A restart stands in for one: it lists and reconciles everything. */
async function restingLines(many: Side, few: Side): Promise<Line[]> {
  const peaks: number[] = [];
  const idle = await many.writesDuring(async () => {
    await pause(IDLE_SECONDS * 1000, interruption);
    peaks.push(await many.process.peakMebibytes());
    await many.process[Symbol.asyncDispose]();
    const restarted = await many.start();
    await restarted.settled();
    peaks.push(await restarted.peakMebibytes());
  });
  const window = `in ${IDLE_SECONDS} idle seconds and a restart`;
  return [
    worstLine('Operator, 1,000 queued: peak resident memory', peaks, { atMost: 150, unit: 'MiB' }),
    worstLine('Operator, 10 queued: peak resident MiB', [await few.process.peakMebibytes()]),
    worstLine(`Operator, 1,000 queued: writes ${window}`, [idle.others], { atMost: 0 }),
    worstLine("Operator, 1,000 queued: its Lease's writes meanwhile", [idle.leases]),
  ];
}
