/** Whether a study fits into what a namespace's quotas have left. */
import type { V1ResourceQuota } from '@kubernetes/client-node';
import { quantityToScalar } from '@kubernetes/client-node/dist/util.js';
import type { Resources } from '../../cluster/needs.ts';
import type { Manifest } from '../../kube/objects.ts';
import { formatNumber } from '../../util/numbers.ts';
import type { Diagnosis } from './check.ts';

export type Quota = Manifest<V1ResourceQuota>;

const [MIB, GIB] = [2 ** 20, 2 ** 30];

/** Without a study there is no `peak`, and only a quota that is used up is a problem. */
export function roomUnder(quotas: Quota[], peak: Resources | undefined): Diagnosis {
  const { cores = 0, memoryMi = 0, storageMi = 0 } = peak ?? {};
  const needs: Record<string, number> = {
    cpu: cores,
    memory: memoryMi * MIB,
    storage: storageMi * MIB,
  };
  const limits = quotas.flatMap(({ metadata, status: { hard = {}, used = {} } = {} }) =>
    Object.entries(hard).flatMap(([key, most]) => {
      const need = key === 'pods' ? 0 : needs[key.replace(/^requests\./, '')];
      if (need === undefined) return [];
      const left = Number(quantityToScalar(most)) - Number(quantityToScalar(used[key] ?? '0'));
      const shown = (amount: number) =>
        /memory|storage/.test(key) ? `${formatNumber(amount / GIB)}Gi` : formatNumber(amount);
      const text = `${metadata.name} leaves ${shown(left)} of ${key}${need > 0 ? `, and the study needs ${shown(need)}` : ''}`;
      return { text, isShort: left <= 0 || left < need };
    }),
  );
  const short = limits.filter(({ isShort }) => isShort);
  return {
    found:
      (short.length > 0 ? short : limits).map(({ text }) => text).join('; ') ||
      'none on requests or pods',
    remedy:
      short.length > 0 &&
      "Raise the quota, delete idle Pipelines, or ask for less in the study's `stack`.",
  };
}
