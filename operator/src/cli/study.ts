import { existsSync } from 'node:fs';
import { glob, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Code } from '../api/code.ts';
import { configMapKey } from '../api/fields.ts';
import { type PipelineSpec, pipelineSpecSchema } from '../api/pipeline.ts';
import { messageOf } from '../util/errors.ts';
import { readResource, readText, type Resource } from './documents.ts';
import { noting, UsageError } from './errors.ts';
import { type Kustomization, readKustomization } from './kustomization.ts';

const MAX_CODE_BYTES = 1_000_000;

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
  return {
    folder,
    pipeline: { ...pipeline, spec: { ...pipeline.spec, code: { configMap: codeName } } },
    code: await readCode(folder, listedCode),
    configMaps,
    kustomization,
  };
}

/** Every .py and .sql file of the folder, and whatever else the kustomization counts as code. */
async function readCode(folder: string, listed: Record<string, string>): Promise<Code> {
  const names = (await Array.fromAsync(glob('*.{py,sql}', { cwd: folder }))).sort();
  const unusable = names.find((name) => !configMapKey.safeParse(name).success);
  if (unusable)
    throw new UsageError(
      `${join(folder, unusable)}: rename it, using only letters, digits, _, . and -`,
    );
  const code = await readEach(
    { ...Object.fromEntries(names.map((name) => [name, join(folder, name)])), ...listed },
    readText,
  );
  const bytes = Buffer.byteLength(Object.values(code).join(''));
  if (bytes > MAX_CODE_BYTES)
    throw new UsageError(
      `${folder}: the code has ${bytes} bytes, and a ConfigMap holds ${MAX_CODE_BYTES}`,
    );
  return code;
}

/** The path of each key, by ConfigMap. */
function generatedFiles(kustomization?: Kustomization): Record<string, Record<string, string>> {
  const generators = kustomization?.generators.filter(({ paths }) => Object.keys(paths).length > 0);
  return Object.fromEntries(generators?.map(({ name, paths }) => [name, paths]) ?? []);
}

async function readEach(
  paths: Record<string, string>,
  read: (path: string) => Promise<string>,
): Promise<Record<string, string>> {
  return Object.fromEntries(
    await Promise.all(
      Object.entries(paths).map(async ([key, path]) => [key, await read(path)] as const),
    ),
  );
}

function readBase64(file: string): Promise<string> {
  return readFile(file, 'base64').catch((error: unknown) => {
    throw new UsageError(`${file}: cannot be read: ${messageOf(error)}`);
  });
}
