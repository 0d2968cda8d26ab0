import type { V1PolicyRule } from '@kubernetes/client-node';
import { SCRATCH_FOLDER } from '../api/layout.ts';
import { type Plan, PLAN_VERSION, type PlanBase, type RunnerPlan } from '../api/plan.ts';
import type { ConfigMap } from '../kube/config-maps.ts';
import { type KubeObject, typeOf } from '../kube/objects.ts';
import { childMetadata } from '../stack/names.ts';
import { configMapFolder, podTemplate, type PodShape } from '../stack/pod.ts';
import { addressesOf, type Site } from '../stack/site.ts';
import {
  EXECUTOR_TEMPLATE_FILE,
  executorTemplate,
  PLAN_FOLDER,
} from '../stack/spark-application.ts';
import { PLAN_FILE } from './job-pod.ts';
import { attemptName, type Job, REPORT, type Task, TASK_REVISION } from './task.ts';

/** A plan without the parts that differ from attempt to attempt. */
export type Instructions<P = Plan> = P extends Plan ? Omit<P, keyof PlanBase> : never;

/** Whether the plan is for the Python runner, as opposed to `stages/`. */
export function needsRunner(instructions: Instructions): instructions is Instructions<RunnerPlan> {
  return ['pin', 'generate'].includes(instructions.stage) || 'spark' in instructions;
}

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

export function buildLaunch(site: Site, task: Task, attempt: number, work: Work): Launch {
  const name = attemptName(task, attempt);
  const metadata = (component: string) => {
    const base = childMetadata(site.owner, name, component);
    return {
      ...base,
      labels: { ...base.labels, ...(task.revision && { [TASK_REVISION]: task.revision }) },
    };
  };
  const makesExecutors = 'spark' in work.instructions && site.stack.spark.mode === 'kubernetes';
  const plan: ConfigMap = {
    ...typeOf('ConfigMap'),
    metadata: childMetadata(site.owner, `${name}-plan`, 'plan'),
    data: {
      [PLAN_FILE]: JSON.stringify({ ...planBase(site, name), ...work.instructions }),
      ...(makesExecutors && { [EXECUTOR_TEMPLATE_FILE]: JSON.stringify(executorTemplate(site)) }),
    },
  };
  const account = work.pod.spec?.serviceAccountName ?? name;
  const template = podTemplate(site, {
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
    support: [plan, ...access(site, name, account, makesExecutors)],
    job: {
      ...typeOf('Job'),
      metadata: metadata(task.component),
      // The operator retries, since only it can tell a lost pod from a bad query.
      spec: { backoffLimit: 0, activeDeadlineSeconds: work.deadlineSeconds, template },
    },
  };
}

function planBase(site: Site, name: string): PlanBase {
  const { hdfs, webHdfs } = addressesOf(site);
  return {
    version: PLAN_VERSION,
    report: { configMap: { namespace: site.owner.metadata.namespace, name } },
    storage: { fileSystem: hdfs, webHdfs, scratch: `${SCRATCH_FOLDER}/${name}` },
  };
}

/** The right to patch this attempt's report, for an identity of its own unless the user names one. */
function access(site: Site, name: string, account: string, makesExecutors: boolean): KubeObject[] {
  const metadata = childMetadata(site.owner, name, 'access');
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
