/** Whether a namespace can run a study. It changes nothing there. */
import type { V1Deployment, V1SelfSubjectAccessReview, VersionInfo } from '@kubernetes/client-node';
import type { PipelineSpec } from '../../api/pipeline.ts';
import { peakOf } from '../../cluster/needs.ts';
import { type Settings, settingsSchema } from '../../cluster/settings.ts';
import type { Experiment } from '../../experiment/design/cell.ts';
import { hasStatus } from '../../kube/client.ts';
import { API_VERSION, GROUP } from '../../kube/group.ts';
import { keyOf, type Manifest } from '../../kube/objects.ts';
import { parseJson } from '../../util/json.ts';
import { STAGEWATCH_VERSION } from '../../util/version.ts';
import type { Connection } from '../remote/connection.ts';
import { type Check, checkOf, type Diagnosis } from './check.ts';
import { type Quota, roomUnder } from './quota.ts';

export interface Planned {
  experiment: Experiment;
  pipeline: PipelineSpec;
}

type Operator = Manifest<V1Deployment>;

const LEAST_MINOR_VERSION = 29;
const OPERATORS = 'app.kubernetes.io/name=stagewatch,app.kubernetes.io/component=operator';
const IS_DEFAULT_CLASS = 'storageclass.kubernetes.io/is-default-class';
const INSTALL = 'Install the chart: helm install stagewatch "$(stagewatch path chart)"';
const RIGHTS = [
  { group: GROUP, resource: 'pipelines', verbs: ['get', 'create', 'update'] },
  { group: GROUP, resource: 'benchmarkruns', verbs: ['get', 'list', 'create'] },
  { resource: 'configmaps', verbs: ['get', 'create', 'update'] },
  { resource: 'pods', verbs: ['list'] },
  { resource: 'pods', subresource: 'exec', verbs: ['get', 'create'] },
  { resource: 'pods', subresource: 'log', verbs: ['get'] },
];

export async function checkCluster(connection: Connection, study?: Planned): Promise<Check[]> {
  const { client, namespace } = connection;
  // Where this fails, so would all the rest.
  const { gitVersion, minor } = await client.call<VersionInfo>({ path: '/version' });
  const operator = operatorOf(connection);
  const settings = await operator.then(settingsOf, () => undefined);
  const peak = study && peakOf(study.experiment, study.pipeline, settings);
  const findings: Record<string, Promise<Diagnosis>> = {
    CRDs: definitions(connection),
    operator: operator.then((each) => healthOf(each, namespace)),
    rights: rights(connection),
    storage: storage(connection, study?.pipeline),
    quota: client.list<Quota>('ResourceQuota', namespace, '').then((all) => roomUnder(all, peak)),
  };
  const checks = Object.entries(findings).map(([name, finding]) =>
    finding.then(
      (found) => checkOf(name, found),
      (error: unknown): Check => {
        if (!hasStatus(error, 403)) throw error;
        return { name, state: 'unknown', message: 'you have no right to look' };
      },
    ),
  );
  const isOld = Number.parseInt(minor) < LEAST_MINOR_VERSION;
  const remedy = isOld && `It needs 1.${LEAST_MINOR_VERSION} or later.`;
  return [checkOf('Kubernetes', { found: gitVersion, remedy }), ...(await Promise.all(checks))];
}

async function definitions({ client }: Connection): Promise<Diagnosis> {
  try {
    await client.call({ path: `/apis/${API_VERSION}` });
    return { found: API_VERSION };
  } catch (error) {
    if (hasStatus(error, 404)) return { found: 'missing', remedy: INSTALL };
    throw error;
  }
}

/** The one that watches the namespace. Its owner may see an operator there, and none elsewhere. */
async function operatorOf({ client, namespace }: Connection): Promise<Operator | undefined> {
  for (const where of [namespace, '']) {
    const found = (await client.list<Operator>('Deployment', where, OPERATORS)).find((each) =>
      ['', namespace].includes(settingsOf(each)?.watchNamespace ?? ''),
    );
    if (found) return found;
  }
  return undefined;
}

function settingsOf(operator: Operator | undefined): Settings | undefined {
  const env = operator?.spec?.template.spec?.containers[0]?.env;
  const text = env?.find(({ name }) => name === 'STAGEWATCH_SETTINGS')?.value;
  return parseJson(settingsSchema, text ?? '').data;
}

function healthOf(operator: Operator | undefined, namespace: string): Diagnosis {
  if (!operator) return { found: `none watches ${namespace}`, remedy: INSTALL };
  const { metadata, status } = operator;
  const version = metadata.labels?.['app.kubernetes.io/version'] ?? 'unknown';
  const found = `${keyOf(operator)}, version ${version}`;
  if (!status?.readyReplicas)
    return {
      found: `${found}, is not ready`,
      remedy: `See why: kubectl describe pods -n ${metadata.namespace} -l ${OPERATORS}`,
    };
  return {
    found,
    remedy:
      version !== STAGEWATCH_VERSION &&
      `This CLI is ${STAGEWATCH_VERSION}; use the same version of both.`,
  };
}

async function rights({ client, namespace }: Connection): Promise<Diagnosis> {
  const wanted = RIGHTS.flatMap(({ verbs, ...on }) => verbs.map((verb) => ({ ...on, verb })));
  const reviews = await Promise.all(
    wanted.map((right) =>
      client.call<V1SelfSubjectAccessReview>({
        method: 'POST',
        path: '/apis/authorization.k8s.io/v1/selfsubjectaccessreviews',
        body: { spec: { resourceAttributes: { ...right, namespace } } },
      }),
    ),
  );
  const lacking = wanted
    .filter((_, at) => !reviews[at]?.status?.allowed)
    .map(
      ({ verb, resource, subresource }) =>
        `${verb} ${resource}${subresource ? `/${subresource}` : ''}`,
    );
  if (lacking.length === 0) return { found: `all that the CLI needs in ${namespace}` };
  return {
    found: `in ${namespace} you may not ${lacking.join(', ')}`,
    remedy: 'Ask for the ClusterRoles stagewatch-user and edit there.',
  };
}

async function storage(
  { client }: Connection,
  pipeline: PipelineSpec | undefined,
): Promise<Diagnosis> {
  const classes = (await client.list('StorageClass', '', '')).map(({ metadata }) => metadata);
  const standard = classes.find(({ annotations }) => annotations?.[IS_DEFAULT_CLASS] === 'true');
  const { hdfs, redis } = pipeline?.stack ?? {};
  const wanted = new Set([hdfs, redis].map((server) => server?.storageClassName ?? standard?.name));
  const names = classes.map(({ name }) => name);
  const missing = [...wanted].filter((name) => name === undefined || !names.includes(name));
  if (missing.length === 0) return { found: `StorageClass ${[...wanted].join(', ')}` };
  return {
    found: `there is no ${missing[0] ? `StorageClass ${missing[0]}` : 'default StorageClass'}`,
    remedy:
      names.length > 0
        ? `Set storageClassName in stack.hdfs and stack.redis to one of ${names.join(', ')}.`
        : 'Install a provisioner of volumes.',
  };
}
