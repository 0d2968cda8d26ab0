/** `init --link`: a study that uses the code where it lies, and so sees each change to it. */
import { relative, resolve } from 'node:path';
import { pathOfKey } from '../../api/code.ts';
import { UsageError } from '../../util/errors.ts';
import type { Draft, Script } from './draft.ts';

/** SQL is named by its path. Python finds a module by its name alone, so that gets a symbolic link. */
export function linked(
  draft: Draft,
  originals: Script[],
  folder: string,
): { draft: Draft; links: Record<string, string> } {
  const fromStudy = (path: string) => relative(resolve(folder), resolve(path));
  const changed = originals.find(({ text }, at) => text !== draft.scripts[at]?.text);
  if (changed)
    throw new UsageError(
      `--link: ${changed.path} uses a header or a file's name that the study has to rename, so ` +
        'it cannot run as it lies; without --link, init makes a copy with the new names',
    );
  const scripts = draft.scripts.map((script) => ({ ...script, link: fromStudy(script.path) }));
  const tops = new Set(Object.keys(draft.code).map((key) => pathOfKey(key).replace(/\/.*/, '')));
  const links = [...tops].flatMap((top) =>
    fromStudy(top) === top ? [] : [[top, fromStudy(top)] as const],
  );
  return { draft: { ...draft, scripts, code: {} }, links: Object.fromEntries(links) };
}
