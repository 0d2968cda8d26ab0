import { join } from 'node:path';

/** Where a node keeps its files on the machine. */
export function layoutOf(home: string) {
  return {
    /** Exists for as long as anything else of a running node may. */
    record: join(home, 'node.json'),
    /** Removed when the node stops. */
    state: join(home, 'state'),
    /** containerd's store. It is kept, so that the next start has the images already. */
    store: join(home, 'containerd'),
    /** Kept until the next start. */
    logs: join(home, 'logs'),
  };
}

/** The same folders, and those of the programs, as the node sees them. */
export const inside = {
  state: '/run/sealed/state',
  store: '/run/sealed/store',
  logs: '/run/sealed/logs',
  servers: '/run/sealed/servers',
  clients: '/run/sealed/clients',
  dns: '/run/sealed/dns',
};

/** For each folder of `inside`, where it is on the machine. */
export type Folders = Record<keyof typeof inside, string>;

export const nodeName = 'sealed-node';
export const containerdSocket = '/run/containerd/containerd.sock';
export const cniPrograms = '/usr/lib/cni';

// These exist only in the node's own network namespace, so they can collide with nothing.
export const nodeAddress = '10.200.0.1';
export const podNetwork = '10.244.0.0/24';

/** What a keeper needs to know to run a node. */
export interface NodePlan {
  home: string;
  folders: Folders;
  pauseImage: string;
}
