import { z } from 'zod';
import { byteSize, cpuQuantity, imageReference, objectName, objectRef, textMap } from './fields.ts';

export const sparkModeSchema = z.enum(['standalone', 'kubernetes']);
export const workerCount = z.int().min(1).max(1000);
export const coreCount = z.int().min(1).max(256);

export const acceleratorSchema = z.enum(['none', 'comet']);

export const sparkVersion = z
  .string()
  .max(16)
  .regex(/^[0-9]+\.[0-9]+\.[0-9]+$/, 'write it like 3.5.10');

export const pipRequirements = z
  .array(
    z
      .string()
      .max(1024)
      .regex(/^[A-Za-z0-9][^\n]*$/, 'must be one requirement, such as phonenumbers==9.0.1'),
  )
  .max(64);

export const jarLocations = z
  .array(
    z
      .string()
      .max(1024)
      .regex(
        /^((https?|s3a|hdfs):\/\/[^/@\s,]+\/[^\s,#]+|(local:\/|upload:)[^\s,#]+|[\w.-]+:[\w.-]+:[\w.+-]+|[^:,#\n]+\.jar)$/,
        'must be group:artifact:version, the path of a .jar, or a URL (https, s3a, hdfs, local) with no password',
      ),
  )
  .max(64);

const storageClassName = objectName
  .optional()
  .describe("Default: the cluster's default StorageClass.");

const ONLY_GROWS = {
  rule: 'self >= oldSelf',
  message: 'can only grow: a datanode that is removed takes its blocks with it',
};

const hdfsSchema = z.strictObject({
  datanodes: z
    .int()
    .meta({ 'x-kubernetes-validations': [ONLY_GROWS] })
    .min(1)
    .max(1000)
    .default(1)
    .describe(
      'How many datanodes. It can only grow; growing reruns preprocess, which spreads the blocks.',
    ),
  storage: byteSize
    .default('10Gi')
    .describe("Size of each datanode's volume, when it is first made."),
  storageClassName,
  replication: z
    .int()
    .min(1)
    .max(10)
    .optional()
    .describe('Copies of each block. Default: the number of datanodes, up to 3.'),
  blockSize: byteSize.default('128Mi').describe('HDFS block size.'),
  memory: byteSize.default('384Mi').describe('Heap of the namenode and of each datanode.'),
});

const envVar = z.strictObject({
  name: z.string().min(1).max(253).describe("The variable's name."),
  value: z.string().max(4096).describe('Its value. Take secrets from `envFrom`.'),
});

const envSource = z.strictObject({
  secretRef: objectRef.optional().describe('A Secret whose keys become variables.'),
  configMapRef: objectRef.optional().describe('A ConfigMap whose keys become variables.'),
});

const sparkSchema = z.strictObject({
  mode: sparkModeSchema
    .default('standalone')
    .describe(
      '`standalone`: a Spark master and worker pods. `kubernetes`: Spark makes its own executor pods.',
    ),
  workers: workerCount.default(2).describe('How many executors, each in its own pod.'),
  cores: coreCount.default(1).describe('Cores per executor.'),
  memory: byteSize.default('1Gi').describe('Heap per executor.'),
  memoryOverhead: byteSize
    .optional()
    .describe(
      "Memory beyond the heap, Python's included. Default: 40% of the heap, at least 768Mi.",
    ),
  cpuRequest: cpuQuantity.optional().describe('CPU requested per executor. Default: its cores.'),
  cpuLimit: cpuQuantity
    .optional()
    .describe('CPU limit per executor. Default: none, since throttling distorts timings.'),
  image: imageReference
    .optional()
    .describe('Your own Spark image, with Python, SPARK_HOME set and, for Avro, spark-avro.'),
  sparkVersion: sparkVersion
    .optional()
    .describe(
      'The version of Spark. Local mode fetches it; on a cluster, the `image` must have it.',
    ),
  accelerator: acceleratorSchema
    .optional()
    .describe('A native engine, which gets half of the memory. It needs Linux and Spark 4.1.'),
  pip: pipRequirements
    .optional()
    .describe('Python packages, installed as each driver and executor pod starts. Pin them.'),
  jars: jarLocations
    .optional()
    .describe(
      'Jars for drivers and executors, as Maven coordinates or URLs. The CLI also takes paths.',
    ),
  serviceAccountName: objectName
    .optional()
    .describe('The identity of drivers and executors, for a cloud that grants access by it.'),
  scratch: byteSize
    .optional()
    .describe("Each executor's disk for shuffle and spill. Default: the node's, unreserved."),
  scratchStorageClassName: objectName
    .optional()
    .describe("Makes `scratch` a volume of this class, instead of a part of the node's disk."),
  spread: z.boolean().optional().describe('Put each executor on a node of its own.'),
  conf: textMap.optional().describe('Spark settings for every application.'),
  env: z.array(envVar).max(64).optional().describe('Variables for drivers and executors.'),
  envFrom: z
    .array(envSource)
    .max(16)
    .optional()
    .describe('Secrets and ConfigMaps that give variables to drivers and executors.'),
  driver: z
    .strictObject({ memory: byteSize.default('1Gi').describe("The driver's heap.") })
    .prefault({})
    .describe('The driver of each Spark application.'),
  historyServer: z
    .boolean()
    .default(false)
    .describe("Keep each fork's event log in HDFS and run a history server on them."),
});

const nifiSchema = z.strictObject({
  memory: byteSize.default('1Gi').describe("NiFi's heap."),
  scratch: byteSize
    .optional()
    .describe(
      "How much of its node's disk to reserve for rows on their way to HDFS. Default: none.",
    ),
  keepRunning: z
    .boolean()
    .default(false)
    .describe('Keep NiFi up when there is nothing to ingest. It still stops while a run measures.'),
});

const redisSchema = z.strictObject({
  memory: byteSize.default('512Mi').describe("Redis's memory limit."),
  storage: byteSize.default('1Gi').describe("Size of Redis's volume, when it is first made."),
  storageClassName,
});

const toleration = z.strictObject({
  key: z.string().optional().describe("The taint's key."),
  operator: z.enum(['Exists', 'Equal']).optional().describe('How the value is matched.'),
  value: z.string().optional().describe("The taint's value."),
  effect: z
    .enum(['NoSchedule', 'PreferNoSchedule', 'NoExecute'])
    .optional()
    .describe("The taint's effect."),
  tolerationSeconds: z.int().optional().describe('How long a NoExecute taint is tolerated.'),
});

const strings = z.record(z.string(), z.string());

const podsSchema = z.strictObject({
  nodeSelector: strings.optional().describe("Labels that a pod's node must have."),
  tolerations: z.array(toleration).max(32).optional().describe('Taints that the pods tolerate.'),
  imagePullSecrets: z.array(objectRef).max(8).optional().describe('Secrets for pulling images.'),
  priorityClassName: objectName.optional().describe("The pods' PriorityClass."),
  cpuLimit: cpuQuantity
    .optional()
    .describe(
      "Each container's CPU limit, for quotas that demand one. A container that requests more is limited to its request.",
    ),
  labels: strings.optional().describe('Extra labels.'),
  annotations: strings.optional().describe('Extra annotations.'),
});

export const stackSchema = z.strictObject({
  hdfs: hdfsSchema.prefault({}).describe("HDFS, which holds every stage's output."),
  spark: sparkSchema.prefault({}).describe('Spark, which cleans the data and runs the queries.'),
  nifi: nifiSchema.prefault({}).describe('NiFi, which reads the sources.'),
  redis: redisSchema.prefault({}).describe('Redis, which serves the results.'),
  pods: podsSchema.prefault({}).describe('Settings for every pod of the stack and of its Jobs.'),
});

export type StackSpec = z.infer<typeof stackSchema>;
export type SparkSpec = z.infer<typeof sparkSchema>;
export type Accelerator = z.infer<typeof acceleratorSchema>;
