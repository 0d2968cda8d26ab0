/** A study's kustomization.yaml, which says what `kubectl apply -k` makes of the folder. */
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { codeUses } from '../../api/check-code.ts';
import { namesOf } from '../../api/check-pipeline.ts';
import { type Code, codeUsedBy, pathOfKey } from '../../api/code.ts';
import { checkEach, type Path, type Problem, problemAt } from '../../api/parse.ts';
import type { PipelineSpec } from '../../api/pipeline.ts';
import { didYouMean } from '../../api/suggest.ts';
import { located, type YamlSource, refuse } from '../errors.ts';
import { parseDocument, readDocuments } from './documents.ts';
import { nearFile } from './near-file.ts';

/** Kustomize's fields that mean nothing here; knowing them lets a typo be told from them. */
function unread(names: string): Record<string, z.ZodType> {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, z.unknown().optional()]));
}

const generatorSchema = z.strictObject({
  ...unread('namespace behavior literals envs env options'),
  name: z.string(),
  files: z.array(z.string()).default([]),
});

const kustomizationSchema = z.strictObject({
  ...unread(`apiVersion kind metadata namespace namePrefix nameSuffix labels commonLabels
    commonAnnotations buildMetadata bases components crds openapi configurations generators
    transformers validators generatorOptions secretGenerator helmGlobals helmCharts
    helmChartInflationGenerator images imageTags patches patchesJson6902 patchesStrategicMerge
    replacements replicas sortOptions vars`),
  resources: z.array(z.string()).nullish(),
  configMapGenerator: z.array(generatorSchema).default([]),
});

export interface Kustomization extends YamlSource {
  resources: string[];
  /** Each ConfigMap, with the path of each of its keys. */
  generators: { name: string; paths: Record<string, string> }[];
}

export async function readKustomization(folder: string): Promise<Kustomization | undefined> {
  const file = join(folder, 'kustomization.yaml');
  const [document] = existsSync(file) ? await readDocuments(file) : [];
  if (!document) return undefined;
  const { resources, configMapGenerator } = parseDocument(document, kustomizationSchema);
  const missing = checkEach(['configMapGenerator'], configMapGenerator, ({ files }) =>
    missingFiles(folder, ['files'], files.map(pathOf)),
  );
  refuse(document, missing);
  const keyAndPath = (entry: string): [string, string] => [
    /^([^=]+)=./.exec(entry)?.[1] ?? basename(entry),
    resolve(folder, pathOf(entry)),
  ];
  return {
    file,
    lines: document.lines,
    resources: resources ?? [],
    generators: configMapGenerator.map(({ name, files }) => ({
      name,
      paths: Object.fromEntries(files.map(keyAndPath)),
    })),
  };
}

/** An entry is PATH or KEY=PATH. */
function pathOf(entry: string): string {
  return entry.replace(/^[^=]+=(?=.)/, '');
}

function entryOf(key: string): string {
  return pathOfKey(key) === key ? key : `${key}=${pathOfKey(key)}`;
}

function missingFiles(folder: string, path: Path, files: (string | undefined)[]): Problem[] {
  return checkEach(path, files, (file) =>
    file === undefined || existsSync(resolve(folder, file))
      ? []
      : [problemAt([], `there is no ${file}${nearFile(folder, file)}`)],
  );
}

/** What would break `kubectl apply -k` alone: the CLI finds the code by itself. */
interface KustomizedStudy {
  pipeline: { spec: PipelineSpec };
  code: Code;
  kustomization?: Kustomization;
}

export function checkKustomization(study: KustomizedStudy): {
  problems: string[];
  warnings: string[];
} {
  const { kustomization } = study;
  if (!kustomization) return { problems: [], warnings: [] };
  // Any other resource may be remote.
  const files = kustomization.resources.map((path) => /^[^:]+\.ya?ml$/.exec(path)?.[0]);
  const { problems, warnings } = checkListedCode(study, kustomization);
  return {
    problems: located(kustomization, [
      ...missingFiles(dirname(kustomization.file), ['resources'], files),
      ...problems,
    ]),
    warnings: located(kustomization, warnings),
  };
}

function checkListedCode(
  { pipeline: { spec }, code }: KustomizedStudy,
  { generators }: Kustomization,
) {
  const uses = codeUses(spec, code).filter(({ file }) => file in code);
  const codeName = spec.code?.configMap ?? '';
  const index = generators.findIndex(({ name }) => name === codeName);
  const listed = generators[index]?.paths;
  if (!listed) {
    const hint = didYouMean(codeName, namesOf(generators));
    const message = `makes no ${codeName}, which the Pipeline reads its code from${hint}`;
    const warning = problemAt(['configMapGenerator'], message);
    return { problems: [], warnings: uses.length > 0 ? [warning] : [] };
  }
  const named = new Set(uses.map(({ file }) => file));
  const reached = uses.flatMap(({ pythonFunction }) =>
    pythonFunction ? Object.keys(codeUsedBy(pythonFunction, code)) : [],
  );
  const path = ['configMapGenerator', index, 'files'];
  const unlisted = (files: Set<string>, why: string): Problem[] =>
    [...files]
      .filter((file) => !(file in listed))
      .map((file) => problemAt(path, `add ${entryOf(file)}, which ${why}`));
  return {
    problems: unlisted(named, 'the Pipeline needs; kubectl apply -k would leave it out'),
    warnings: unlisted(
      new Set(reached.filter((file) => !named.has(file))),
      "the Pipeline's Python seems to use; kubectl apply -k would leave it out",
    ),
  };
}
