/** A user's own Pipeline, which joins a volume, a ConfigMap and an upload. */
import { capture } from '../../../operator/src/toolchain/run.ts';
import { configMap, resource } from '../../support/specs.ts';
import { folderWith } from '../../support/study-folder.ts';
import type { useNamespace } from './cluster.ts';

type Namespace = ReturnType<typeof useNamespace>;

export const TOTALS = `
  SELECT name, sum(quantity * price) AS total
  FROM sales JOIN prices USING (product) JOIN names USING (product)
  WHERE quantity >= :least GROUP BY name ORDER BY name`;

export const GROWN_STACK = { hdfs: { datanodes: 2 } };

interface Changes {
  files?: Record<string, string>;
  queries?: object[];
  stack?: object;
  run?: object;
}

export function shopStudy({ files, queries, stack, run }: Changes = {}): string {
  const dataset = (name: string, source: object, column: object) => ({
    name,
    source,
    columns: [{ name: 'product', required: true }, column],
  });
  const spec = {
    params: { least: 0 },
    datasets: [
      dataset(
        'sales',
        { volume: { claimName: 'data', path: '2026/*.csv' } },
        { name: 'quantity', type: 'int' },
      ),
      dataset(
        'prices',
        { configMap: { name: 'prices', key: 'prices.csv' } },
        { name: 'price', type: 'long' },
      ),
      dataset('names', { file: 'names ${x}.csv' }, { name: 'name' }),
    ],
    layouts: [
      { name: 'bucketed', datasets: ['sales', 'prices'], bucket: { by: ['product'], count: 2 } },
    ],
    queries: queries ?? [
      { name: 'totals', sqlFile: 'totals.sql', hintDatasets: ['prices'], sink: 'csv' },
      { name: 'count', sql: 'SELECT count(*) AS n FROM sales' },
    ],
    // A run needs no answers from the Pipeline, and each Spark application costs half a minute.
    runThrough: run ? 'preprocess' : 'export',
    stack: { spark: { workers: 1, historyServer: true }, ...stack },
  };
  return folderWith({
    'pipeline.yaml': resource('Pipeline', 'shop', spec),
    'benchmark.yaml': resource('BenchmarkRun', 'shop', {
      pipelineRef: { name: 'shop' },
      forks: 1,
      warmups: 0,
      repetitions: 1,
      ...run,
    }),
    'totals.sql': TOTALS,
    // Padded past the window of unacknowledged bytes that an upload may have.
    'names ${x}.csv': `product,name\nP1,Äpfel\nP2,"Pears, ripe"\n${`P9,${'x'.repeat(1000)}\n`.repeat(12_000)}`,
    ...files,
  });
}

async function writeToVolume(cluster: Namespace, name: string, content: string): Promise<void> {
  const image = await capture([
    'kubectl',
    '-n',
    'stagewatch-system',
    'get',
    'deploy/stagewatch',
    '-o',
    'jsonpath={.spec.template.spec.containers[0].image}',
  ]);
  const container = {
    name: 'writer',
    image,
    command: [
      'sh',
      '-c',
      'mkdir -p /data/2026 && printf %s "$1" > "/data/2026/$0.csv"',
      name,
      content,
    ],
    volumeMounts: [{ name: 'data', mountPath: '/data' }],
    securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: ['ALL'] } },
  };
  const spec = {
    restartPolicy: 'Never',
    securityContext: {
      runAsNonRoot: true,
      fsGroup: 10_001,
      seccompProfile: { type: 'RuntimeDefault' },
    },
    containers: [container],
    volumes: [{ name: 'data', persistentVolumeClaim: { claimName: 'data' } }],
  };
  await cluster.apply({ apiVersion: 'v1', kind: 'Pod', metadata: { name }, spec });
  await cluster.kubectl([
    'wait',
    `pod/${name}`,
    '--for=jsonpath={.status.phase}=Succeeded',
    '--timeout=120s',
  ]);
}

/** Makes the ConfigMap of prices, and the volume with January's sales. */
export async function createShopData(cluster: Namespace): Promise<void> {
  const claim = { accessModes: ['ReadWriteOnce'], resources: { requests: { storage: '1Gi' } } };
  await cluster.apply(
    { apiVersion: 'v1', kind: 'PersistentVolumeClaim', metadata: { name: 'data' }, spec: claim },
    configMap('prices', { 'prices.csv': 'price,product\n10,P1\n100,P2\n' }),
  );
  await writeToVolume(cluster, 'january', 'product,quantity\nP1,1\nP2,2\nP1,3\n');
}

export async function addFebruarySales(cluster: Namespace): Promise<void> {
  await writeToVolume(cluster, 'february', 'quantity;product\r\n5;P2\r\n');
}
