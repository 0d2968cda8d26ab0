/** The Secret with a stack's passwords. The operator may create Secrets, but never read one. */
import type { V1EnvVar } from '@kubernetes/client-node';
import { type KubeObject, typeOf } from '../../kube/objects.ts';
import { shortHash, stemOf } from '../../util/names.ts';
import type { StackContext } from './context.ts';
import { childMetadata, STACK } from './names.ts';

export const CREDENTIAL_KEYS = ['redis', 'spark', 'nifi'] as const;

/** With the UID in its name, a Secret that cannot be read is still known to be this Pipeline's. */
export function credentialsName({ metadata }: KubeObject): string {
  return `${stemOf(metadata.name)}-credentials-${shortHash(metadata.uid)}`;
}

/** Without its values, which a pure decision cannot draw. */
export function credentialsSecret(pipeline: KubeObject): KubeObject {
  const metadata = childMetadata(pipeline, credentialsName(pipeline), 'credentials');
  const labels = { ...metadata.labels, [STACK]: stemOf(pipeline.metadata.name) };
  return { ...typeOf('Secret'), metadata: { ...metadata, labels } };
}

export function credentialEnv(
  context: StackContext,
  name: string,
  key: (typeof CREDENTIAL_KEYS)[number],
): V1EnvVar {
  return { name, valueFrom: { secretKeyRef: { name: context.credentials, key } } };
}
