/** The functions that --python names, and the files that they need. */
import { checkCode } from '../../api/check-code.ts';
import { type Code, codeUsedBy, moduleFile } from '../../api/code.ts';
import { pythonFunction } from '../../api/fields.ts';
import { UsageError } from '../../util/errors.ts';
import { refuseFlags } from '../errors.ts';
import { readCode } from '../study/code-files.ts';
import { functionNames } from './names.ts';

export interface DraftFunction {
  name: string;
  /** As module:function. */
  reference: string;
}

/** Modules are found as Python would find them from the current folder. */
export async function readFunctions(
  references: string[],
  taken: string[],
): Promise<{ functions: DraftFunction[]; code: Code }> {
  if (references.length === 0) return { functions: [], code: {} };
  const malformed = references.find((each) => !pythonFunction.safeParse(each).success);
  if (malformed !== undefined)
    throw new UsageError(
      `--python ${malformed}: write it as MODULE:FUNCTION, such as job.nightly:main`,
    );
  const all = await readCode('.', references);
  const uses = references.map((reference) => ({
    path: [`--python ${reference}`],
    file: moduleFile(reference, all),
    pythonFunction: reference,
  }));
  refuseFlags(checkCode(uses, all));
  const names = functionNames(references, taken);
  return {
    functions: references.map((reference, index) => ({ name: names[index] ?? '', reference })),
    code: Object.fromEntries(references.flatMap((each) => Object.entries(codeUsedBy(each, all)))),
  };
}
