/** The memory of a namespace's pods, as the kubelet and the scheduler count it. */
import type { V1Pod } from '@kubernetes/client-node';
import { sum } from '../../operator/src/stats/descriptive.ts';
import { pause } from '../../operator/src/util/time.ts';
import { toMebibytes } from '../../operator/src/util/units.ts';
import type { Namespace } from './namespace.ts';

const INTERVAL_MS = 5000;

export interface Memory {
  usedMi: number;
  requestedMi: number;
}

interface NodeSummary {
  pods: { podRef: { namespace: string }; memory?: { workingSetBytes?: number } }[];
}

/** The most that was seen while `work` went on. */
export async function peakMemory(namespace: Namespace, work: Promise<unknown>): Promise<Memory> {
  const settled = Promise.allSettled([work]);
  const peak = { usedMi: 0, requestedMi: 0 };
  while (!(await Promise.race([settled, pause(INTERVAL_MS).then(() => false)]))) {
    const { usedMi, requestedMi } = await memoryNow(namespace);
    peak.usedMi = Math.max(peak.usedMi, usedMi);
    peak.requestedMi = Math.max(peak.requestedMi, requestedMi);
  }
  return peak;
}

async function memoryNow({ name, kubectl }: Namespace): Promise<Memory> {
  const running = ['get', 'pods', '--field-selector=status.phase=Running', '-o', 'json'];
  const { items } = JSON.parse(await kubectl(running)) as { items: V1Pod[] };
  const nodes = new Set(items.flatMap(({ spec }) => spec?.nodeName ?? []));
  const summaries = await Promise.all(
    [...nodes].map(async (node) => {
      const path = `/api/v1/nodes/${node}/proxy/stats/summary?only_cpu_and_memory=true`;
      return JSON.parse(await kubectl(['get', '--raw', path])) as NodeSummary;
    }),
  );
  const own = summaries
    .flatMap(({ pods }) => pods)
    .filter(({ podRef }) => podRef.namespace === name);
  const containers = items.flatMap(({ spec }) => spec?.containers ?? []);
  return {
    usedMi: sum(own.map(({ memory }) => memory?.workingSetBytes ?? 0)) / 2 ** 20,
    requestedMi: sum(
      containers.map(({ resources }) => toMebibytes(resources?.requests?.memory ?? '0')),
    ),
  };
}
