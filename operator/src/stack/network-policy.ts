import { type KubeObject, typeOf } from '../kube/objects.ts';
import { childMetadata, STACK } from './names.ts';
import type { Site } from './site.ts';

/** Whoever reaches NiFi or Spark can run code there, so only the stack's own pods may. */
export function networkPolicy(site: Site): KubeObject & { spec: object } {
  const ownPods = { matchLabels: { [STACK]: site.stem } };
  return {
    ...typeOf('NetworkPolicy'),
    metadata: childMetadata(site.owner, `${site.stem}-stack`, 'network'),
    spec: {
      podSelector: ownPods,
      policyTypes: ['Ingress'],
      ingress: [{ from: [{ podSelector: ownPods }] }],
    },
  };
}
