/** However the CLI ends, it leaves no process behind, and no secret in the work folder. */
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { chmodSync, globSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkout } from '../../operator/src/toolchain/paths.js';
import { stagewatch } from '../support/cli.ts';
import { folderWith } from '../support/study-folder.ts';

const SECRET = 'Zq81xk';
const LINE = `./spark-submit job.py --login ${SECRET}`;
const COMPARE = ['compare', LINE, LINE, '--as-typed', '--forks=1', '--work-dir=work'];
const PATIENCE = { timeout: 180_000, interval: 250 };

function folderWithJob(ending: string): string {
  const script = `#!/bin/sh\nfor last; do :; done\necho "Error: refused $last"\n${ending}`;
  const folder = folderWith({ 'spark-submit': script, 'job.py': '', 'tmp/.keep': '' });
  chmodSync(join(folder, 'spark-submit'), 0o755);
  return folder;
}

function filesWithSecret(folder: string): string[] {
  return globSync(join(folder, '{work,tmp}/**')).filter(
    (file) => statSync(file).isFile() && readFileSync(file).includes(SECRET),
  );
}

function livingProcesses() {
  const table = execFileSync('ps', ['-Ao', 'pid=,ppid=,stat=,comm='], { encoding: 'utf8' });
  return [...table.matchAll(/^ *(\d+) +(\d+) +[^Z\s]\S* +(.*)/gm)].map(([, id, parent, name]) => ({
    id: Number(id),
    parent: Number(parent),
    name,
  }));
}

function treeOf(pid: number | undefined, all = livingProcesses()): typeof all {
  const children = all.filter(({ parent }) => parent === pid);
  return [...all.filter(({ id }) => id === pid), ...children.flatMap(({ id }) => treeOf(id, all))];
}

test("a failed job's log is kept where the message says, without its secret", async () => {
  const folder = folderWithJob('exit 3');
  const { json, stderr } = await stagewatch(COMPARE, { TMPDIR: join(folder, 'tmp') }, folder);

  const [, log = ''] = /Its log is (.*)/.exec(json.failure.message) ?? [];
  expect(readFileSync(log, 'utf8')).toBe('Error: refused (hidden)\n');
  expect(json.failure.message).toContain('Error: refused (hidden)');
  expect(JSON.stringify(json) + stderr).not.toContain(SECRET);
  expect(filesWithSecret(folder)).toEqual([]);
});

test.for<[string, (cli: ChildProcess) => unknown]>([
  ['a hang-up', ({ pid }) => process.kill(-Number(pid), 'SIGHUP')],
  ['kill -9 of its process group', ({ pid }) => process.kill(-Number(pid), 'SIGKILL')],
  ['the end of the older Node that handed over to it', (cli) => cli.disconnect()],
])('%s ends the CLI and its job', async ([, end]) => {
  const folder = folderWithJob('sleep 600');
  const cli = spawn(process.execPath, [join(checkout, 'scripts/stagewatch.js'), ...COMPARE], {
    cwd: folder,
    env: { ...process.env, TMPDIR: join(folder, 'tmp') },
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    detached: true,
  });
  await expect.poll(() => treeOf(cli.pid).map(({ name }) => name), PATIENCE).toContain('sleep');
  const own = treeOf(cli.pid).map(({ id }) => id);

  end(cli);

  const left = () => livingProcesses().filter(({ id }) => own.includes(id));
  await expect.poll(left, PATIENCE).toEqual([]);
  expect(filesWithSecret(folder)).toEqual([]);
});
