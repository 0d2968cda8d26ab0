import { z } from 'zod';
import { GROUP, VERSION } from '../kube/group.ts';
import { mapValues } from '../util/records.ts';
import { MUTABLE_RUN_FIELDS, runSpecSchema, runStatusSchema } from './benchmark-run.ts';
import { pipelineSpecSchema, pipelineStatusSchema } from './pipeline.ts';

/** OpenAPI v3, as far as Kubernetes takes it. */
export interface CrdSchema {
  type?: string;
  description?: string;
  default?: unknown;
  enum?: unknown[];
  required?: string[];
  properties?: Record<string, CrdSchema>;
  additionalProperties?: CrdSchema | boolean;
  items?: CrdSchema;
  anyOf?: CrdSchema[];
  minimum?: number;
  maximum?: number;
  [keyword: string]: unknown;
}

/** zod's JSON Schema, made structural: no unions but int-or-string, and no keywords that Kubernetes lacks. */
function structural(schema: CrdSchema): CrdSchema {
  const {
    $schema,
    propertyNames,
    anyOf,
    properties,
    additionalProperties,
    items,
    minimum,
    maximum,
    ...rest
  } = schema;
  if (anyOf) return { ...rest, pattern: anyOf[0]?.pattern, 'x-kubernetes-int-or-string': true };
  const real = (bound: number | undefined) =>
    Math.abs(bound ?? 0) === Number.MAX_SAFE_INTEGER ? undefined : bound;
  return {
    ...rest,
    minimum: real(minimum),
    maximum: real(maximum),
    properties: properties && mapValues(properties, structural),
    additionalProperties:
      typeof additionalProperties === 'object' ? structural(additionalProperties) : undefined,
    items: items && structural(items),
  };
}

export function toCrdSchema(schema: z.ZodType, description: string): CrdSchema {
  return { description, ...structural(z.toJSONSchema(schema, { io: 'input' }) as CrdSchema) };
}

function immutableExcept(spec: CrdSchema, mutable: string[]): CrdSchema {
  const rules = Object.keys(spec.properties ?? {})
    .filter((field) => !mutable.includes(field))
    .map((field) => ({
      rule: `has(self.${field}) ? has(oldSelf.${field}) && self.${field} == oldSelf.${field} : !has(oldSelf.${field})`,
      message: `${field} cannot change; make a new run`,
    }));
  return {
    ...spec,
    'x-kubernetes-validations': [...(spec['x-kubernetes-validations'] as object[]), ...rules],
  };
}

interface KindDefinition {
  kind: string;
  shortName: string;
  description: string;
  spec: CrdSchema;
  status: z.ZodType;
  /** Between the phase and the age, by JSON path. */
  columns: Record<string, string>;
}

export const KIND_DEFINITIONS: KindDefinition[] = [
  {
    kind: 'Pipeline',
    shortName: 'swp',
    description: 'Where the data is, how to clean it and what to ask of it.',
    spec: toCrdSchema(pipelineSpecSchema, 'The data, the queries and the servers.'),
    status: pipelineStatusSchema,
    columns: {
      Stage: '.status.stage',
      Ready: '.status.conditions[?(@.type=="Ready")].status',
      Reason: '.status.conditions[?(@.type=="Ready")].reason',
    },
  },
  {
    kind: 'BenchmarkRun',
    shortName: 'swr',
    description: "One comparison of ways to run a Pipeline's queries.",
    spec: immutableExcept(
      toCrdSchema(runSpecSchema, 'What to vary, and how often to measure it.'),
      MUTABLE_RUN_FIELDS,
    ),
    status: runStatusSchema,
    columns: {
      Progress: '.status.progress.summary',
      Waiting: '.status.waiting.reason',
      Failure: '.status.failure.reason',
    },
  },
];

export function customResourceDefinition({
  kind,
  shortName,
  description,
  spec,
  status,
  columns,
}: KindDefinition) {
  const singular = kind.toLowerCase();
  const printed = Object.entries({ Phase: '.status.phase', ...columns }).map(
    ([name, jsonPath]) => ({ name, type: 'string', jsonPath }),
  );
  return {
    apiVersion: 'apiextensions.k8s.io/v1',
    kind: 'CustomResourceDefinition',
    // Removing a CRD would delete every resource of its kind, so it survives `helm uninstall`.
    metadata: { name: `${singular}s.${GROUP}`, annotations: { 'helm.sh/resource-policy': 'keep' } },
    spec: {
      group: GROUP,
      scope: 'Namespaced',
      names: {
        kind,
        singular,
        plural: `${singular}s`,
        shortNames: [shortName],
        categories: ['stagewatch'],
      },
      versions: [
        {
          name: VERSION,
          served: true,
          storage: true,
          subresources: { status: {} },
          additionalPrinterColumns: [
            ...printed,
            { name: 'Age', type: 'date', jsonPath: '.metadata.creationTimestamp' },
          ],
          schema: {
            openAPIV3Schema: {
              type: 'object',
              description,
              required: ['spec'],
              properties: {
                spec,
                status: toCrdSchema(status, 'What the operator has seen and done.'),
              },
            },
          },
        },
      ],
    },
  };
}
