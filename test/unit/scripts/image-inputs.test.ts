import { chmodSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { superseded } from '../../../scripts/images/image.ts';
import { copySources, inputsDigest } from '../../../scripts/images/inputs.ts';

const dockerfile = `FROM base AS build
COPY --chmod=755 *.json \\
    src /build/
# COPY commented /out
FROM base
COPY --from=build /build /opt
COPY ["with space.txt", "/opt/"]
`;

let context: string;
const at = (path: string) => join(context, path);
const digest = () => inputsDigest(at('Dockerfile'), context);

function write(path: string, content = 'new') {
  mkdirSync(dirname(at(path)), { recursive: true });
  writeFileSync(at(path), content);
}

beforeEach(() => {
  context = mkdtempSync(join(tmpdir(), 'stagewatch-inputs-'));
  write('Dockerfile', dockerfile);
  write('.dockerignore', '**/__pycache__\n');
  for (const file of ['package.json', 'src/deep/main.ts', 'with space.txt']) write(file, 'old');
});
afterEach(() => rmSync(context, { recursive: true }));

test('the sources are what is copied from the context, not from other stages', () => {
  expect(copySources(dockerfile)).toEqual(['*.json', 'src', 'with space.txt']);
});

test.each<[string, () => void]>([
  ['a copied file is edited', () => write('src/deep/main.ts')],
  ['a new file matches a pattern', () => write('other.json')],
  ['a file is renamed', () => renameSync(at('src/deep/main.ts'), at('src/main.ts'))],
  ['a file becomes executable', () => chmodSync(at('package.json'), 0o755)],
  ['the Dockerfile is edited', () => write('Dockerfile', `${dockerfile}USER 1\n`)],
])('the digest changes when %s', (_, change) => {
  const before = digest();
  change();
  expect(digest()).not.toBe(before);
});

test.each<[string, () => void]>([
  ['a file that is not copied appears', () => write('README.md')],
  ['an ignored file appears', () => write('src/deep/__pycache__/main.pyc')],
  ['a file is saved unchanged', () => write('package.json', 'old')],
])('the digest stays when %s', (_, change) => {
  const before = digest();
  change();
  expect(digest()).toBe(before);
});

test('a missing source is named', () => {
  rmSync(at('src'), { recursive: true });
  expect(digest).toThrow(/copies src, which does not exist/);
});

test("only this project's unwanted images count as superseded", () => {
  const [old, current] = ['localhost/stagewatch/spark:1', 'localhost/stagewatch/spark:2'];
  const others = ['localhost/stagewatch-stand-in/pause:1', 'someone/stagewatch/spark:1'];
  expect(superseded([old, current, ...others], [current])).toEqual([old]);
});
