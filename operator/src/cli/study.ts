import { existsSync } from 'node:fs';
import { glob, readFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { z } from 'zod';
import type { Code } from '../api/code.ts';
import { configMapKey } from '../api/fields.ts';
import { type PipelineSpec, pipelineSpecSchema } from '../api/pipeline.ts';
import { messageOf } from '../util/errors.ts';
import { readResource, readText, readYaml, type Resource } from './documents.ts';
import { UsageError } from './errors.ts';

const MAX_CODE_BYTES = 1_000_000;

/** A study folder, read and not yet checked as a whole. */
export interface Study {
  folder: string;
  pipeline: Resource<PipelineSpec>;
  code: Code;
  /** The other ConfigMaps that its kustomization makes: base64 by key, by name. */
  configMaps: Record<string, Record<string, string>>;
}

const kustomizationSchema = z.object({
  configMapGenerator: z
    .array(z.object({ name: z.string(), files: z.array(z.string()).default([]) }))
    .default([]),
});

export async function readStudy(folder: string): Promise<Study> {
  const file = join(folder, 'pipeline.yaml');
  if (!existsSync(file)) throw new UsageError(`${folder} is not a study: it has no pipeline.yaml`);
  const pipeline = await readResource(file, 'Pipeline', pipelineSpecSchema);
  const codeName = pipeline.spec.code?.configMap ?? `${pipeline.metadata.name}-code`;
  const { [codeName]: listedCode = {}, ...others } = await generatedFiles(folder);
  const configMaps: Study['configMaps'] = {};
  for (const [name, files] of Object.entries(others))
    configMaps[name] = await readEach(files, readBase64);
  return {
    folder,
    pipeline: { ...pipeline, spec: { ...pipeline.spec, code: { configMap: codeName } } },
    code: await readCode(folder, listedCode),
    configMaps,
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
async function generatedFiles(folder: string): Promise<Record<string, Record<string, string>>> {
  const file = join(folder, 'kustomization.yaml');
  if (!existsSync(file)) return {};
  const parsed = kustomizationSchema.safeParse((await readYaml(file))[0]);
  if (!parsed.success) throw new UsageError(`${file}: ${z.prettifyError(parsed.error)}`);
  const keyAndPath = (entry: string): [string, string] => {
    const [, key, path = entry] = /^([^=]+)=(.+)$/.exec(entry) ?? [];
    return [key ?? basename(path), resolve(folder, path)];
  };
  const generators = parsed.data.configMapGenerator.filter(({ files }) => files.length > 0);
  return Object.fromEntries(
    generators.map(({ name, files }) => [name, Object.fromEntries(files.map(keyAndPath))]),
  );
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
