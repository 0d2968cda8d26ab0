import { z } from 'zod';
import { runSpecSchema } from '../../operator/src/api/benchmark-run.ts';
import { objectName } from '../../operator/src/api/fields.ts';
import { pipelineSpecSchema } from '../../operator/src/api/pipeline.ts';
import { API_VERSION } from '../../operator/src/kube/group.ts';

const SPECS = { Pipeline: pipelineSpecSchema, BenchmarkRun: runSpecSchema };

/** For editors, by file name. Rules that span fields are left to `stagewatch validate`. */
export function jsonSchemas(): Record<string, object> {
  const schemas = Object.entries(SPECS).map(([kind, spec]) => {
    const resource = z.strictObject({
      apiVersion: z.literal(API_VERSION),
      kind: z.literal(kind),
      metadata: z.looseObject({ name: objectName }),
      spec,
      status: z.unknown().optional(),
    });
    const schema = z.toJSONSchema(resource.meta({ title: kind }), {
      io: 'input',
      target: 'draft-7',
      override: ({ jsonSchema }) => dropKubernetesKeywords(jsonSchema),
    });
    return [kind.toLowerCase(), schema] as const;
  });
  return Object.fromEntries(schemas);
}

function dropKubernetesKeywords(schema: Record<string, unknown>): void {
  if (schema['x-kubernetes-list-type'] === 'set') schema.uniqueItems = true;
  for (const keyword of Object.keys(schema))
    if (keyword.startsWith('x-kubernetes-')) Reflect.deleteProperty(schema, keyword);
}
