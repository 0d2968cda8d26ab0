import { randomUUID } from 'node:crypto';
import type { RunRecord } from '../../operator/src/report/record.ts';
import { capture, type RunOptions } from '../../operator/src/toolchain/run.ts';
import { stagewatch } from '../study.ts';

export interface Namespace {
  name: string;
  kubectl: (args: string[], options?: RunOptions) => Promise<string>;
  stagewatch: (...args: string[]) => Promise<RunRecord>;
}

/** It is gone, pods and all, before anything else is measured. */
export async function inNamespace<T>(work: (namespace: Namespace) => Promise<T>): Promise<T> {
  const name = `bench-${randomUUID().slice(0, 8)}`;
  const kubectl: Namespace['kubectl'] = (args, options) =>
    capture(['kubectl', '-n', name, ...args], options);
  await kubectl(['create', 'namespace', name]);
  try {
    return await work({ name, kubectl, stagewatch: (...args) => stagewatch(...args, '-n', name) });
  } finally {
    await kubectl(['delete', 'namespace', name], { uninterruptible: true });
  }
}
