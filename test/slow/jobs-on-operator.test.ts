/** Unchanged jobs on the operator, over a real S3 server. */
import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { hostAddress, useNamespace } from '../e2e/support/cluster.ts';
import { callsIn, RECORDED, RECORDER } from '../support/command-lines.ts';
import { startGreeter } from '../support/greeter.ts';
import { revenueJob, SALES, WRONG_REVENUE } from '../support/jobs.ts';
import { S3_WRITER_KEYS, startS3 } from '../support/s3-server.ts';
import { resource } from '../support/specs.ts';
import { folderWith } from '../support/study-folder.ts';

const cluster = useNamespace();

/** The jobs get keys that may write, so that only the guard keeps them from it. */
async function startLake() {
  const lake = folderWith({
    'lake/sales.csv': SALES,
    'lake/revenue/last-night': 'real',
    'lake/code/etl.py': revenueJob('s3a://lake'),
  });
  const { endpoint, checksums } = await startS3(lake, await hostAddress());
  await cluster.applySecrets({ s3: S3_WRITER_KEYS });
  const conf = {
    'spark.hadoop.fs.s3a.endpoint': endpoint,
    'spark.hadoop.fs.s3a.path.style.access': 'true',
  };
  const before = await checksums('lake');
  expect(before).toContainEqual(expect.stringMatching(/last-night.*[\da-f]{32}/s));
  return { conf, checksums, before };
}

test("the README's lines get the recorded command line and variables", async () => {
  const code = folderWith({ 'old.py': '', 'new.py': '', 'record.sh': RECORDER });
  const lines = ['old', 'new'].map(
    (name) => `BASH_ENV=record.sh spark-submit --files ${code}/record.sh ${code}/${name}.py`,
  );
  const flags = ['--name=old', '--name=new', '--writes=out/revenue', '--forks=1'];
  const { json } = await cluster.stagewatch('compare', ...lines, ...flags);

  expect(json.failure).toBeUndefined();
  const selector = '--selector=app.kubernetes.io/component=fork';
  const calls = callsIn(await cluster.kubectl(['logs', selector, '--tail=-1', '-c', 'main']), [
    [/compare-[\w-]+(\.e2e-\w+)?/g, 'NAME'],
    [/\b10(\.\d+){3}\b/g, 'POD_IP'],
  ]);
  expect(calls).toEqual(RECORDED['the README, on the operator']);
  await cluster.kubectl(['delete', 'swr,swp', '--all']);
});

test('compare uploads its scripts, and a wrong rewrite fails with its rows', async () => {
  const { conf, checksums, before } = await startLake();
  const code = folderWith({
    'a.py': 'import revenue',
    'revenue.py': revenueJob('s3a://lake'),
    'b.py': revenueJob('s3a://lake', 'max'),
    'model.bin': randomBytes(20_000_000),
  });
  const options = Object.entries(conf).map((pair) => `--conf ${pair.join('=')}`);
  const lines = ['a', 'b'].map(
    (name) =>
      `spark-submit --master yarn --num-executors 1 ${options.join(' ')} --files ${code}/model.bin ${code}/${name}.py`,
  );
  const flags = ['--writes=s3a://lake/revenue', '--env-from=s3', '--forks=1'];
  const { json, exitCode } = await cluster.stagewatch('compare', ...lines, ...flags);

  expect(json.failure.message).toMatch(WRONG_REVENUE);
  expect(exitCode).toBe(1);
  expect(json.forks).toMatchObject(
    Array(2).fill({ applicationId: expect.stringMatching(/^app-/) }),
  );
  expect(await checksums('lake')).toEqual(before);
  expect(await cluster.kubectl(['get', 'pods'])).not.toMatch(/redis|nifi/);
  await cluster.kubectl(['delete', 'swr,swp', '--all']);
});

test('an executor reaches a server only once it is allowed', async () => {
  const host = await hostAddress();
  const { calls, port } = await startGreeter({ host, port: 0 });
  const code = folderWith({
    'calls.py': `import socket
from pyspark import SparkContext
SparkContext().range(1, numSlices=1).foreach(lambda _: socket.create_connection(("${host}", ${port})).recv(5))`,
  });
  const lines = Array(2).fill(`spark-submit --num-executors 1 ${code}/calls.py`);

  const refused = await cluster.stagewatch('compare', ...lines, '--forks=1');
  const [, server] = /pass --allow (\S+),/.exec(refused.json.failure.message);
  expect(calls).toEqual([]);

  const { json } = await cluster.stagewatch('compare', ...lines, '--forks=1', `--allow=${server}`);
  expect(json.failure).toBeUndefined();
  expect(calls).toHaveLength(2);
  await cluster.kubectl(['delete', 'swr,swp', '--all']);
});

test("kubectl apply alone runs a job at a URI, on Spark's own scheduler too", async () => {
  const { conf, checksums, before } = await startLake();
  const submit = { application: 's3a://lake/code/etl.py' };
  const pipeline = {
    queries: [
      { name: 'declared', submit, writes: [{ uri: 's3a://lake/revenue' }] },
      { name: 'undeclared', submit },
    ],
    stack: {
      spark: { mode: 'kubernetes', workers: 1, conf, envFrom: [{ secretRef: { name: 's3' } }] },
    },
  };
  const end = async (name: string) => {
    const spec = { pipelineRef: { name: 'lake' }, queries: [name], forks: 1 };
    await cluster.apply(resource('BenchmarkRun', name, spec));
    return cluster.status(`swr/${name}`, ({ phase }) => phase === 'Succeeded');
  };
  await cluster.apply(resource('Pipeline', 'lake', pipeline));

  for (const name of ['declared', 'undeclared']) {
    const { failure, cells } = await end(name);
    expect(failure).toBeUndefined();
    expect(cells).toMatchObject([{ outcome: 'Measured', rows: 2, metrics: { recordsRead: 4 } }]);
  }
  expect(await checksums('lake')).toEqual(before);
});
