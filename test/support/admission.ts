/* eslint-disable @typescript-eslint/no-explicit-any -- tests read whatever the API server sends */
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { vi } from 'vitest';
import { withScratchFolder } from '../../operator/src/toolchain/cached.js';
import { capture } from '../../operator/src/toolchain/run.ts';

const SEEN = 'example.com/admitted';

interface WebhookTarget {
  namespace: string;
  /** At which the API server reaches this process. */
  address: string;
  kubectl: (args: string[], stdin?: string) => Promise<string>;
}

/** As OpenShift's `restricted` constraint fills in what a pod leaves open. */
export const assigning =
  (runAsUser: number, fsGroup: number) =>
  ({ spec }: any) => {
    spec.securityContext = { runAsUser, fsGroup, ...spec.securityContext };
  };

/** Has `change` edit each new pod of one namespace, until the returned function is called. */
export async function admitPods(
  { namespace, address, kubectl }: WebhookTarget,
  change: (pod: any) => void,
) {
  const { key, cert } = await certificateFor(address);
  const server = createServer({ key, cert }, (request, response) => {
    void json(request).then((review) => {
      response.setHeader('content-type', 'application/json');
      response.end(JSON.stringify(answer(review, change)));
    });
  });
  await once(server.listen(0, address), 'listening');
  const url = `https://${address}:${(server.address() as AddressInfo).port}`;
  const webhook = {
    name: 'platform.example.com',
    admissionReviewVersions: ['v1'],
    sideEffects: 'None',
    clientConfig: { url, caBundle: btoa(cert) },
    namespaceSelector: { matchLabels: { 'kubernetes.io/metadata.name': namespace } },
    rules: [{ apiGroups: [''], apiVersions: ['v1'], operations: ['CREATE'], resources: ['pods'] }],
  };
  const kind = 'MutatingWebhookConfiguration';
  const metadata = { name: namespace };
  const apiVersion = 'admissionregistration.k8s.io/v1';
  await kubectl(
    ['apply', '-f', '-'],
    JSON.stringify({ apiVersion, kind, metadata, webhooks: [webhook] }),
  );
  await untilInForce(kubectl);
  return async () => {
    await kubectl(['delete', kind, namespace]);
    server.close().closeAllConnections();
  };
}

function answer({ apiVersion, kind, request: { uid, object } }: any, change: (pod: any) => void) {
  change(object);
  const patch = [
    { op: 'replace', path: '/spec', value: object.spec },
    { op: 'add', path: '/metadata/labels', value: { ...object.metadata.labels, [SEEN]: 'yes' } },
  ];
  const packed = Buffer.from(JSON.stringify(patch)).toString('base64');
  return {
    apiVersion,
    kind,
    response: { uid, allowed: true, patchType: 'JSONPatch', patch: packed },
  };
}

function untilInForce(kubectl: WebhookTarget['kubectl']) {
  const securityContext = {
    runAsNonRoot: true,
    allowPrivilegeEscalation: false,
    capabilities: { drop: ['ALL'] },
    seccompProfile: { type: 'RuntimeDefault' },
  };
  const spec = { containers: [{ name: 'trial', image: 'none', securityContext }] };
  const pod = JSON.stringify({ apiVersion: 'v1', kind: 'Pod', metadata: { name: 'trial' }, spec });
  return vi.waitFor(
    async () => {
      const admitted = await kubectl(['create', '--dry-run=server', '-o', 'json', '-f', '-'], pod);
      if (!admitted.includes(SEEN)) throw new Error('the webhook is not in force yet');
    },
    { timeout: 60_000, interval: 250 },
  );
}

function certificateFor(address: string) {
  return withScratchFolder(async (folder: string) => {
    const [key, cert] = [join(folder, 'key'), join(folder, 'cert')];
    await capture([
      'openssl',
      'req',
      ...['-x509', '-nodes', '-subj', '/CN=admission', '-addext', `subjectAltName=IP:${address}`],
      ...['-newkey', 'rsa:2048', '-keyout', key, '-out', cert],
    ]);
    return { key: readFileSync(key, 'utf8'), cert: readFileSync(cert, 'utf8') };
  });
}
