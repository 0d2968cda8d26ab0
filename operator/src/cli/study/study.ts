import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { codeUses } from '../../api/check-code.ts';
import type { Code } from '../../api/code.ts';
import { type PipelineSpec, pipelineSpecSchema } from '../../api/pipeline.ts';
import { mapForms } from '../../api/query.ts';
import { UsageError } from '../../util/errors.ts';
import { shortHash } from '../../util/names.ts';
import { noting } from '../errors.ts';
import { readCode, readEach } from './code-files.ts';
import { readBytes, readResource, readText, type Resource } from './documents.ts';
import { type Kustomization, readKustomization } from './kustomization.ts';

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
  const readBase64 = async (path: string) => (await readBytes(path)).toString('base64');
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

/** An SQL file outside the folder, such as ../sql/q.sql, joins the code under a key of its own. */
async function withLinkedSql(
  spec: PipelineSpec,
  folder: string,
): Promise<{ spec: PipelineSpec; linked: Code }> {
  const linked: Code = {};
  const queries = await mapForms(spec.queries, async (forms) => {
    const path = forms.sqlFile;
    if (!path?.includes('/')) return forms;
    const name = basename(path, '.sql').replace(/\W+/g, '_').slice(0, 200);
    const sqlFile = `${name}.${shortHash(path).slice(0, 6)}.sql`;
    linked[sqlFile] = await readText(resolve(folder, path));
    return { ...forms, sqlFile };
  });
  return { spec: { ...spec, queries }, linked };
}
