/** Turns the scripts and jars that a spec names by a plain path into uploads. */
import { existsSync, globSync, readFileSync, statSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { type Code, importedNames, keyOfPath } from '../../api/code.ts';
import { uploadedFile } from '../../api/layout.ts';
import type { PipelineSpec } from '../../api/pipeline.ts';
import { mapForms } from '../../api/query.ts';
import { isPlainPath, mapPaths, pathsOf, type Submit } from '../../api/submit.ts';
import { type Upload, uploadOfFiles, withHome } from '../../local/uploads.ts';
import { cached } from '../../toolchain/cached.js';
import { UsageError } from '../../util/errors.ts';

/** Collects what has to be uploaded, as it rewrites the parts of a spec. */
export class JobFiles {
  readonly uploads: Upload[] = [];

  async ofPipeline(spec: PipelineSpec, folder: string, code: Code): Promise<PipelineSpec> {
    const queries = await mapForms(spec.queries, async (forms) => {
      const { submit } = forms;
      // The code goes as a ConfigMap, of which --against can give each side its own.
      const isWhole = !submit || pathsOf(submit).every((path) => keyOfPath(path) in code);
      return isWhole || submit.upload
        ? forms
        : { ...forms, submit: await this.ofJob(submit, folder) };
    });
    const spark = await this.ofSpark(spec.stack.spark, folder);
    return this.listedIn({ ...spec, queries, stack: { ...spec.stack, spark } });
  }

  async ofJob(submit: Submit, folder: string): Promise<Submit> {
    const named = pathsOf(submit).map((path) => fileAt(folder, path));
    if (named.length === 0) return submit;
    const script = isPlainPath(submit.application) ? named[0] : undefined;
    const { digest, files } = await this.#add([...named, ...modulesBeside(script)]);
    const nameOf = (path: string) =>
      files.find((file) => file.path === fileAt(folder, path))?.name ?? path;
    return { ...mapPaths(submit, nameOf), upload: digest };
  }

  async ofSpark<Spark extends { jars?: string[] }>(spark: Spark, folder: string): Promise<Spark> {
    if (!spark.jars?.some(isPlainPath)) return spark;
    const jars: string[] = [];
    for (const jar of spark.jars) {
      const upload = isPlainPath(jar) ? await this.#add([fileAt(folder, jar)]) : undefined;
      jars.push(upload ? uploadedFile(upload.digest, upload.files[0]?.name ?? '') : jar);
    }
    return { ...spark, jars };
  }

  /** Copies them aside, for files of a git revision, which go before they are uploaded. */
  async kept(): Promise<this> {
    for (const { digest, files } of this.uploads) {
      const tool = { name: 'jar', description: 'a copy of a jar', inputs: [digest] };
      const folder = await cached(tool, async (draft) => {
        for (const { path, name } of files)
          await cp(path, join(draft, name), { dereference: true });
      });
      for (const file of files) file.path = join(folder, file.name);
    }
    return this;
  }

  listedIn(spec: PipelineSpec): PipelineSpec {
    const digests = new Set([...(spec.uploads ?? []), ...this.uploads.map(({ digest }) => digest)]);
    return digests.size > 0 ? { ...spec, uploads: [...digests] } : spec;
  }

  async #add(paths: string[]): Promise<Upload> {
    const upload = await uploadOfFiles(paths);
    if (!this.uploads.some(({ digest }) => digest === upload.digest)) this.uploads.push(upload);
    return upload;
  }
}

function fileAt(folder: string, path: string): string {
  const file = resolve(folder, withHome(path));
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new UsageError(`${join(folder, path)}: there is no such script or jar`);
  return file;
}

/** What a script imports from its own folder, where Python looks first. */
export function modulesBeside(script: string | undefined): string[] {
  if (!script?.endsWith('.py')) return [];
  const found = new Set([script]);
  // A set's iteration reaches what is added on the way.
  for (const file of found) {
    for (const name of [...importedNames(readFileSync(file, 'utf8'))].filter(Boolean)) {
      const stem = join(dirname(script), name);
      if (existsSync(`${stem}.py`)) found.add(`${stem}.py`);
      for (const member of globSync('**/*.py', { cwd: stem })) found.add(join(stem, member));
    }
  }
  return [...found];
}
