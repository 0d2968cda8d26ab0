/** Whether the code has every file and function that a Pipeline names. */
import { type Code, keyOfPath, moduleFile, pathOfKey } from './code.ts';
import { type Path, type Problem, problemAt } from './parse.ts';
import type { PipelineSpec } from './pipeline.ts';
import { namesInModule } from './python-names.ts';
import type { Forms } from './query.ts';
import { pathsOf } from './submit.ts';
import { noSuch } from './suggest.ts';

/** A field that names a file of the code. */
export interface CodeUse {
  path: Path;
  file: string;
  /** As module:function. */
  pythonFunction?: string;
  /** Absent for a generator. */
  query?: string;
}

/** The forms of each query and of each of its variants. */
export function allForms({ queries }: PipelineSpec): { path: Path; query: string; forms: Forms }[] {
  return queries.flatMap((query, index) => [
    { path: ['spec', 'queries', index], query: query.name, forms: query },
    ...Object.entries(query.variants ?? {}).map(([name, forms]) => ({
      path: ['spec', 'queries', index, 'variants', name],
      query: query.name,
      forms,
    })),
  ]);
}

export function codeUses(spec: PipelineSpec, code: Code): CodeUse[] {
  const pythonUse = (path: Path, pythonFunction: string | undefined): CodeUse[] =>
    pythonFunction ? [{ path, file: moduleFile(pythonFunction, code), pythonFunction }] : [];
  const generators = spec.datasets.flatMap(({ source }, index) =>
    pythonUse(
      ['spec', 'datasets', index, 'source', 'generate', 'function'],
      source.generate?.function,
    ),
  );
  const queries = allForms(spec).flatMap(({ path, query, forms }) =>
    [
      ...(forms.sqlFile ? [{ path: [...path, 'sqlFile'], file: forms.sqlFile }] : []),
      ...(forms.submit && !forms.submit.upload ? pathsOf(forms.submit) : []).map((file) => ({
        path: [...path, 'submit'],
        file: keyOfPath(file),
      })),
      ...pythonUse([...path, 'dataframe'], forms.dataframe),
      ...pythonUse([...path, 'rdd'], forms.rdd),
    ].map((use) => ({ ...use, query })),
  );
  return [...generators, ...queries];
}

export function checkCode(uses: CodeUse[], code: Code): Problem[] {
  // Each module is read once, however many queries name it.
  return [...Map.groupBy(uses, ({ file }) => file)].flatMap(([file, fileUses]) => {
    const text = Object.hasOwn(code, file) ? code[file] : undefined;
    if (text === undefined) {
      const message = `in the code, ${noSuch(pathOfKey(file), Object.keys(code).map(pathOfKey))}`;
      return fileUses.map(({ path }) => problemAt(path, message));
    }
    const names = file.endsWith('.py') ? namesInModule(text) : undefined;
    return fileUses.flatMap(({ path, pythonFunction }) => {
      const name = pythonFunction?.split(':')[1];
      if (!names || name === undefined || names.possible.has(name)) return [];
      return problemAt(
        path,
        `among the functions of ${pathOfKey(file)}, ${noSuch(name, names.functions)}`,
      );
    });
  });
}
