import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { codeUses } from '../../api/check-code.ts';
import type { Code } from '../../api/code.ts';
import { type PipelineSpec, pipelineSpecSchema } from '../../api/pipeline.ts';
import { messageOf, UsageError } from '../../util/errors.ts';
import { noting } from '../errors.ts';
import { readCode, readEach } from './code-files.ts';
import { readResource, type Resource } from './documents.ts';
import { type Kustomization, readKustomization } from './kustomization.ts';
import { withLinkedSql } from './linked-sql.ts';

/** A study folder, read and not yet checked as a whole. */
export interface Study {
  folder: string;
  pipeline: Resource<PipelineSpec>;
  code: Code;
  /** The other ConfigMaps that its kustomization makes: base64 by key, by name. */
  configMaps: Record<string, Record<string, string>>;
  kustomization?: Kustomization;
}

export async function readStudy(folder: string): Promise<Study> {
  const file = join(folder, 'pipeline.yaml');
  if (!existsSync(file)) throw new UsageError(`${folder} is not a study: it has no pipeline.yaml`);
  const problems: string[] = [];
  const pipeline = await noting(problems, () => readResource(file, 'Pipeline', pipelineSpecSchema));
  const kustomization = await noting(problems, () => readKustomization(folder));
  if (!pipeline || problems.length > 0) throw new UsageError(...problems);
  const codeName = pipeline.spec.code?.configMap ?? `${pipeline.metadata.name}-code`;
  const { [codeName]: listedCode = {}, ...others } = generatedFiles(kustomization);
  const configMaps: Study['configMaps'] = {};
  for (const [name, files] of Object.entries(others))
    configMaps[name] = await readEach(files, readBase64);
  const functions = codeUses(pipeline.spec, {}).flatMap((use) => use.pythonFunction ?? []);
  const { spec, linked } = await withLinkedSql(pipeline.spec, folder);
  return {
    folder,
    pipeline: { ...pipeline, spec: { ...spec, code: { configMap: codeName } } },
    code: { ...(await readCode(folder, functions, listedCode)), ...linked },
    configMaps,
    kustomization,
  };
}

/** The path of each key, by ConfigMap. */
function generatedFiles(kustomization?: Kustomization): Record<string, Record<string, string>> {
  const generators = kustomization?.generators.filter(({ paths }) => Object.keys(paths).length > 0);
  return Object.fromEntries(generators?.map(({ name, paths }) => [name, paths]) ?? []);
}

function readBase64(file: string): Promise<string> {
  return readFile(file, 'base64').catch((error: unknown) => {
    throw new UsageError(`${file}: cannot be read: ${messageOf(error)}`);
  });
}
