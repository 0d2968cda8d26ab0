import { MARKER_FILE } from '../api/layout.ts';
import type { SourceFiles } from '../api/plan.ts';
import { findFiles, hashFile } from '../util/files.ts';
import { fingerprint } from '../util/hash.ts';
import { StageError } from './context.ts';
import type { WebHdfs } from './webhdfs.ts';

export interface SourceFile {
  /** Relative to the source's folder, for messages. */
  name: string;
  /** Absolute, on the mount or in HDFS. */
  path: string;
  bytes: number;
}

export interface SourceListing {
  files: SourceFile[];
  /** Changes whenever the files do. */
  identity: string;
}

export async function listSource(
  dataset: string,
  source: SourceFiles,
  hdfs: WebHdfs,
): Promise<SourceListing> {
  const listing =
    source.in === 'mount' ? await listMount(source) : await listHdfs(source.folder, hdfs);
  if (listing.files.length === 0) {
    const where = source.in === 'mount' ? source.pattern : source.folder;
    throw new StageError('SourceNotFound', `dataset ${dataset}: no file matches ${where}`);
  }
  return listing;
}

async function listMount(source: SourceFiles & { in: 'mount' }): Promise<SourceListing> {
  const files = await findFiles(source.folder, source.pattern);
  const versions = [];
  for (const { name, path, bytes, modified } of files) {
    versions.push([name, bytes, source.identifyBy === 'content' ? await hashFile(path) : modified]);
  }
  return { files, identity: fingerprint(versions) };
}

/** Outputs never change, so the folder is their identity. */
async function listHdfs(folder: string, hdfs: WebHdfs): Promise<SourceListing> {
  const walk = async (prefix: string): Promise<SourceFile[]> => {
    const files: SourceFile[] = [];
    for (const entry of await hdfs.list(`${folder}/${prefix}`)) {
      const name = prefix + entry.name;
      if (entry.isFolder) files.push(...(await walk(`${name}/`)));
      else if (name !== MARKER_FILE)
        files.push({ name, path: `${folder}/${name}`, bytes: entry.bytes });
    }
    return files;
  };
  return { files: await walk(''), identity: folder };
}
