import { GROUP } from '../../operator/src/kube/group.ts';

/**
 * What a namespace's `admin` lacks in order to install the chart there, since Kubernetes lets
 * nobody grant a right that they do not hold. `edit` gains nothing from it.
 */
export const NAMESPACE_OWNER_ROLE = {
  apiVersion: 'rbac.authorization.k8s.io/v1',
  kind: 'ClusterRole',
  metadata: {
    name: 'stagewatch-namespace-owner',
    labels: {
      'app.kubernetes.io/name': 'stagewatch',
      'rbac.authorization.k8s.io/aggregate-to-admin': 'true',
    },
  },
  rules: [
    {
      apiGroups: [GROUP],
      resources: ['pipelines', 'benchmarkruns'],
      verbs: ['get', 'list', 'watch', 'create', 'update', 'patch', 'delete', 'deletecollection'],
    },
    {
      apiGroups: [GROUP],
      resources: ['pipelines/status', 'benchmarkruns/status'],
      verbs: ['update'],
    },
  ],
};
