/** The memory of a namespace's pods, as Linux and the scheduler count it. */
import { readdir, readFile } from 'node:fs/promises';
import type { V1Pod } from '@kubernetes/client-node';
import { sum } from '../../operator/src/util/sum.ts';
import { pause } from '../../operator/src/util/time.ts';
import { toMebibytes } from '../../operator/src/util/units.ts';
import type { Namespace } from './namespace.ts';

const INTERVAL_MS = 5000;

export interface Memory {
  usedMi: number;
  requestedMi: number;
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
  if (peak.usedMi === 0)
    throw new Error("The pods' processes are not visible in this machine's /proc.");
  return peak;
}

async function memoryNow({ kubectl }: Namespace): Promise<Memory> {
  const running = ['get', 'pods', '--field-selector=status.phase=Running', '-o', 'json'];
  const { items } = JSON.parse(await kubectl(running)) as { items: V1Pod[] };
  const uids = items.flatMap(({ metadata }) => metadata?.uid ?? []);
  const processes = (await readdir('/proc')).filter((name) => /^\d+$/.test(name));
  const containers = items.flatMap(({ spec }) => spec?.containers ?? []);
  return {
    usedMi: sum(await Promise.all(processes.map((id) => residentMi(id, uids)))),
    requestedMi: sum(
      containers.map(({ resources }) => toMebibytes(resources?.requests?.memory ?? '0')),
    ),
  };
}

/** Of a process in one of the pods, with shared pages split. The kubelet's figures are a minute old. */
async function residentMi(processId: string, podUids: string[]): Promise<number> {
  const read = (file: string) => readFile(`/proc/${processId}/${file}`, 'utf8').catch(() => '');
  const cgroups = (await read('cgroup')).replaceAll('_', '-');
  if (!podUids.some((uid) => cgroups.includes(uid))) return 0;
  return Number(/^Pss: +(\d+) kB/m.exec(await read('smaps_rollup'))?.[1] ?? 0) / 1024;
}
