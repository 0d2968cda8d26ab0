import type { V1PolicyRule } from '@kubernetes/client-node';
import type { Instructions } from '../../api/instructions.ts';
import { SCRATCH_FOLDER } from '../../api/layout.ts';
import { PLAN_VERSION, type PlanBase } from '../../api/plan.ts';
import type { Job } from '../../api/task.ts';
import type { ConfigMap } from '../../kube/config-maps.ts';
import { type KubeObject, typeOf } from '../../kube/objects.ts';
import { addressesOf, type StackContext } from '../stack/context.ts';
import { childMetadata } from '../stack/names.ts';
import { configMapFolder, type PodShape, podTemplate } from '../stack/pod.ts';
import {
  EXECUTOR_TEMPLATE_FILE,
  executorTemplate,
  PLAN_FOLDER,
} from '../stack/spark-application.ts';
import { PLAN_FILE } from './job-pod.ts';
import { attemptName, REPORT, type Task, TASK_REVISION } from './task.ts';

export interface Work {
  instructions: Instructions;
  pod: PodShape;
  deadlineSeconds?: number;
}

/** The objects of one attempt, in the order to make them. */
export interface Launch {
  report: ConfigMap;
  /** These become the report's children, and go when it does. */
  support: KubeObject[];
  job: Job;
}

const MANAGE_EXECUTORS: V1PolicyRule = {
  apiGroups: [''],
  resources: ['pods'],
  verbs: ['get', 'list', 'watch', 'create', 'patch', 'delete', 'deletecollection'],
};

export function buildLaunch(
  context: StackContext,
  task: Task,
  attempt: number,
  work: Work,
): Launch {
  const name = attemptName(task, attempt);
  const metadata = (component: string) => {
    const base = childMetadata(context.owner, name, component);
    return {
      ...base,
      labels: { ...base.labels, ...(task.revision && { [TASK_REVISION]: task.revision }) },
    };
  };
  const makesExecutors = 'spark' in work.instructions && context.stack.spark.mode === 'kubernetes';
  const plan: ConfigMap = {
    ...typeOf('ConfigMap'),
    metadata: childMetadata(context.owner, `${name}-plan`, 'plan'),
    data: {
      [PLAN_FILE]: JSON.stringify({ ...planBase(context, name), ...work.instructions }),
      ...(makesExecutors && {
        [EXECUTOR_TEMPLATE_FILE]: JSON.stringify(executorTemplate(context)),
      }),
    },
  };
  const account = work.pod.spec?.serviceAccountName ?? name;
  const template = podTemplate(context, {
    ...work.pod,
    mounts: [configMapFolder('plan', plan.metadata.name, PLAN_FOLDER), ...(work.pod.mounts ?? [])],
    spec: {
      ...work.pod.spec,
      restartPolicy: 'Never',
      serviceAccountName: account,
      automountServiceAccountToken: true,
    },
  });
  return {
    report: { ...typeOf('ConfigMap'), metadata: metadata(REPORT) },
    support: [plan, ...access(context, name, account, makesExecutors)],
    job: {
      ...typeOf('Job'),
      metadata: metadata(task.component),
      // The operator retries, since only it can tell a lost pod from a bad query.
      spec: { backoffLimit: 0, activeDeadlineSeconds: work.deadlineSeconds, template },
    },
  };
}

function planBase(context: StackContext, name: string): PlanBase {
  const { hdfs, webHdfs } = addressesOf(context);
  return {
    version: PLAN_VERSION,
    report: { configMap: { namespace: context.owner.metadata.namespace, name } },
    storage: { fileSystem: hdfs, webHdfs, scratch: `${SCRATCH_FOLDER}/${name}` },
  };
}

/** The right to patch this attempt's report, for an identity of its own unless the user names one. */
function access(
  context: StackContext,
  name: string,
  account: string,
  makesExecutors: boolean,
): KubeObject[] {
  const metadata = childMetadata(context.owner, name, 'access');
  const patchReport = {
    apiGroups: [''],
    resources: ['configmaps'],
    resourceNames: [name],
    verbs: ['patch'],
  };
  const role = {
    ...typeOf('Role'),
    metadata,
    rules: makesExecutors ? [patchReport, MANAGE_EXECUTORS] : [patchReport],
  };
  const binding = {
    ...typeOf('RoleBinding'),
    metadata,
    roleRef: { apiGroup: 'rbac.authorization.k8s.io', kind: 'Role', name },
    subjects: [{ kind: 'ServiceAccount', name: account, namespace: metadata.namespace }],
  };
  const identity = account === name ? [{ ...typeOf('ServiceAccount'), metadata }] : [];
  return [...identity, role, binding];
}
