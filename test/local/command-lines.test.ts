/** The final command line and environment of a trial, in each mode that needs no cluster. */
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { cache, checkout } from '../../operator/src/toolchain/paths.js';
import { stagewatch } from '../support/cli.ts';
import { callsIn, RECORDED, RECORDER } from '../support/command-lines.ts';
import { resource } from '../support/specs.ts';
import { folderWith } from '../support/study-folder.ts';

const RECORDS_HOST = '127.0.0.1';
const README = [
  ...['spark-submit old.py', 'spark-submit new.py'],
  ...['--name=old', '--name=new', '--writes=out/revenue'],
];
const AWKWARD = [
  `TZ=UTC JAVA_TOOL_OPTIONS=-Xss4m spark-submit --master local[1] --keytab k --packages a:b:1
    -c spark.yarn.tags=nightly --conf spark.sql.warehouse.dir=tables --class shop.Etl etl.jar
    '$(POD_IP)' '\${output}' {params.day}`,
  'spark-sql --deploy-mode cluster -S --hivevar day=7 -f nightly.sql',
  ...['--vary=conf.spark.executor.memory=2g', '--writes=out/', '--ignore-output=logs'],
];

const STUDY = {
  'pipeline.yaml': resource('Pipeline', 'shop', {
    params: { day: '$&' },
    stack: { spark: { workers: 1, conf: { a: 'stack', b: 'stack' } } },
    queries: [
      {
        name: 'etl',
        variants: {
          script: {
            submit: {
              application: 'old.py',
              args: ['--day={params.day}', '{output}', '$(POD_IP)'],
              conf: { a: 'own' },
              env: { TZ: 'UTC' },
              pyFiles: ['new.py'],
            },
          },
          sql: { submit: { application: 'nightly.sql', args: ['--hivevar', 'day=7'] } },
          jar: {
            submit: { application: 'etl.jar', mainClass: 'shop.Etl', jars: ['local:/a.jar'] },
          },
        },
        writes: [{ uri: '/revenue' }],
        allow: [RECORDS_HOST],
      },
    ],
  }),
  'benchmark.yaml': resource('BenchmarkRun', 'shop', {
    pipelineRef: { name: 'shop' },
    matrix: { variant: ['script', 'sql', 'jar'] },
  }),
};

/** A trial cannot write a real file, so Bash sends each record to this server. */
async function listenForRecords() {
  const records: string[] = [];
  const server = createServer((socket) => socket.on('data', (text) => records.push(String(text))));
  onTestFinished(() => void server.close());
  await once(server.listen(0, RECORDS_HOST), 'listening');
  return { records, file: `/dev/tcp/${RECORDS_HOST}/${server.address().port}` };
}

test.for([
  ['the README, --local', ['compare', ...README, '--local']],
  ['the README, --as-typed', ['compare', ...README, '--as-typed']],
  ['awkward lines, --local', ['compare', ...AWKWARD, '--local']],
  ['awkward lines, --as-typed', ['compare', ...AWKWARD, '--as-typed']],
  ['two Sparks, --local', ['compare', README[0], '--vary=spark=3.5.10,4.1.4', '--local']],
  ['a study, --local', ['bench', '.', '--local']],
] as const)('%s', async ([mode, args]) => {
  const programs = { 'bin/spark-submit': '#!/bin/bash', 'bin/spark-sql': '#!/bin/bash' };
  const files = { 'old.py': '', 'new.py': '', 'etl.jar': '', 'nightly.sql': 'SELECT 1' };
  const folder = folderWith({ ...STUDY, ...programs, ...files, 'record.sh': RECORDER });
  for (const program of Object.keys(programs)) chmodSync(join(folder, program), 0o755);
  const ofThisMachine = Object.keys(process.env).filter((name) => /JAVA_|SPARK|PYTHON/.test(name));
  const { records, file } = await listenForRecords();
  const env = {
    ...Object.fromEntries(ofThisMachine.map((name) => [name, undefined])),
    PATH: `${folder}/bin:${process.env.PATH}`,
    SPARK_HOME: '/own/spark',
    SPARK_CONF_DIR: '/own/conf',
    PYTHONPATH: '/own/python',
    BASH_ENV: join(folder, 'record.sh'),
    RECORD_FILE: file,
  };

  const allow = args[0] === 'compare' ? [`--allow=${RECORDS_HOST}`] : [];
  const { json } = await stagewatch(
    [...args, ...allow, '--forks=1', '--work-dir=work'],
    env,
    folder,
  );

  expect(json.failure).toBeUndefined();
  const calls = callsIn(records.join(''), [
    [folder, 'FOLDER'],
    [cache, 'CACHE'],
    [checkout.replace(/\/$/, ''), 'CHECKOUT'],
  ]);
  expect(calls).toEqual(RECORDED[mode]);
});
