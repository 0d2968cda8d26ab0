import { GROUP } from '../api/fields.ts';
import { controllerReference, type KubeObject, type Metadata } from '../kube/objects.ts';
import { fingerprint } from '../util/hash.ts';

export const MANAGED_BY = 'app.kubernetes.io/managed-by';
export const COMPONENT = 'app.kubernetes.io/component';
export const INSTANCE = 'app.kubernetes.io/instance';
/** The UID of the Pipeline or run that an object was made for. */
export const OWNER_UID = `${GROUP}/owner-uid`;
/** The Pipeline whose servers a pod may reach. */
export const STACK = `${GROUP}/stack`;

export const MANAGED_SELECTOR = `${MANAGED_BY}=stagewatch`;

/** Leaves room for suffixes in a StatefulSet's 52 characters and a Job's 63. */
const MAX_STEM_LENGTH = 36;
const HASH_LENGTH = 8;

/** A start for children's names: valid in a Service's name, and different for different names. */
export function stemOf(name: string): string {
  return name.length <= MAX_STEM_LENGTH && /^[a-z][a-z0-9-]*$/.test(name)
    ? name
    : uniqueStem(name, name);
}

/** A stem that also differs with `identity`. */
export function uniqueStem(name: string, identity: unknown): string {
  const readable = name.replaceAll('.', '-').replace(/^(?=\d)/, 's');
  return `${readable.slice(0, MAX_STEM_LENGTH - HASH_LENGTH - 1)}-${shortHash(identity)}`;
}

export function shortHash(value: unknown): string {
  return fingerprint(value).slice(0, HASH_LENGTH);
}

export function childLabels(owner: KubeObject, component: string): Record<string, string> {
  return {
    'app.kubernetes.io/name': 'stagewatch',
    [MANAGED_BY]: 'stagewatch',
    [COMPONENT]: component,
    [OWNER_UID]: owner.metadata.uid ?? '',
  };
}

export function childMetadata(owner: KubeObject, name: string, component: string): Metadata {
  return {
    name,
    namespace: owner.metadata.namespace,
    labels: childLabels(owner, component),
    ownerReferences: [controllerReference(owner)],
  };
}

export function componentOf({ metadata }: KubeObject): string | undefined {
  return metadata.labels?.[COMPONENT];
}
