import { overheadMi } from '../../api/overhead.ts';
import { EVENT_LOG_FOLDER } from '../../api/layout.ts';
import { s3Credentials } from '../../api/secrets.ts';
import { GROUP } from '../../kube/group.ts';
import type { KubeObject } from '../../kube/objects.ts';
import type { KubeWorkload } from '../../kube/readiness.ts';
import { fingerprint } from '../../util/hash.ts';
import { toMebibytes } from '../../util/units.ts';
import { addressesOf, hostOf, PORTS, type StackContext } from './context.ts';
import { executorPod } from './executor-pod.ts';
import { hdfsContainer } from './hdfs.ts';
import { envOf, probes } from './pod.ts';
import { executorCpu, sparkImage, sparkPod } from './spark-pod.ts';
import { deployment, selectorOf, type Server, service } from './workloads.ts';

const WORKER_SHAPE = `${GROUP}/worker-shape`;
const DAEMON_HEAP_MI = 256;
const DAEMON_OFF_HEAP_MI = 256;
const HISTORY_HEAP_MI = 768;

const IS_REGISTERED = `
import json, os, sys, urllib.request
page = urllib.request.build_opener(urllib.request.ProxyHandler({})).open("http://%s:${PORTS.sparkUi}/json/" % os.environ["POD_IP"])
sys.exit(not json.load(page)["masterurl"])`;

export function masterUrl(context: StackContext, stem: string): string {
  return `spark://${hostOf(context, 'master', stem)}:${PORTS.sparkMaster}`;
}

export function masterPage(context: StackContext, stem: string): string {
  return `http://${hostOf(context, 'master', stem)}:${PORTS.sparkUi}/json/`;
}

/** Equal for workers that give equal executors, however many there are. */
export function workerShape(context: StackContext): string {
  // These are each application's own business.
  const { mode, workers, conf, jars, driver, historyServer, sparkVersion, accelerator, ...shape } =
    context.stack.spark;
  return fingerprint([
    { ...shape, image: sparkImage(context) },
    context.externals.flatMap(s3Credentials),
    ...(context.runsJobs ? ['guard'] : []),
  ]);
}

export function canServe(workers: KubeWorkload, context: StackContext): boolean {
  return (
    workers.metadata.annotations?.[WORKER_SHAPE] === workerShape(context) &&
    (workers.spec?.replicas ?? 0) >= context.stack.spark.workers
  );
}

function daemon(
  className: string,
  args: string[],
  conf: Record<string, string>,
  heapMi = DAEMON_HEAP_MI,
) {
  const options = Object.entries({ ...conf, 'spark.authenticate': 'true' }).map(
    ([key, value]) => `-D${key}=${value}`,
  );
  return {
    command: [
      'sh',
      '-c',
      'exec "$SPARK_HOME/bin/spark-class" "$@"',
      'spark-class',
      `org.apache.spark.deploy.${className}`,
      ...args,
    ],
    env: envOf({ SPARK_DAEMON_MEMORY: `${heapMi}m`, SPARK_DAEMON_JAVA_OPTS: options.join(' ') }),
    cpu: '100m',
    memoryMi: heapMi + DAEMON_OFF_HEAP_MI,
  };
}

/** A daemon's page listens on SPARK_LOCAL_IP, and a forwarded port arrives on loopback. */
function forwardable(server: ReturnType<typeof daemon>): ReturnType<typeof daemon> {
  return { ...server, env: [...server.env, ...envOf({ SPARK_LOCAL_IP: '0.0.0.0' })] };
}

/** A standalone cluster in which each worker has room for exactly one executor. */
export function sparkClusterObjects(context: StackContext, stem: string): KubeObject[] {
  const { spark } = context.stack;
  const listen = ['--host', '$(POD_IP)', '--webui-port', String(PORTS.sparkUi)];
  const statusPage = { httpGet: { path: '/json/', port: PORTS.sparkUi } };
  const master = sparkPod<Server>(context, {
    stem,
    component: 'master',
    main: {
      ...forwardable(
        daemon('master.Master', [...listen, '--port', String(PORTS.sparkMaster)], {
          'spark.master.rest.enabled': 'false',
        }),
      ),
      ...probes(statusPage),
      ports: [
        { name: 'rpc', containerPort: PORTS.sparkMaster },
        { name: 'http', containerPort: PORTS.sparkUi },
      ],
    },
  });
  const heapMi = toMebibytes(spark.memory);
  const capacity = [
    '--cores',
    String(spark.cores),
    '--memory',
    `${heapMi}m`,
    '--work-dir',
    '/tmp/work',
  ];
  const workerDaemon = daemon('worker.Worker', [...listen, ...capacity, masterUrl(context, stem)], {
    // A restarted master has a new address behind the same Service.
    'spark.worker.preferConfiguredMasterAddress': 'true',
    'spark.worker.cleanup.enabled': 'true',
    'spark.worker.cleanup.appDataTtl': '3600',
  });
  const worker = executorPod<Server>(context, selectorOf(stem, 'worker'), {
    stem,
    component: 'worker',
    replicas: spark.workers,
    main: {
      ...workerDaemon,
      ...executorCpu(spark),
      ...probes({ exec: { command: ['python3', '-c', IS_REGISTERED] } }, statusPage),
      memoryMi: DAEMON_HEAP_MI + heapMi + overheadMi(spark),
    },
  });
  const workers = deployment(context, worker);
  workers.metadata.annotations = { [WORKER_SHAPE]: workerShape(context) };
  return [service(context, master), deployment(context, master), workers];
}

export function historyServerObjects(context: StackContext): KubeObject[] {
  const history = sparkPod<Server>(context, {
    component: 'history',
    // The server exits if its folder is missing.
    init: {
      prepare: hdfsContainer(context, [
        'sh',
        '-c',
        'until hdfs-node dfs -mkdir -p "$0"; do sleep 3; done',
        EVENT_LOG_FOLDER,
      ]),
    },
    main: {
      ...forwardable(
        daemon(
          'history.HistoryServer',
          [],
          {
            'spark.history.fs.logDirectory': addressesOf(context).hdfs + EVENT_LOG_FOLDER,
            'spark.history.fs.cleaner.enabled': 'true',
            'spark.history.fs.cleaner.maxAge': '30d',
          },
          HISTORY_HEAP_MI,
        ),
      ),
      ...probes({ httpGet: { path: '/api/v1/version', port: PORTS.history } }),
      ports: [{ name: 'http', containerPort: PORTS.history }],
    },
  });
  return [service(context, history), deployment(context, history)];
}
