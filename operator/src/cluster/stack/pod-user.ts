/** Who a pod runs as, and the name that Java and Hadoop need for that user. */
import type { V1Volume, V1VolumeMount } from '@kubernetes/client-node';
import { GROUP } from '../../kube/group.ts';
import type { PodUser } from '../settings.ts';

const VOLUME = 'accounts';
const FOLDER = '/stagewatch/accounts';
const FILES = ['passwd', 'group'] as const;

/** The parts of a pod that give its user a name. */
export interface Naming {
  volume: V1Volume;
  /** For every container but the writer. */
  mounts: V1VolumeMount[];
  annotations?: Record<string, string>;
  /** An init container, to run before all others. */
  writer?: { command: string[]; volumeMounts: V1VolumeMount[] };
}

export function runAs({ assigned, uid, gid }: PodUser, ownsVolumes = false) {
  return {
    ...(!assigned && { runAsUser: uid, runAsGroup: gid, ...(ownsVolumes && { fsGroup: gid }) }),
    // A volume's root looks right even when its files are those of an earlier UID.
    ...(ownsVolumes && { fsGroupChangePolicy: 'Always' }),
  };
}

function accountFiles(uid: number | string, gid: number | string) {
  return {
    passwd: `root:x:0:0::/root:/bin/sh\nstagewatch:x:${uid}:${gid}::/tmp:/bin/sh\n`,
    group: `root:x:0:\nstagewatch:x:${gid}:\n`,
  };
}

/** Only a UID that admission assigns costs a container's start; a known one comes from annotations. */
export function naming({ assigned, uid, gid }: PodUser): Naming {
  const mounts = FILES.map((file) => ({
    name: VOLUME,
    mountPath: `/etc/${file}`,
    subPath: file,
    readOnly: true,
  }));
  if (assigned) {
    const files = accountFiles('`id -u`', '`id -g`');
    const script = FILES.map((file) => `printf %s "${files[file]}" > "$0/${file}"`).join('\n');
    const volumeMounts = [{ name: VOLUME, mountPath: FOLDER }];
    const writer = { command: ['sh', '-ec', script, FOLDER], volumeMounts };
    return { volume: { name: VOLUME, emptyDir: {} }, mounts, writer };
  }
  const files = accountFiles(uid, gid);
  const items = FILES.map((path) => ({
    path,
    fieldRef: { fieldPath: `metadata.annotations['${GROUP}/${path}']` },
  }));
  return {
    volume: { name: VOLUME, downwardAPI: { items } },
    mounts,
    annotations: Object.fromEntries(FILES.map((file) => [`${GROUP}/${file}`, files[file]])),
  };
}
