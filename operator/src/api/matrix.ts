import { z } from 'zod';
import { formatSchema } from './dataset.ts';
import {
  atMostOneOf,
  byteSize,
  distinctList,
  identifier,
  imageReference,
  label,
  namedList,
  objectName,
  scalarText,
  textMap,
  withRules,
} from './fields.ts';
import { apiSchema } from './query.ts';
import {
  acceleratorSchema,
  coreCount,
  jarLocations,
  pipRequirements,
  sparkModeSchema,
  sparkVersion,
  workerCount,
} from './stack.ts';

export const joinSchema = z.enum([
  'auto',
  'broadcast',
  'merge',
  'shuffle_hash',
  'shuffle_replicate_nl',
]);
export const cacheSchema = z.enum(['none', 'memory', 'memory_and_disk']);

export const setupSchema = z.strictObject({
  name: label.describe('The value of the `setup` axis.'),
  workers: workerCount.optional().describe('How many executors.'),
  cores: coreCount.optional().describe('Cores per executor.'),
  memory: byteSize.optional().describe('Heap per executor.'),
  image: imageReference.optional().describe('The Spark image.'),
  sparkVersion: sparkVersion.optional().describe('The version of Spark, as in the stack.'),
  accelerator: acceleratorSchema.optional().describe('A native engine, as in the stack.'),
  pip: pipRequirements.optional().describe("Python packages, in place of the Pipeline's."),
  jars: jarLocations.optional().describe("Jars, in place of the Pipeline's."),
  mode: sparkModeSchema
    .optional()
    .describe('Whether a standalone master or Kubernetes schedules the executors.'),
  conf: textMap.optional().describe("Spark settings, on top of the Pipeline's."),
});

const codeSchema = z.strictObject({
  name: label.describe('The value of the `code` axis.'),
  configMap: objectName.describe("A ConfigMap with that version of the Pipeline's files."),
  spark: setupSchema
    .omit({ name: true })
    .optional()
    .describe(
      "A separate Spark for this version, which then runs in forks of its own. It does not inherit the Pipeline's `conf`, `image`, `sparkVersion`, `pip` or `jars`.",
    ),
  params: textMap.optional().describe("That version's parameters, on top of the Pipeline's."),
});

const settingsSchema = z.strictObject({
  name: label.describe('The value of the `settings` axis.'),
  conf: textMap.optional().describe("Spark settings, on top of the query's own."),
});

const keyedAxes = z.record(z.string(), z.array(scalarText).min(1).max(32));

export const matrixSchema = withRules(
  z.strictObject({
    api: distinctList(apiSchema, 3).optional().describe('The APIs to run each query in.'),
    format: distinctList(formatSchema, 3)
      .optional()
      .describe("File formats, from the Pipeline's `formats`."),
    workers: distinctList(workerCount, 16)
      .optional()
      .describe('Numbers of executors. Each is a setup that differs in nothing else.'),
    setup: namedList(setupSchema, 1, 16)
      .optional()
      .describe("Spark clusters. What a setup leaves out is as in the Pipeline's stack."),
    variant: distinctList(label, 16).optional().describe("Names from each query's `variants`."),
    code: namedList(codeSchema, 1, 8).optional().describe("Versions of the queries' code."),
    join: distinctList(joinSchema, 5)
      .optional()
      .describe("Join hints, put on each query's `hintDatasets`."),
    cache: distinctList(cacheSchema, 3)
      .optional()
      .describe('How the tables are persisted before timing.'),
    layout: distinctList(identifier, 17)
      .optional()
      .describe("`plain`, or names from the Pipeline's `layouts`."),
    settings: namedList(settingsSchema, 1, 32)
      .optional()
      .describe('Sets of run-time Spark settings, for those that only make sense together.'),
    conf: keyedAxes.optional().describe('One axis per run-time Spark setting.'),
    params: keyedAxes.optional().describe('One axis per parameter.'),
  }),
  atMostOneOf('workers', 'setup'),
);

export type Matrix = z.infer<typeof matrixSchema>;
export type CodeVersion = z.infer<typeof codeSchema>;
export type Join = z.infer<typeof joinSchema>;
export type Cache = z.infer<typeof cacheSchema>;
