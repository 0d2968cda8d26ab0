/**
 * The operator, with the chart's own rights, on a real API server and Kubernetes' real controllers.
 * There is no kubelet, so no container runs: each test says how the pods end.
 */
import { randomUUID } from 'node:crypto';
import { KubeConfig } from '@kubernetes/client-node';
import { pino } from 'pino';
import { afterAll, beforeAll } from 'vitest';
import { settingsSchema } from '../../operator/src/cluster/settings.ts';
import { KubeClient } from '../../operator/src/kube/client.ts';
import { startOperator } from '../../operator/src/reconcile/operator.ts';
import { type ApiServer, startApiServer } from './api-server.ts';
import { CHART } from './specs.ts';
import { type Tap, tapped } from './tapped-client.ts';
import { Tenant } from './tenant.ts';

export function clientFor(kubeconfig: string, token?: string): KubeClient {
  const config = new KubeConfig();
  config.loadFromFile(kubeconfig);
  if (token) config.loadFromClusterAndUser(config.getCurrentCluster()!, { name: 'other', token });
  return new KubeClient(config);
}

/** What the installed chart tells its operator. */
export async function installedSettings(server: ApiServer, namespace: string): Promise<object> {
  const path = 'jsonpath={.spec.template.spec.containers[0].env[0].value}';
  return JSON.parse(
    await server.kubectl(['-n', namespace, 'get', 'deploy/stagewatch', '-o', path]),
  );
}

/** A new namespace that enforces the `restricted` Pod Security level. */
export async function newTenant(server: ApiServer): Promise<Tenant> {
  const name = `test-${randomUUID().slice(0, 8)}`;
  const tenant = new Tenant(server, clientFor(server.kubeconfig), name);
  const labels = { 'pod-security.kubernetes.io/enforce': 'restricted' };
  await tenant.apply({ apiVersion: 'v1', kind: 'Namespace', metadata: { name, labels } });
  return tenant;
}

export interface OperatorOptions {
  settings?: object;
  client?: KubeClient;
  identity?: string;
  logLevel?: string;
}

export interface LabOptions {
  /** Of kube-controller-manager, besides those for workloads and garbage. */
  controllers?: string[];
}

export function useLab({ controllers = [] }: LabOptions = {}) {
  let server: ApiServer;
  let token: string;
  let chartSettings: object;
  const stops: (() => Promise<unknown>)[] = [];

  beforeAll(async () => {
    server = await startApiServer();
    await server.helm(['install', 'stagewatch', CHART, '-n', 'default']);
    await server.kubectl(['wait', '--for=condition=Established', 'crd', '--all']);
    // Each test's operator has a lease of its own, and the chart allows only one.
    await server.kubectl(['create', 'role', 'leases', '--verb=get,update', '--resource=leases']);
    const account = '--serviceaccount=default:stagewatch';
    await server.kubectl(['create', 'rolebinding', 'leases', '--role=leases', account]);
    token = (await server.kubectl(['create', 'token', 'stagewatch'])).trim();
    chartSettings = await installedSettings(server, 'default');
    server.startControllers(controllers);
  });

  afterAll(async () => {
    await Promise.allSettled(stops.map((stop) => stop()));
    await server?.stop();
  });

  const operatorClient = () => clientFor(server.kubeconfig, token);

  function operatorFor(watchNamespace: string, options: OperatorOptions = {}) {
    const lease = { namespace: 'default', name: watchNamespace };
    const stopping = new AbortController();
    const operator = startOperator(
      options.client ?? operatorClient(),
      settingsSchema.parse({ ...chartSettings, watchNamespace, lease, ...options.settings }),
      options.identity ?? randomUUID(),
      pino({ level: options.logLevel ?? 'warn' }),
      stopping.signal,
    );
    const stop = () => (stopping.abort(), operator.stopped);
    stops.push(stop);
    return { ...operator, stop };
  }

  /** A namespace whose pods are served, with no operator. */
  async function bareTenant() {
    const tenant = await newTenant(server);
    stops.push(tenant.serve());
    return tenant;
  }

  return {
    get server() {
      return server;
    },
    operatorClient,
    operatorFor,
    bareTenant,

    /** A namespace with an operator of its own. */
    async tenant(settings: object = {}, tap?: Tap) {
      const tenant = await bareTenant();
      const client = tap && tapped(operatorClient(), tap);
      let operator = operatorFor(tenant.namespace, { settings, client });
      return Object.assign(tenant, {
        metrics: () => operator.metrics.metrics(),
        async restartOperator(meanwhile?: () => Promise<unknown>, changes: object = {}) {
          await operator.stop();
          await meanwhile?.();
          operator = operatorFor(tenant.namespace, { settings: { ...settings, ...changes } });
        },
      });
    },
  };
}
