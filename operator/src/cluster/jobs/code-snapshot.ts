import type { Code } from '../../api/code.ts';
import type { ConfigMap } from '../../kube/config-maps.ts';
import type { KubeObject } from '../../kube/objects.ts';
import { shortHash, stemOf } from '../../util/names.ts';
import { childOf } from '../stack/names.ts';

export const CODE = 'code';

/** A copy that Jobs mount, so that an edit never changes code under a running one. */
export function codeSnapshot(owner: KubeObject, code: Code): ConfigMap {
  const name = `${stemOf(owner.metadata.name)}-code-${shortHash([owner.metadata.uid, code])}`;
  return { ...childOf(owner, 'ConfigMap', name, CODE), immutable: true, data: code };
}

export function codeFolder(snapshotName: string): string {
  return `/stagewatch/code/${snapshotName}`;
}
