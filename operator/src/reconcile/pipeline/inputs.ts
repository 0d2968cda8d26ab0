import { checkReachable } from '../../api/check-external.ts';
import { checkPipeline } from '../../api/check-pipeline.ts';
import { parseAt } from '../../api/parse.ts';
import {
  definitionOf,
  type Pipeline,
  pipelineSpecSchema,
  REQUESTED_AT,
  REQUESTED_BY,
} from '../../api/pipeline.ts';
import type { Failure } from '../../api/status.ts';
import { invalidSpec, missing } from '../../cluster/controller/step.ts';
import type { Inputs } from '../../dataflow/inputs.ts';
import { ENGINE_REVISIONS } from '../../dataflow/outputs.ts';
import type { ConfigMap } from '../../kube/config-maps.ts';
import type { Obstacle } from '../../kube/readiness.ts';
import { fingerprint } from '../../util/hash.ts';
import { shortHash } from '../../util/names.ts';

export type Resolution =
  | { inputs: Inputs; wait?: undefined; failure?: undefined }
  | { inputs?: undefined; wait?: Obstacle; failure?: Failure };

/** The names of the ConfigMaps that a spec refers to. */
export function configMapsOf(rawSpec: unknown): string[] {
  const spec = pipelineSpecSchema.safeParse(rawSpec).data;
  if (!spec) return [];
  return [
    spec.code?.configMap,
    ...spec.datasets.map(({ source }) => source.configMap?.name),
  ].filter((name) => name !== undefined);
}

export function resolveInputs(rawSpec: unknown, configMaps: Map<string, ConfigMap>): Resolution {
  const { value: spec, problems } = parseAt(['spec'], pipelineSpecSchema, rawSpec);
  if (!spec) return { failure: invalidSpec(problems) };
  const absent = configMapsOf(spec).find((name) => !configMaps.has(name));
  if (absent) return { wait: missing(`ConfigMap/${absent}`) };

  const code = configMaps.get(spec.code?.configMap ?? '')?.data ?? {};
  const conflicts = [...checkPipeline(spec, code), ...checkReachable(spec.datasets)];
  if (conflicts.length > 0) return { failure: invalidSpec(conflicts) };
  const sources = spec.datasets
    .flatMap(({ source }) => source.configMap ?? [])
    .map(({ name, key }) => {
      const configMap = configMaps.get(name);
      return configMap?.data?.[key] ?? configMap?.binaryData?.[key];
    });
  return { inputs: { spec, code, sourceVersion: fingerprint(sources) } };
}

/**
 * Changes with the definition and its sources, and after the dot with each request to look again.
 * It changes with the engine too, or an earlier version's attempts would pass for outputs that are now due.
 */
export function revisionOf(pipeline: Pipeline, inputs: Inputs | undefined): string {
  const { annotations = {} } = pipeline.metadata;
  const definition = definitionOf(pipeline, inputs?.code);
  const work = shortHash([definition, inputs?.sourceVersion, ENGINE_REVISIONS]);
  return `${work}.${shortHash([annotations[REQUESTED_AT], annotations[REQUESTED_BY]])}`;
}

export function differOnlyInRequest(revision: string, other: string): boolean {
  return revision.split('.')[0] === other.split('.')[0];
}
