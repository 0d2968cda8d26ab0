/** The work folders that the releases left, and the JSON of the commands that need Java. */
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dump, load } from 'js-yaml';
import { expect, test } from 'vitest';
import { stagewatch } from '../support/cli.ts';
import { expectReleasedMembers, releasedJson, releasedPath, RELEASES } from '../support/release.ts';
import { folderWith } from '../support/study-folder.ts';

/** The release's study after the changelog's upgrade step: it states the limit that was the default. */
function upgradedStudy(release: string): string {
  const study = folderWith({});
  cpSync(releasedPath(release, 'study'), study, { recursive: true });
  const file = join(study, 'pipeline.yaml');
  const pipeline = load(readFileSync(file, 'utf8'));
  pipeline.spec.datasets[0].clean = { maxRejectedPercent: 10 };
  writeFileSync(file, dump(pipeline));
  return study;
}

/** Returns a way to run commands on the release's study, in a copy of its work folder. */
function inWorkFolderOf(
  release: string,
  env: NodeJS.ProcessEnv = {},
  study = upgradedStudy(release),
) {
  const work = folderWith({});
  cpSync(releasedPath(release, 'work'), work, { recursive: true });
  return (...args: string[]) => stagewatch([...args, study, '--local', '--work-dir', work], env);
}

/** A run goes on only on the machine that began it, so the CLI is told that this is the one. */
function posingAs({ name, cores, memory, machine }): NodeJS.ProcessEnv {
  const [, architecture, model] = /^(\S+) (.*)/.exec(machine)!;
  const answers = {
    hostname: name,
    availableParallelism: cores,
    totalmem: parseInt(memory) * 1024,
    machine: architecture,
    cpus: [{ model }],
  };
  const module = `
    for (const [name, answer] of Object.entries(${JSON.stringify(answers)}))
      require('node:os')[name] = () => answer;`;
  return { NODE_OPTIONS: `--require=${join(folderWith({ 'os.cjs': module }), 'os.cjs')}` };
}

test.for(RELEASES)("run and results use the clean data in %s's work folder", async (release) => {
  const inWorkFolder = inWorkFolderOf(release);
  const { json } = await inWorkFolder('run');
  expect(json.failure).toBeUndefined();
  const ran = json.stages.filter(({ state }) => state !== 'Skipped').map(({ name }) => name);
  // The revision of results has been raised since both releases.
  expect(ran).toEqual(['probe', 'query', 'sweep']);
  expect(json.datasets.sales).toMatchObject({ read: 12, kept: 11 });
  expect(json.results.totals).toEqual([5, 7, 9].map((total, n) => ({ shelf: n + 1, total })));
  expectReleasedMembers('run', json);

  const to = folderWith({});
  expectReleasedMembers('results', (await inWorkFolder('results', '--to', to)).json);
  expect(readFileSync(join(to, 'totals.csv'))).toEqual(
    readFileSync(
      releasedPath(release, 'work/stagewatch/v1/results/afe86c53751d2e9c930c/totals.csv'),
    ),
  );
});

test('a study that states no limit does not go on from clean data that lacks a row', async () => {
  const { json } = await inWorkFolderOf('0.2.0', {}, releasedPath('0.2.0', 'study'))('run');
  expect(json.failure).toMatchObject({
    reason: 'TooManyRejected',
    message: expect.stringMatching(/oops.*maxRejectedPercent allows 0%/s),
  });
});

test('bench goes on from the fork that 0.2.0 had finished', async () => {
  const cutShort = releasedJson('0.2.0', 'interrupted-run.json');
  const { json } = await inWorkFolderOf('0.2.0', posingAs(cutShort.environment.nodes[0]))('bench');
  expect(json.failure).toBeUndefined();
  expect(json.forks).toHaveLength(3);
  expect(cutShort.samples).toHaveLength(2);
  expect(json.samples.slice(0, 2)).toMatchObject(cutShort.samples);
});

test('init prints every member', async () => {
  const [data, study] = [releasedPath('0.2.0', 'study/sales.csv'), join(folderWith({}), 'study')];
  expectReleasedMembers('init', (await stagewatch(['init', data, study])).json);
});
