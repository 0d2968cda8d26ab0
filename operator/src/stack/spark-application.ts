import type { V1Pod } from '@kubernetes/client-node';
import type { SparkApplication } from '../api/plan.ts';
import { toMebibytes } from '../util/units.ts';
import type { ExternalSource } from '../api/source.ts';
import type { SparkSpec } from '../api/stack.ts';
import { executorPod } from './executor-pod.ts';
import { hdfsWriteSettings } from './hdfs.ts';
import { COMPONENT, STACK } from './names.ts';
import { cpuRequest, MAIN_CONTAINER, podTemplate } from './pod.ts';
import { s3Conf } from './s3.ts';
import { addressesOf, type Site } from './site.ts';
import { executorCpu, overheadMi, sparkImage } from './spark-pod.ts';
import { masterPage, masterUrl } from './spark-servers.ts';

export const PLAN_FOLDER = '/stagewatch/plan';
export const EXECUTOR_TEMPLATE_FILE = 'executor.json';

/** Spark describes an executor in variables, and leaves it to the image to start one from them. */
const START_EXECUTOR = `
options=()
for ((i = 0; ; i++)); do name=SPARK_JAVA_OPT_$i; [[ -v $name ]] || break; options+=("\${!name}"); done
exec "\${JAVA_HOME:+$JAVA_HOME/bin/}java" "\${options[@]}" "-Xmx$SPARK_EXECUTOR_MEMORY" \\
  -cp "\${SPARK_CLASSPATH:+$SPARK_CLASSPATH:}$SPARK_HOME/conf:$SPARK_HOME/jars/*" \\
  org.apache.spark.scheduler.cluster.k8s.KubernetesExecutorBackend \\
  --driver-url "$SPARK_DRIVER_URL" --app-id "$SPARK_APPLICATION_ID" --executor-id "$SPARK_EXECUTOR_ID" \\
  --cores "$SPARK_EXECUTOR_CORES" --resourceProfileId "$SPARK_RESOURCE_PROFILE_ID" \\
  --hostname "$POD_IP" --podName "$POD_NAME"`;

function hadoopConf(site: Site): Record<string, string> {
  const settings = {
    ...hdfsWriteSettings(site.stack),
    'fs.defaultFS': addressesOf(site).hdfs,
    'dfs.client.use.datanode.hostname': 'true',
    // By default, closing a file often sleeps 400 ms, which would be timed with a query's sink.
    'dfs.client.block.write.locateFollowingBlock.initial.delay.ms': '10',
    'dfs.client.block.write.locateFollowingBlock.retries': '11',
  };
  return Object.fromEntries(
    Object.entries(settings).map(([key, value]) => [`spark.hadoop.${key}`, value]),
  );
}

const LATE_OPTIMIZING = [
  '-XX:Tier4InvocationThreshold=100000',
  '-XX:Tier4MinInvocationThreshold=25000',
  '-XX:Tier4CompileThreshold=300000',
  '-XX:Tier4BackEdgeThreshold=800000',
  // Spark's generated code for a wide row can pass the size above which nothing is compiled.
  '-XX:-DontCompileHugeMethods',
].join(' ');

/**
 * For a Pipeline's stages, and never for a fork. It keeps the optimizing compiler for the code that
 * reads rows; at its defaults, it takes most of a short application's processor time.
 */
export function forStage(application: SparkApplication): SparkApplication {
  const defaults = {
    'spark.driver.defaultJavaOptions': LATE_OPTIMIZING,
    'spark.executor.defaultJavaOptions': LATE_OPTIMIZING,
  };
  return { ...application, conf: { ...defaults, ...application.conf } };
}

/** The user's settings and jars, over what their sources need, with the engine's own jars added. */
export function userConf(
  { conf = {}, jars = [] }: SparkSpec,
  externals: ExternalSource[],
  ownJars: string[] = [],
): Record<string, string> {
  const { urls = [], coordinates = [] } = Object.groupBy(jars, (jar) =>
    jar.includes('/') ? 'urls' : 'coordinates',
  );
  const listed = (key: string, items: string[]): Record<string, string> =>
    items.length > 0 ? { [key]: [conf[key], ...items].filter(Boolean).join(',') } : {};
  return {
    ...s3Conf(externals),
    ...conf,
    ...listed('spark.jars', [...urls, ...ownJars]),
    ...listed('spark.jars.packages', coordinates),
  };
}

/** All settings but those of the scheduler and of the processes' size. */
export function applicationConf(site: Site, ownJars?: string[]): Record<string, string> {
  return { ...hadoopConf(site), ...userConf(site.stack.spark, site.externals, ownJars) };
}

export interface ApplicationOptions {
  name: string;
  /** The stem of the standalone cluster to run on. */
  cluster: string;
  startTimeoutSeconds: number;
  conf?: Record<string, string>;
  jars?: string[];
}

export function sparkApplication(site: Site, options: ApplicationOptions): SparkApplication {
  const { spark } = site.stack;
  const standalone = {
    'spark.master': masterUrl(site, options.cluster),
    // Spark demands this setting, but prefers the pod's variable, which is in no plan or event log.
    'spark.authenticate.secret': 'in the environment',
    'spark.cores.max': String(spark.workers * spark.cores),
  };
  return {
    // In kubernetes mode this starts each executor's name, and Spark refuses a long one.
    name: options.name.slice(-200),
    executors: spark.workers,
    startTimeoutSeconds: options.startTimeoutSeconds,
    ...(spark.mode === 'standalone' && { masterPage: masterPage(site, options.cluster) }),
    conf: {
      'spark.ui.enabled': 'false',
      // No executor shares an address with a datanode, so waiting for a local slot is time lost.
      'spark.locality.wait': '0s',
      ...applicationConf(site, options.jars),
      ...options.conf,
      ...(spark.mode === 'standalone' ? standalone : kubernetesScheduler(site)),
      'spark.authenticate': 'true',
      'spark.driver.host': '$(POD_IP)',
      'spark.driver.memory': `${toMebibytes(spark.driver.memory)}m`,
      'spark.executor.cores': String(spark.cores),
      'spark.executor.memory': `${toMebibytes(spark.memory)}m`,
    },
  };
}

function kubernetesScheduler(site: Site): Record<string, string> {
  const { spark } = site.stack;
  const { cpu, cpuLimit } = executorCpu(spark);
  return {
    'spark.master': 'k8s://https://kubernetes.default.svc',
    'spark.executor.instances': String(spark.workers),
    'spark.executor.memoryOverhead': `${overheadMi(spark)}m`,
    'spark.kubernetes.namespace': site.owner.metadata.namespace,
    // Makes the driver's pod the executors' owner, so that they go when it does.
    'spark.kubernetes.driver.pod.name': '$(POD_NAME)',
    'spark.kubernetes.container.image': sparkImage(site),
    'spark.kubernetes.container.image.pullPolicy': site.settings.imagePullPolicy,
    'spark.kubernetes.executor.podTemplateFile': `${PLAN_FOLDER}/${EXECUTOR_TEMPLATE_FILE}`,
    'spark.kubernetes.executor.podTemplateContainerName': MAIN_CONTAINER,
    'spark.kubernetes.executor.request.cores': cpuRequest(site, cpu),
    ...(cpuLimit && { 'spark.kubernetes.executor.limit.cores': cpuLimit }),
    // With these off, the driver needs rights to pods alone.
    'spark.kubernetes.executor.disableConfigMap': 'true',
    'spark.kubernetes.driver.service.deleteOnTermination': 'false',
    'spark.kubernetes.driver.ownPersistentVolumeClaim': 'false',
    'spark.kubernetes.driver.reusePersistentVolumeClaim': 'false',
  };
}

/** The pod from which Spark's own scheduler makes executors. */
export function executorTemplate(site: Site): V1Pod {
  const { spark } = site.stack;
  const shape = executorPod(
    site,
    { [STACK]: site.stem, [COMPONENT]: 'executor' },
    {
      component: 'executor',
      main: {
        command: ['bash', '-c', START_EXECUTOR],
        ...executorCpu(spark),
        memoryMi: toMebibytes(spark.memory) + overheadMi(spark),
      },
    },
  );
  return { apiVersion: 'v1', kind: 'Pod', ...podTemplate(site, shape) };
}
