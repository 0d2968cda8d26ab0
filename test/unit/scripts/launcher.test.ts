import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { checkout } from '../../../operator/src/toolchain/paths.js';
import { isSuitable } from '../../../scripts/bootstrap/node.js';
import { satisfies } from '../../../scripts/bootstrap/npm-packages.js';

test("an entry point gets the caller's folder, arguments and streams, and sets the exit code", () => {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'stagewatch-launch-')));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const entry = join(folder, 'entry.mts');
  writeFileSync(
    entry,
    `import { readFileSync } from 'node:fs';
     const input: string = readFileSync(0, 'utf8');
     console.log(JSON.stringify([process.cwd(), process.argv.slice(2), input]));
     process.exitCode = 3;`,
  );
  const { stdout, status } = spawnSync(
    process.execPath,
    ['scripts/launch.js', '--in-caller-folder', relative(checkout, entry), '-o', 'a b'],
    { cwd: checkout, env: { ...process.env, INIT_CWD: folder }, input: 'piped', encoding: 'utf8' },
  );
  expect(JSON.parse(stdout)).toEqual([folder, ['-o', 'a b'], 'piped']);
  expect(status).toBe(3);
});

test('without micromamba, npm test says so before it starts any part', () => {
  const { stderr, status } = spawnSync(process.execPath, ['scripts/commands/test.ts'], {
    cwd: checkout,
    env: { ...process.env, MAMBA_EXE: join(checkout, 'no-micromamba') },
    encoding: 'utf8',
    timeout: 15_000,
  });
  expect(stderr).toMatch(/^error: The tests need micromamba/m);
  expect(stderr).not.toContain('Started');
  expect(status).toBe(1);
});

test('Node is suitable from 22.19, except for 23', () => {
  const versions = ['20.20.2', '22.18.0', '22.19.0', '23.5.0', '24.0.0'];
  expect(versions.filter(isSuitable)).toEqual(['22.19.0', '24.0.0']);
});

test('npm packages are stale when one is missing or at another version', () => {
  const locked = { '': {}, a: { version: '2' }, forMacOs: { version: '1', optional: true } };
  expect(satisfies(locked, { a: { version: '2' } })).toBe(true);
  expect(satisfies(locked, { a: { version: '1' } })).toBe(false);
  expect(satisfies(locked, {})).toBe(false);
});
