import type { V1Pod } from '@kubernetes/client-node';
import { overheadMi } from '../../api/overhead.ts';
import type { SparkApplication } from '../../api/plan.ts';
import { userConf } from '../../dataflow/spark-conf.ts';
import { toMebibytes } from '../../util/units.ts';
import { addressesOf, type StackContext } from './context.ts';
import { executorPod } from './executor-pod.ts';
import { hdfsWriteSettings } from './hdfs.ts';
import { COMPONENT, STACK } from './names.ts';
import { cpuRequest, MAIN_CONTAINER, podTemplate } from './pod.ts';
import { executorCpu, sparkImage } from './spark-pod.ts';
import { masterPage, masterUrl } from './spark-servers.ts';

export const PLAN_FOLDER = '/stagewatch/plan';
export const EXECUTOR_TEMPLATE_FILE = 'executor.json';
export const CHECKER_HEAP_MI = 1024;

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

function hadoopConf(context: StackContext): Record<string, string> {
  const settings = {
    ...hdfsWriteSettings(context.stack),
    'fs.defaultFS': addressesOf(context).hdfs,
    'dfs.client.use.datanode.hostname': 'true',
    // By default, closing a file often sleeps 400 ms, which would be timed with a query's sink.
    'dfs.client.block.write.locateFollowingBlock.initial.delay.ms': '10',
    'dfs.client.block.write.locateFollowingBlock.retries': '11',
  };
  return Object.fromEntries(
    Object.entries(settings).map(([key, value]) => [`spark.hadoop.${key}`, value]),
  );
}

/** All settings but those of the scheduler and of the processes' size. */
export function applicationConf(
  context: StackContext,
  jars: string[] = [],
): Record<string, string> {
  const access = { externals: context.externals, fileSystem: addressesOf(context).hdfs, jars };
  return { ...hadoopConf(context), ...userConf(context.stack.spark, access) };
}

export interface ApplicationOptions {
  name: string;
  /** The stem of the standalone cluster to run on. */
  cluster: string;
  startTimeoutSeconds: number;
  jars?: string[];
}

export function sparkApplication(
  context: StackContext,
  options: ApplicationOptions,
): SparkApplication {
  const { spark } = context.stack;
  const standalone = {
    'spark.master': masterUrl(context, options.cluster),
    // Spark demands this setting, but prefers the pod's variable, which is in no plan or event log.
    'spark.authenticate.secret': 'in the environment',
    'spark.cores.max': String(spark.workers * spark.cores),
  };
  return {
    // In kubernetes mode this starts each executor's name, and Spark refuses a long one.
    name: options.name.slice(-200),
    executors: spark.workers,
    sparkVersion: spark.sparkVersion,
    startTimeoutSeconds: options.startTimeoutSeconds,
    ...(spark.mode === 'standalone' && { masterPage: masterPage(context, options.cluster) }),
    conf: {
      'spark.ui.enabled': 'false',
      // No executor shares an address with a datanode, so waiting for a local slot is time lost.
      'spark.locality.wait': '0s',
      ...applicationConf(context, options.jars),
      ...(spark.mode === 'standalone' ? standalone : kubernetesScheduler(context)),
      'spark.authenticate': 'true',
      'spark.driver.host': '$(POD_IP)',
      'spark.driver.memory': `${toMebibytes(spark.driver.memory)}m`,
      'spark.executor.cores': String(spark.cores),
      'spark.executor.memory': `${toMebibytes(spark.memory)}m`,
    },
  };
}

/** It asks for its executors only once it has tasks, so until then a job can have them. */
export function onDemand(application: SparkApplication): SparkApplication {
  const { 'spark.executor.instances': fixed, ...conf } = application.conf;
  return {
    ...application,
    executors: 0,
    conf: {
      ...conf,
      'spark.driver.memory': `${CHECKER_HEAP_MI}m`,
      'spark.dynamicAllocation.enabled': 'true',
      'spark.dynamicAllocation.shuffleTracking.enabled': 'true',
      'spark.dynamicAllocation.maxExecutors': String(application.executors),
      'spark.dynamicAllocation.schedulerBacklogTimeout': '1s',
    },
  };
}

function kubernetesScheduler(context: StackContext): Record<string, string> {
  const { spark } = context.stack;
  const { cpu, cpuLimit } = executorCpu(spark);
  return {
    'spark.master': 'k8s://https://kubernetes.default.svc',
    'spark.executor.instances': String(spark.workers),
    'spark.executor.memoryOverhead': `${overheadMi(spark)}m`,
    'spark.kubernetes.namespace': context.owner.metadata.namespace,
    // Makes the driver's pod the executors' owner, so that they go when it does.
    'spark.kubernetes.driver.pod.name': '$(POD_NAME)',
    'spark.kubernetes.container.image': sparkImage(context),
    'spark.kubernetes.container.image.pullPolicy': context.settings.imagePullPolicy,
    'spark.kubernetes.executor.podTemplateFile': `${PLAN_FOLDER}/${EXECUTOR_TEMPLATE_FILE}`,
    'spark.kubernetes.executor.podTemplateContainerName': MAIN_CONTAINER,
    'spark.kubernetes.executor.request.cores': cpuRequest(context, cpu),
    ...(cpuLimit && { 'spark.kubernetes.executor.limit.cores': cpuLimit }),
    // With these off, the driver needs rights to pods alone.
    'spark.kubernetes.executor.disableConfigMap': 'true',
    'spark.kubernetes.driver.service.deleteOnTermination': 'false',
    'spark.kubernetes.driver.ownPersistentVolumeClaim': 'false',
    'spark.kubernetes.driver.reusePersistentVolumeClaim': 'false',
  };
}

/** The pod from which Spark's own scheduler makes executors. */
export function executorTemplate(context: StackContext): V1Pod {
  const { spark } = context.stack;
  const shape = executorPod(
    context,
    { [STACK]: context.stem, [COMPONENT]: 'executor' },
    {
      component: 'executor',
      main: {
        command: ['bash', '-c', START_EXECUTOR],
        ...executorCpu(spark),
        memoryMi: toMebibytes(spark.memory) + overheadMi(spark),
      },
    },
  );
  return { apiVersion: 'v1', kind: 'Pod', ...podTemplate(context, shape) };
}
