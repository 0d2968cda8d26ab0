import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { remove } from '../../operator/src/toolchain/cached.js';
import { captureWords, run } from '../../operator/src/toolchain/run.ts';
import { contained } from './buildah-store.ts';

export const debianRelease = 'trixie';

const documentation = ['usr/share/doc', 'usr/share/info', 'usr/share/locale', 'usr/share/man'];

/** Makes a root file system like that of Debian's slim image. */
export async function debootstrap(root: string): Promise<void> {
  const mirror = await machineMirror();
  await run(contained('debootstrap', '--variant=minbase', debianRelease, root, ...mirror));

  for (const folder of [...documentation, 'var/cache/apt', 'var/lib/apt/lists', 'dev']) {
    await remove(join(root, folder));
    await mkdir(join(root, folder));
  }
  const rules = documentation.map((folder) => `path-exclude /${folder}/*`);
  await writeFile(
    join(root, 'etc/dpkg/dpkg.cfg.d/slim'),
    [...rules, 'path-include /usr/share/doc/*/copyright', ''].join('\n'),
  );
  await writeFile(
    join(root, 'etc/apt/apt.conf.d/slim'),
    'Dir::Cache::pkgcache "";\nDir::Cache::srcpkgcache "";\n',
  );
  // Tells packages not to start their services during a build.
  await writeFile(join(root, 'usr/sbin/policy-rc.d'), '#!/bin/sh\nexit 101\n', { mode: 0o755 });
  // debootstrap copies these from the machine.
  for (const file of ['etc/hostname', 'etc/resolv.conf']) await writeFile(join(root, file), '');
}

/** The Debian mirror that this machine uses, if any; debootstrap has a default. */
async function machineMirror(): Promise<string[]> {
  const mirrors = await captureWords([
    'apt-get',
    'indextargets',
    '--format=$(REPO_URI)',
    'Label: Debian',
  ]).catch(() => []);
  return mirrors.filter((uri) => uri.startsWith('http://')).slice(0, 1);
}
