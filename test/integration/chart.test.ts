/* eslint-disable @typescript-eslint/no-explicit-any -- tests read whatever the chart renders */
import { join } from 'node:path';
import { loadAll } from 'js-yaml';
import { expect, test } from 'vitest';
import { capture } from '../../operator/src/toolchain/run.ts';
import { STAGEWATCH_VERSION } from '../../operator/src/util/version.ts';
import { kubernetesClients } from '../../scripts/tools/kubernetes.ts';
import { CHART } from '../support/specs.ts';

async function render(values: object = {}) {
  const flags = Object.entries({ installCRDs: false, ...values }).map(
    ([key, value]) => `--set-json=${key}=${JSON.stringify(value)}`,
  );
  const helm = join(await kubernetesClients(), 'helm');
  const yaml = await capture([helm, 'template', 'stagewatch', CHART, ...flags]);
  return Object.groupBy(loadAll(yaml).filter(Boolean) as any[], ({ kind }) => kind) as any;
}

test.for([
  { replica: 2 },
  { concurrentRuns: 0 },
  { 'podUser.uid': 0 },
  { imageRegistry: 'https://registry.example' },
  { imagePullSecrets: ['registry'] },
  { resources: { limit: { memory: '1Gi' } } },
])('the values schema refuses %j', async (values) => {
  await expect(render(values)).rejects.toThrow("values don't meet the specifications");
});

test('the registry, pull secrets, resources and placement reach the pods', async () => {
  const placement = {
    imagePullSecrets: [{ name: 'registry' }],
    nodeSelector: { pool: 'system' },
    tolerations: [{ key: 'system', operator: 'Exists' }],
    priorityClassName: 'high',
  };
  const topologySpreadConstraints = [
    { maxSkew: 1, topologyKey: 'zone', whenUnsatisfiable: 'ScheduleAnyway' },
  ];
  const { Deployment, Pod } = await render({
    ...placement,
    topologySpreadConstraints,
    imageRegistry: 'mirror.example:5000/team',
    'images.redis': 'library/redis:8',
    'resources.limits.cpu': '1',
    podLabels: { team: 'data', 'app.kubernetes.io/component': 'mine' },
  });
  const { metadata, spec } = Deployment[0].spec.template;
  const containers = [
    {
      image: `mirror.example:5000/team/stagewatch/operator:${STAGEWATCH_VERSION}`,
      resources: { limits: { cpu: '1', memory: '512Mi' } },
    },
  ];
  expect(spec).toMatchObject({ ...placement, topologySpreadConstraints, containers });
  expect(Pod[0].spec).toMatchObject({ ...placement, containers });
  expect(metadata.labels).toMatchObject({
    team: 'data',
    ...Deployment[0].spec.selector.matchLabels,
  });
  expect(JSON.parse(spec.containers[0].env[0].value)).toMatchObject({
    imagePullSecrets: placement.imagePullSecrets,
    images: { redis: 'mirror.example:5000/team/library/redis:8' },
  });
});

test.for([
  [
    { assigned: false, uid: 1_000_680_000, gid: 0 },
    { runAsUser: 1_000_680_000, runAsGroup: 0 },
  ],
  [{ assigned: true, uid: 1, gid: 1 }, {}],
])('podUser %j reaches the operator, its test and its settings', async ([podUser, asked]) => {
  const { Deployment, Pod } = await render({ podUser });
  const { spec } = Deployment[0].spec.template;
  for (const { securityContext } of [spec, Pod[0].spec])
    expect(securityContext).toEqual({
      runAsNonRoot: true,
      seccompProfile: { type: 'RuntimeDefault' },
      ...asked,
    });
  expect(JSON.parse(spec.containers[0].env[0].value).podUser).toEqual(podUser);
});

test("a ServiceMonitor, if asked for, leads to the operator's port", async () => {
  expect(await render()).not.toHaveProperty('ServiceMonitor');
  const { ServiceMonitor, Service, Deployment } = await render({
    'metrics.serviceMonitor': { enabled: true, labels: { release: 'prometheus' } },
  });
  const [[monitor], [service], { template }] = [ServiceMonitor, Service, Deployment[0].spec];
  expect(monitor.metadata.labels.release).toBe('prometheus');
  expect(service.metadata.labels).toMatchObject(monitor.spec.selector.matchLabels);
  expect(template.metadata.labels).toMatchObject(service.spec.selector);
  expect(service.spec.ports).toMatchObject([
    { name: monitor.spec.endpoints[0].port, targetPort: template.spec.containers[0].ports[0].name },
  ]);
});

test('no role has a wildcard, reads Secrets or is aggregated into another', async () => {
  const { Role, ClusterRole } = await render();
  const roles = JSON.stringify([Role, ClusterRole]);
  expect(roles).toContain('pipelines/status');
  expect(roles).not.toMatch(/\*|pods\/|escalate|"bind"|impersonate|aggregate-to/);
  const rules = [...Role, ...ClusterRole].flatMap((role) => role.rules);
  expect(rules.filter(({ resources }) => resources.includes('secrets'))).toMatchObject([
    { verbs: ['create'] },
  ]);
});

test('without kubernetes mode, the operator may only read pods', async () => {
  const { ClusterRole } = await render({ allowKubernetesMode: false });
  const rules = ClusterRole.flatMap((role) => role.rules);
  expect(rules.filter(({ resources }) => resources.includes('pods'))).toMatchObject([
    { verbs: ['list', 'watch'] },
  ]);
});
