import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { remove } from '../../../operator/src/toolchain/cached.js';
import { destroyGroups } from './cgroups.ts';
import { layoutOf } from './layout.ts';
import type { ProcessIdentity } from './processes.ts';

/** All that another process needs to use a node, or to clean up after it. */
export interface NodeRecord {
  keeper: ProcessIdentity;
  cgroups: string[];
  /** A process in the node's network and mount namespaces. Set only while the node is ready. */
  entrance?: number;
}

export function readRecord(home: string): NodeRecord | undefined {
  try {
    return JSON.parse(readFileSync(layoutOf(home).record, 'utf8')) as NodeRecord;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

export function writeRecord(home: string, record: NodeRecord): void {
  const path = layoutOf(home).record;
  writeFileSync(`${path}.new`, JSON.stringify(record, null, 2), { flush: true });
  renameSync(`${path}.new`, path);
}

/**
 * Removes whatever there is of a node. Its mounts and its network need no undoing, as they end with
 * its last process. The record goes last, so that an interrupted attempt can be repeated.
 */
export async function dismantle(home: string): Promise<void> {
  const layout = layoutOf(home);
  await destroyGroups(readRecord(home)?.cgroups ?? []);
  await remove(layout.state);
  await remove(layout.record);
}
