import { GROUP } from '../../kube/group.ts';
import {
  controllerReference,
  type Kind,
  type KubeObject,
  type Metadata,
  typeOf,
} from '../../kube/objects.ts';

export const MANAGED_BY = 'app.kubernetes.io/managed-by';
export const COMPONENT = 'app.kubernetes.io/component';
export const INSTANCE = 'app.kubernetes.io/instance';
/** The UID of the Pipeline or run that an object was made for. */
export const OWNER_UID = `${GROUP}/owner-uid`;
/** The Pipeline whose servers a pod may reach. */
export const STACK = `${GROUP}/stack`;

export const MANAGED_SELECTOR = `${MANAGED_BY}=stagewatch`;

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

export function childOf(
  owner: KubeObject,
  kind: Kind,
  name: string,
  component: string,
): KubeObject {
  return { ...typeOf(kind), metadata: childMetadata(owner, name, component) };
}

export function componentOf({ metadata }: KubeObject): string | undefined {
  return metadata.labels?.[COMPONENT];
}
