/**
 * The operator, with the chart's own rights, on a real API server and Kubernetes' real controllers.
 * There is no kubelet, so no container runs: each test says how the pods end.
 */
import { randomUUID } from 'node:crypto';
import { dirname, join } from 'node:path';
import { KubeConfig } from '@kubernetes/client-node';
import { pino } from 'pino';
import { afterAll, beforeAll } from 'vitest';
import { KubeClient } from '../../operator/src/kube/client.ts';
import { startOperator } from '../../operator/src/operator.ts';
import { settingsSchema } from '../../operator/src/settings.ts';
import { capture } from '../../scripts/lib/run.ts';
import { Services } from '../../scripts/lib/services.ts';
import { kubernetesServers } from '../../scripts/tools/kubernetes.ts';
import { type ApiServer, startApiServer } from './api-server.ts';
import { Tenant } from './tenant.ts';

const CONTROLLERS = ['job', 'deployment', 'replicaset', 'statefulset', 'garbagecollector'];

export function clientFor(kubeconfig: string, token?: string): KubeClient {
  const config = new KubeConfig();
  config.loadFromFile(kubeconfig);
  if (token) config.loadFromClusterAndUser(config.getCurrentCluster()!, { name: 'other', token });
  return new KubeClient(config);
}

export function useLab() {
  let server: ApiServer;
  let controllers: Services;
  let token: string;
  let chartSettings: object;
  const stops: (() => Promise<void>)[] = [];

  beforeAll(async () => {
    server = await startApiServer();
    const env = { KUBECONFIG: server.kubeconfig };
    await capture(['helm', 'install', 'stagewatch', 'charts/stagewatch', '-n', 'default'], { env });
    await server.kubectl(['wait', '--for=condition=Established', 'crd', '--all']);
    token = (await server.kubectl(['create', 'token', 'stagewatch'])).trim();
    const settings = 'jsonpath={.spec.template.spec.containers[0].env[0].value}';
    chartSettings = JSON.parse(await server.kubectl(['get', 'deploy/stagewatch', '-o', settings]));

    controllers = new Services(dirname(server.kubeconfig));
    controllers.start([
      join(await kubernetesServers(), 'kube-controller-manager'),
      `--kubeconfig=${server.kubeconfig}`,
      `--controllers=${CONTROLLERS.join()}`,
      '--leader-elect=false',
      '--secure-port=0',
      '--kube-api-qps=500',
      '--kube-api-burst=500',
    ]);
  });

  afterAll(async () => {
    await Promise.all(stops.map((stop) => stop()));
    await controllers?.kill();
    await server?.stop();
  });

  return {
    get server() {
      return server;
    },

    /** A namespace that enforces the `restricted` Pod Security level, with an operator of its own. */
    async tenant(settings: object = {}) {
      const namespace = `test-${randomUUID().slice(0, 8)}`;
      const tenant = new Tenant(server, clientFor(server.kubeconfig), namespace);
      const labels = { 'pod-security.kubernetes.io/enforce': 'restricted' };
      await tenant.apply({
        apiVersion: 'v1',
        kind: 'Namespace',
        metadata: { name: namespace, labels },
      });

      const start = () => {
        const stop = new AbortController();
        const lease = { namespace: 'default', name: namespace };
        const parsed = settingsSchema.parse({
          ...chartSettings,
          watchNamespace: namespace,
          lease,
          ...settings,
        });
        const log = pino({ level: 'warn' });
        const { stopped } = startOperator(
          clientFor(server.kubeconfig, token),
          parsed,
          randomUUID(),
          log,
          stop.signal,
        );
        return () => (stop.abort(), stopped);
      };
      let stopOperator = start();
      stops.push(tenant.serve(), () => stopOperator());
      return Object.assign(tenant, {
        async restartOperator(meanwhile?: () => Promise<unknown>) {
          await stopOperator();
          await meanwhile?.();
          stopOperator = start();
        },
      });
    },
  };
}
