/** Installs Stagewatch outside the checkout, as a user does. It needs the npm registry. */
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { condaEnvironment } from '../../operator/src/toolchain/conda.js';
import { checkout, pathWith } from '../../operator/src/toolchain/paths.js';
import { capture, type Command } from '../../operator/src/toolchain/run.ts';
import { STAGEWATCH_VERSION } from '../../operator/src/util/version.ts';
import { kubernetesClients } from '../../scripts/tools/kubernetes.ts';
import { folderWith } from '../support/study-folder.ts';

async function tarball(): Promise<string> {
  const folder = folderWith({});
  const name = await capture(['npm', 'run', '-s', 'tarball', '--', '--pack-destination', folder]);
  return join(folder, name.trim());
}

/** What a clone would hold once the present changes were committed. */
async function copyOfCheckout(): Promise<string> {
  const folder = folderWith({});
  const files = await capture(['git', 'ls-files', '-z', '-co', '--exclude-standard']);
  for (const file of files.split('\0').filter((name) => name && existsSync(name)))
    cpSync(file, join(folder, file));
  return folder;
}

async function gitUrl(): Promise<string> {
  const cwd = await copyOfCheckout();
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com'];
  for (const args of [['init'], ['add', '.'], [...author, 'commit', '--message=All']])
    await capture(['git', ...args], { cwd });
  return `git+${pathToFileURL(cwd).href}`;
}

async function install(...source: string[]) {
  const prefix = folderWith({});
  const cwd = folderWith({
    'rides.csv': 'zone,fare\nnorth,2\nsouth,3\nnorth,5\n',
    'old.sql': 'SELECT DISTINCT zone, sum(fare) OVER (PARTITION BY zone) AS fares FROM rides',
    'new.sql': 'SELECT zone, sum(fare) AS fares FROM rides GROUP BY zone',
  });
  await capture(['npm', 'install', '--global', '--prefix', prefix, ...source], {
    cwd,
  });
  const PATH = pathWith(join(prefix, 'bin'), await kubernetesClients());
  const env = { PATH, KUBECONFIG: join(cwd, 'no-cluster') };
  return { cwd, prefix, PATH, run: (...command: Command) => capture(command, { cwd, env }) };
}

test.each([
  ['a tarball', tarball],
  ['a git URL', gitUrl],
])(
  'from %s it runs and benchmarks a CSV file, and has the chart and the studies',
  async (_, source) => {
    const { cwd, prefix, run } = await install(await source());
    const local = ['study', '--local', '--work-dir', 'work'];
    await run('stagewatch', 'init', 'rides.csv', 'study', '--sql', 'old.sql', '--sql', 'new.sql');
    const { results } = JSON.parse(await run('stagewatch', 'run', ...local, '-o', 'json'));
    expect(Object.values(results).flat()).toContainEqual({ zone: 'north', fares: 7 });
    await run('stagewatch', 'results', ...local);
    const [name] = Object.keys(results);
    expect(readFileSync(join(cwd, `results/${name}.csv`), 'utf8')).toContain('north,7\r\n');

    const benchmark = join(cwd, 'study/benchmark.yaml');
    writeFileSync(benchmark, `${readFileSync(benchmark, 'utf8')}  warmups: 1\n  repetitions: 1\n`);
    expect(
      await run('stagewatch', 'bench', ...local, '--forks', '1', '--save', 'report.html'),
    ).toMatch(/new .* no verdict: [\d.]+x/);
    expect(readFileSync(join(cwd, 'report.html'), 'utf8')).toContain('<svg');

    const pathOf = async (part: string) => (await run('stagewatch', 'path', part)).trim();
    expect(await pathOf('chart')).toContain(prefix);
    expect(await run('helm', 'template', await pathOf('chart'))).toContain(
      'pipelines.stagewatch.dev',
    );
    const study = join(await pathOf('studies'), 'disk-failures');
    expect(await run('stagewatch', 'validate', study)).toContain('query1');
    expect(existsSync(join(await pathOf('schemas'), 'pipeline.json'))).toBe(true);
    expect(await run('kubectl', 'stagewatch', '--help')).toContain('Usage: kubectl stagewatch');
  },
);

test('a tarball has the reader and the guard built', async () => {
  const { cwd, prefix } = await install(await tarball());
  const copy = folderWith({});
  // Node strips no types under node_modules.
  cpSync(join(prefix, 'lib/node_modules/stagewatch'), copy, { recursive: true });
  const script = `
    const { sparkReaderJar } = await import('${copy}/operator/src/toolchain/reader.ts');
    const { guardJar } = await import('${copy}/operator/src/toolchain/guard.ts');
    console.log(await sparkReaderJar(), await guardJar());`;
  const bare = { STAGEWATCH_CACHE: folderWith({}), MAMBA_EXE: 'no-micromamba', PATH: '' };
  const jars = await capture([process.execPath, '--input-type=module', '--eval', script], {
    cwd,
    env: bare,
  });
  expect(jars.trim().split(' ').map(existsSync)).toEqual([true, true]);
});

test.each(['--install-links', '--no-install-links'])(
  'from a fresh clone, with %s, it runs',
  async (flag) => {
    const { run } = await install(flag, await copyOfCheckout());
    expect(await run('stagewatch', '--version')).toBe(`${STAGEWATCH_VERSION}\n`);
  },
);

test('on Node 20 it finds a newer one, or says that it needs one', async () => {
  const { cwd, prefix } = await install(await tarball());
  const old = join(await condaEnvironment('old-node', ['nodejs=20']), 'bin/node');
  const command = [old, join(prefix, 'bin/stagewatch'), '--version'] as const;
  const PATH = [dirname(old), process.env.PATH].join(delimiter);
  expect(await capture(command, { cwd, env: { PATH } })).toBe(`${STAGEWATCH_VERSION}\n`);

  const bare = { STAGEWATCH_CACHE: folderWith({}), MAMBA_EXE: join(checkout, 'no-micromamba') };
  await expect(capture(command, { cwd, env: { PATH, ...bare } })).rejects.toThrow(
    /error: Stagewatch needs Node 22\.19, or 24 or later, and this is 20\./,
  );
});
