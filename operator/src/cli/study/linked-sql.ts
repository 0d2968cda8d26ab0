/** SQL files that lie outside the study's own folder, such as ../sql/q.sql. */
import { basename, resolve } from 'node:path';
import type { Code } from '../../api/code.ts';
import type { PipelineSpec } from '../../api/pipeline.ts';
import { mapForms } from '../../api/query.ts';
import { shortHash } from '../../util/names.ts';
import { readText } from './documents.ts';

/** Each becomes a file of the code, under the key that the spec then names. */
export async function withLinkedSql(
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
