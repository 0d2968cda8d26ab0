import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { V1PersistentVolume, V1PersistentVolumeClaim } from '@kubernetes/client-node';
import { remove } from '../../../operator/src/toolchain/cached.js';
import { capture } from '../../../operator/src/toolchain/run.ts';
import { planVolumes } from './volume-plan.ts';

const pauseMilliseconds = 500;

/** Serves the default StorageClass, for ever. It calls the API only when something has changed. */
export async function provisionVolumes(): Promise<never> {
  const work = { due: true };
  for (const resource of ['persistentvolumeclaims', 'persistentvolumes']) {
    void watch(resource, () => (work.due = true));
  }
  for (;;) {
    await sleep(pauseMilliseconds);
    if (!work.due) continue;
    work.due = false;
    await reconcile().catch((error: unknown) => {
      console.error('Provisioning volumes failed, and will be tried again:', error);
      work.due = true;
    });
  }
}

/** The API server ends every watch in time. A new one first lists all that there is. */
async function watch(resource: string, onChange: () => void): Promise<never> {
  for (;;) {
    const args = ['get', resource, '--all-namespaces', '--watch', '--output=name'];
    const kubectl = spawn('kubectl', args, { stdio: ['ignore', 'pipe', 'inherit'] });
    kubectl.stdout.on('data', onChange);
    await once(kubectl, 'close');
    await sleep(pauseMilliseconds);
  }
}

async function reconcile(): Promise<void> {
  const plan = planVolumes(
    await list<V1PersistentVolumeClaim>('persistentvolumeclaims'),
    await list<V1PersistentVolume>('persistentvolumes'),
  );
  for (const { folder, volume } of plan.create) {
    await mkdir(folder, { recursive: true });
    await capture(['kubectl', 'create', '--filename=-'], { stdin: JSON.stringify(volume) });
  }
  for (const { folder, name } of plan.remove) {
    await remove(folder);
    await capture(['kubectl', 'delete', `pv/${name}`, '--ignore-not-found', '--wait=false']);
  }
}

async function list<T>(resource: string): Promise<T[]> {
  const listing = await capture(['kubectl', 'get', resource, '--all-namespaces', '--output=json']);
  return (JSON.parse(listing) as { items: T[] }).items;
}
