import type { V1PolicyRule } from '@kubernetes/client-node';
import type { TaskPlan } from '../../api/task-plan.ts';
import { SCRATCH_FOLDER } from '../../api/layout.ts';
import { PLAN_VERSION, type PlanBase } from '../../api/plan.ts';
import type { KubeJob } from '../../api/task.ts';
import type { ConfigMap } from '../../kube/config-maps.ts';
import { type KubeObject, typeOf } from '../../kube/objects.ts';
import { addressesOf, type StackContext } from '../stack/context.ts';
import { childMetadata, childOf } from '../stack/names.ts';
import { configMapFolder, type PodShape, podTemplate } from '../stack/pod.ts';
import {
  EXECUTOR_TEMPLATE_FILE,
  executorTemplate,
  PLAN_FOLDER,
} from '../stack/spark-application.ts';
import { PLAN_FILE } from './job-pod.ts';
import { attemptName, REPORT, type Task, TASK_REVISION } from './task.ts';

export interface AttemptPlan {
  plan: TaskPlan;
  pod: PodShape;
  deadlineSeconds?: number;
}

/** The objects of one attempt, in the order to make them. */
export interface AttemptObjects {
  report: ConfigMap;
  /** These become the report's children, and go when it does. */
  support: KubeObject[];
  job: KubeJob;
}

const MANAGE_EXECUTORS: V1PolicyRule = {
  apiGroups: [''],
  resources: ['pods'],
  verbs: ['get', 'list', 'watch', 'create', 'patch', 'delete', 'deletecollection'],
};

export function buildAttempt(
  context: StackContext,
  task: Task,
  attempt: number,
  attemptPlan: AttemptPlan,
): AttemptObjects {
  const name = attemptName(task, attempt);
  const metadata = (component: string) => {
    const base = childMetadata(context.owner, name, component);
    return {
      ...base,
      labels: { ...base.labels, ...(task.revision && { [TASK_REVISION]: task.revision }) },
    };
  };
  const makesExecutors = 'spark' in attemptPlan.plan && context.stack.spark.mode === 'kubernetes';
  const planMap: ConfigMap = {
    ...childOf(context.owner, 'ConfigMap', `${name}-plan`, 'plan'),
    data: {
      [PLAN_FILE]: JSON.stringify({ ...planBase(context, name), ...attemptPlan.plan }),
      ...(makesExecutors && {
        [EXECUTOR_TEMPLATE_FILE]: JSON.stringify(executorTemplate(context)),
      }),
    },
  };
  const account = attemptPlan.pod.spec?.serviceAccountName ?? name;
  const template = podTemplate(context, {
    ...attemptPlan.pod,
    mounts: [
      configMapFolder('plan', planMap.metadata.name, PLAN_FOLDER),
      ...(attemptPlan.pod.mounts ?? []),
    ],
    spec: {
      ...attemptPlan.pod.spec,
      restartPolicy: 'Never',
      serviceAccountName: account,
      automountServiceAccountToken: true,
    },
  });
  return {
    report: { ...typeOf('ConfigMap'), metadata: metadata(REPORT) },
    support: [planMap, ...access(context, name, account, makesExecutors)],
    job: {
      ...typeOf('Job'),
      metadata: metadata(task.component),
      // The operator retries, since only it can tell a lost pod from a bad query.
      spec: { backoffLimit: 0, activeDeadlineSeconds: attemptPlan.deadlineSeconds, template },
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
