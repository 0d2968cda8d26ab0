import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { commandFirst, shellQuoted } from '../../../operator/src/cli/program.ts';
import { renderJson } from '../../../operator/src/report/formats.ts';
import { MAIN } from '../../support/cli.ts';
import { smallRecord } from '../../support/records.ts';
import { folderWith } from '../../support/study-folder.ts';

const node = (args: string[], input?: string) =>
  spawnSync(process.execPath, args, { encoding: 'utf8', input });

it('answers --help without the Kubernetes client or the charting library', () => {
  const listLoaded = `
    import { registerHooks } from 'node:module';
    registerHooks({ load: (url, context, next) => (console.error(url), next(url, context)) });`;
  const hook = join(folderWith({ 'hook.mjs': listLoaded }), 'hook.mjs');
  const { stdout, stderr } = node(['--import', hook, MAIN, '--help']);
  expect(stdout).toContain('Examples:');
  expect(stderr).toContain('commander');
  expect(stderr).not.toMatch(/@kubernetes|@observablehq/);
});

it('gives its examples as a kubectl plugin when it is called as one', () => {
  const plugin = join(folderWith({}), 'kubectl-stagewatch');
  symlinkSync(MAIN, plugin);
  expect(node([plugin, 'report', '--help']).stdout).toContain('  kubectl stagewatch report run');
});

it('reports from a pipe into a pipe, with no colour', () => {
  const { stdout, status } = node([MAIN, 'report', '-'], renderJson(smallRecord()));
  expect(stdout).toMatch(/^q: use sql \+ workers=2\n {2}fastest first/);
  expect(stdout).not.toContain('\u001b');
  expect(status).toBe(0);
});

it('points bad usage to the help of that command', () => {
  const { stderr, status } = node([MAIN, 'report', 'run.json', '--format', 'pdf']);
  expect(stderr).toMatch(/Allowed choices are table.*\nFor usage: stagewatch report --help/);
  expect(status).toBe(2);
});

it('quotes a word of a suggested command for the shell', () => {
  const word = `it's $HOME; "my" context`;
  const { stdout } = spawnSync('sh', ['-c', `printf %s ${shellQuoted(word)}`], {
    encoding: 'utf8',
  });
  expect(stdout).toBe(word);
});

it.each([
  ['-n logs status shop', 'status -n logs shop'],
  ['--context=a -nteam -o json logs shop', 'logs --context=a -nteam -o json shop'],
  ['report run.json -n team', 'report run.json -n team'],
  ['--version', '--version'],
])('reads %s as %s', (given, meant) => {
  expect(commandFirst(given.split(' '))).toEqual(meant.split(' '));
});

it('doctor says all that this machine lacks at once', () => {
  const env = { PATH: folderWith({}), STAGEWATCH_CACHE: join(MAIN, 'cache') };
  const { stdout, status } = spawnSync(process.execPath, [MAIN, 'doctor', '--local'], {
    encoding: 'utf8',
    env,
  });
  expect(stdout).toMatch(
    /problem: tools: This machine lacks Maven.*Python.*problem: cache: ENOTDIR/s,
  );
  expect(status).toBe(1);
});
