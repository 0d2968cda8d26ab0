import { type KubeObject, typeOf } from '../../kube/objects.ts';
import type { StackContext } from './context.ts';
import { childMetadata, STACK } from './names.ts';

/** Whoever reaches NiFi or Spark can run code there, so only the stack's own pods may. */
export function networkPolicy(context: StackContext): KubeObject & { spec: object } {
  const ownPods = { matchLabels: { [STACK]: context.stem } };
  return {
    ...typeOf('NetworkPolicy'),
    metadata: childMetadata(context.owner, `${context.stem}-stack`, 'network'),
    spec: {
      podSelector: ownPods,
      policyTypes: ['Ingress'],
      ingress: [{ from: [{ podSelector: ownPods }] }],
    },
  };
}
