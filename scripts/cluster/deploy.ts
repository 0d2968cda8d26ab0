import { step } from '../../operator/src/toolchain/messages.js';
import { checkout } from '../../operator/src/toolchain/paths.js';
import {
  capture,
  captureWords,
  type Command,
  run,
  type RunOptions,
} from '../../operator/src/toolchain/run.ts';
import { type Image, superseded } from '../images/image.ts';
import { twoAtATime } from '../lib/two-at-a-time.ts';
import { clusterEnvironment } from './access.ts';
import type { Cluster } from './cluster.ts';

/** Brings a running cluster in line with the checkout. */
export async function deploy(cluster: Cluster, images: readonly Image[]): Promise<void> {
  const options = { cwd: checkout, env: await clusterEnvironment(cluster) };
  await loadImages(cluster, images);
  await step('Installing the chart', () => run(cluster.within(installChart(images)), options));
  // Renews kubectl's discovery cache, which predates the CRDs. `get stagewatch` trusts a stale one.
  await capture(
    cluster.within(['kubectl', 'api-resources', '--api-group=stagewatch.dev']),
    options,
  );
  await pruneImages(cluster, images, options);
}

export async function loadImages(cluster: Cluster, images: readonly Image[]): Promise<void> {
  const present = await cluster.images();
  const missing = images.filter(({ reference }) => !present.includes(reference));
  // The first makes the layers that the others share. Then one can download while another builds.
  if (missing[0]) await cluster.builder.build(missing[0]);
  await twoAtATime(missing, async (image) => {
    await cluster.builder.build(image);
    await step(`Loading the ${image.name} image`, () => cluster.load(image.reference));
  });
}

function installChart(images: readonly Image[]): Command {
  return [
    'helm',
    'upgrade',
    '--install',
    'stagewatch',
    'charts/stagewatch',
    '--namespace=stagewatch-system',
    '--create-namespace',
    '--values=charts/stagewatch/values-dev.yaml',
    ...images.map(({ name, reference }) => `--set=images.${name}=${reference}`),
    '--hide-notes',
    '--wait',
    '--timeout=3m',
  ];
}

async function pruneImages(cluster: Cluster, images: readonly Image[], options: RunOptions) {
  // No registry could give an image back to a pod that restarts before it is replaced.
  const inUse = await captureWords(
    cluster.within(['kubectl', 'get', 'pods', '--all-namespaces', '--output=jsonpath={..image}']),
    options,
  );
  const wanted = [...images.map(({ reference }) => reference), ...inUse];
  const old = superseded(await cluster.images(), wanted);
  if (old.length > 0) await cluster.unload(old);
  await cluster.builder.prune(images);
}
