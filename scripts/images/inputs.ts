import { globSync, lstatSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import dockerignore from '@balena/dockerignore';
import { DockerfileParser } from 'dockerfile-ast';
import { digest } from '../../operator/src/toolchain/cached.js';
import { ScriptError } from '../../operator/src/toolchain/messages.js';

/** The patterns by which a Dockerfile copies from its build context. */
export function copySources(dockerfile: string): string[] {
  return DockerfileParser.parse(dockerfile)
    .getCOPYs()
    .filter((copy) => !copy.getFromFlag())
    .flatMap((copy) => {
      const text = copy.getArgumentsContent() ?? '';
      const words = text.startsWith('[')
        ? (JSON.parse(text) as string[])
        : copy.getArguments().map((word) => word.getValue());
      return words.slice(0, -1);
    });
}

/** Changes when the Dockerfile does, or anything that it copies from `context`. */
export function inputsDigest(dockerfilePath: string, context: string): string {
  const dockerfile = readFileSync(dockerfilePath, 'utf8');
  const ignored = dockerignore.default().add(readFileSync(join(context, '.dockerignore'), 'utf8'));

  const filesUnder = (path: string): string[] => {
    if (path !== '.' && ignored.ignores(path)) return [];
    if (!lstatSync(join(context, path)).isDirectory()) return [path];
    return readdirSync(join(context, path)).flatMap((name) => filesUnder(join(path, name)));
  };
  const files = copySources(dockerfile).flatMap((source) => {
    const matches = globSync(source, { cwd: context });
    if (matches.length > 0) return matches.flatMap(filesUnder);
    throw new ScriptError(`${dockerfilePath} copies ${source}, which does not exist.`);
  });
  return digest([
    dockerfile,
    ...files.sort().flatMap((file) => [file, ...contents(context, file)]),
  ]);
}

function contents(context: string, file: string): (string | Buffer)[] {
  const path = join(context, file);
  const stats = lstatSync(path);
  if (stats.isSymbolicLink()) return ['link', readlinkSync(path)];
  // Git records no other permission, so no other may tell two clones apart.
  return [stats.mode & 0o100 ? 'executable' : 'file', readFileSync(path)];
}
