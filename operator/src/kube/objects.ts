import type { V1OwnerReference } from '@kubernetes/client-node';
import { API_VERSION } from './group.ts';

export interface Metadata {
  name: string;
  namespace: string;
  uid?: string;
  resourceVersion?: string;
  generation?: number;
  creationTimestamp?: string;
  deletionTimestamp?: string;
  labels?: Record<string, string>;
  annotations?: Record<string, string>;
  ownerReferences?: V1OwnerReference[];
}

const KINDS = {
  Pipeline: [API_VERSION, 'pipelines'],
  BenchmarkRun: [API_VERSION, 'benchmarkruns'],
  ConfigMap: ['v1', 'configmaps'],
  Event: ['v1', 'events'],
  Node: ['v1', 'nodes'],
  PersistentVolumeClaim: ['v1', 'persistentvolumeclaims'],
  Pod: ['v1', 'pods'],
  ResourceQuota: ['v1', 'resourcequotas'],
  Secret: ['v1', 'secrets'],
  Service: ['v1', 'services'],
  ServiceAccount: ['v1', 'serviceaccounts'],
  Deployment: ['apps/v1', 'deployments'],
  StatefulSet: ['apps/v1', 'statefulsets'],
  Job: ['batch/v1', 'jobs'],
  Lease: ['coordination.k8s.io/v1', 'leases'],
  NetworkPolicy: ['networking.k8s.io/v1', 'networkpolicies'],
  Role: ['rbac.authorization.k8s.io/v1', 'roles'],
  RoleBinding: ['rbac.authorization.k8s.io/v1', 'rolebindings'],
  StorageClass: ['storage.k8s.io/v1', 'storageclasses'],
} as const;

export type Kind = keyof typeof KINDS;

export interface KubeObject {
  apiVersion: string;
  kind: Kind;
  metadata: Metadata;
}

/** One of the client's models as plain JSON, with the fields that every stored object has. */
export type Manifest<Model> = KubeObject & Omit<Model, keyof KubeObject>;

export interface Ref {
  kind: Kind;
  metadata: Pick<Metadata, 'name' | 'namespace'>;
}

export function ref(kind: Kind, namespace: string, name: string): Ref {
  return { kind, metadata: { namespace, name } };
}

export function typeOf(kind: Kind): Pick<KubeObject, 'apiVersion' | 'kind'> {
  return { apiVersion: KINDS[kind][0], kind };
}

export function keyOf({ metadata }: Pick<Ref, 'metadata'>): string {
  return `${metadata.namespace}/${metadata.name}`;
}

export function describe({ kind, metadata }: Ref): string {
  return `${kind}/${metadata.name}`;
}

/** Names in other namespaces are not the reader's to know. */
export function describeTo(reader: Ref, object: Ref): string {
  return object.metadata.namespace === reader.metadata.namespace
    ? describe(object)
    : `${object.kind} in another namespace`;
}

/** An empty namespace means all of them, or a kind that has none. */
export function collectionPath(kind: Kind, namespace: string): string {
  const [apiVersion, plural] = KINDS[kind];
  const base = apiVersion === 'v1' ? '/api/v1' : `/apis/${apiVersion}`;
  return namespace
    ? `${base}/namespaces/${encodeURIComponent(namespace)}/${plural}`
    : `${base}/${plural}`;
}

export function objectPath({ kind, metadata }: Ref): string {
  return `${collectionPath(kind, metadata.namespace)}/${encodeURIComponent(metadata.name)}`;
}

export function controllerReference({ apiVersion, kind, metadata }: KubeObject): V1OwnerReference {
  return { apiVersion, kind, name: metadata.name, uid: metadata.uid ?? '', controller: true };
}

export function controllerUid({ metadata }: KubeObject): string | undefined {
  return metadata.ownerReferences?.find((owner) => owner.controller)?.uid;
}
