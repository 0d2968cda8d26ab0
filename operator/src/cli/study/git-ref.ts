/** The working folder's repository as it was at a revision. */
import { existsSync } from 'node:fs';
import { mkdir, realpath, symlink } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { withScratchFolder } from '../../toolchain/cached.js';
import { capture, succeeds } from '../../toolchain/run.ts';
import { UsageError } from '../../util/errors.ts';

export interface Revision {
  /** What stands for `folder` there. */
  folder: string;
  /** Of the repository, here and there. */
  roots: [ours: string, theirs: string];
  /** Links to what git does not track, such as data, as both sides need it. */
  linkUntracked: () => Promise<void>;
}

/** With `-dirty` if tracked files have changed since. Undefined outside a repository. */
export async function commitOf(folder: string): Promise<string | undefined> {
  const describe = ['describe', '--always', '--dirty', '--abbrev=40', '--exclude=*'];
  const named = await capture(['git', '-C', folder, ...describe]).catch(() => undefined);
  return named?.trim();
}

export async function atRevision<T>(
  ref: string,
  folder: string,
  work: (revision: Revision) => Promise<T>,
): Promise<T> {
  const find = ['git', '-C', folder, 'rev-parse'] as const;
  if (!(await succeeds([...find, '--verify', '--end-of-options', `${ref}^{commit}`])))
    throw new UsageError(`--against-ref: ${folder} is in no git repository that has ${ref}`);
  const ours = (await capture([...find, '--show-toplevel'])).trimEnd();
  const within = relative(ours, await realpath(folder));
  return withScratchFolder(async (scratch) => {
    const theirs = join(scratch, 'tree');
    // With an index of its own, git leaves the repository as it is.
    const options = { cwd: ours, env: { GIT_INDEX_FILE: join(scratch, 'index') } };
    await capture(['git', 'read-tree', '--end-of-options', ref], options);
    await capture(['git', 'checkout-index', '--all', `--prefix=${theirs}/`], options);
    if (!existsSync(join(theirs, within)))
      throw new UsageError(`--against-ref: ${ref} has no folder ${within}`);
    const linkUntracked = () => link(ours, theirs);
    return work({ folder: join(theirs, within), roots: [ours, theirs], linkUntracked });
  });
}

async function link(ours: string, theirs: string): Promise<void> {
  const listing = await capture(['git', 'ls-files', '--others', '--directory', '-z'], {
    cwd: ours,
  });
  const names = listing.split('\0').map((name) => name.replace(/\/$/, ''));
  for (const name of names.filter((each) => each && !each.endsWith('__pycache__'))) {
    if (existsSync(join(theirs, name))) continue;
    await mkdir(dirname(join(theirs, name)), { recursive: true });
    await symlink(join(ours, name), join(theirs, name));
  }
}
