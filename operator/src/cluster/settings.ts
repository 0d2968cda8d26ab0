import { z } from 'zod';
import { cpuQuantity, duration, imageReference } from '../api/fields.ts';

/** The images' `stagewatch` user and group. */
const IMAGE_USER = 10_001;

const podUserSchema = z.strictObject({
  /** Leaves the user and groups to the platform's admission. */
  assigned: z.boolean().default(false),
  uid: z.int32().min(1).default(IMAGE_USER),
  gid: z.int32().min(0).default(IMAGE_USER),
});

/** What the chart passes to the operator, as JSON in STAGEWATCH_SETTINGS. */
export const settingsSchema = z.strictObject({
  images: z.strictObject({
    operator: imageReference,
    spark: imageReference,
    hdfs: imageReference,
    nifi: imageReference,
    redis: imageReference,
  }),
  imagePullPolicy: z.enum(['Always', 'IfNotPresent', 'Never']).default('IfNotPresent'),
  imagePullSecrets: z.array(z.object({ name: z.string() })).default([]),
  podUser: podUserSchema.prefault({}),
  /** Lowers every CPU request to this, so that a stack fits a small machine. */
  maxCpuRequest: cpuQuantity.optional(),
  /** How much of its memory limit each of a stack's containers requests. */
  memoryRequestPercent: z.int().min(10).max(100).default(100),
  concurrentRuns: z.int().min(1).default(1),
  /** How long one run holds its turn while other namespaces wait. */
  maxTurn: duration.optional(),
  /** Empty for all namespaces. */
  watchNamespace: z.string().default(''),
  lease: z.strictObject({
    namespace: z.string(),
    name: z.string(),
    seconds: z.int().min(1).default(30),
  }),
  healthPort: z.int().default(8081),
  logLevel: z.enum(['debug', 'info', 'warn', 'error']).default('info'),
});

export type PodUser = z.infer<typeof podUserSchema>;
export type Settings = z.infer<typeof settingsSchema>;
