import { describe, expect, test } from 'vitest';
import { parseCommandLine } from '../../../operator/src/cli/compare/command-line.ts';
import { shownLines } from '../../../operator/src/cli/compare/secrets.ts';
import { differingSettings } from '../../../operator/src/experiment/analysis/settings.ts';
import { recordOf } from '../../../operator/src/report/record.ts';
import { Redactor } from '../../../operator/src/report/secrets.ts';

const lineOf = (text: string, name = 'a') => ({
  name,
  job: parseCommandLine(text, name),
  folder: '.',
});
const shown = (text: string) => shownLines([lineOf(text)]).a;
const redactorOf = (text: string, options = {}) =>
  new Redactor([{ job: lineOf(text).job }], options);

describe('a command line', () => {
  test.for([
    'TZ=Europe/Athens /opt/spark/bin/spark-submit --master yarn --queue nightly etl.py 2026-01-02',
    'spark-submit --class shop.Etl --packages io.delta:delta-spark_2.13:4.0.0 --jars a.jar,lib/b.jar etl.jar',
    'spark-submit --executor-memory 4g -c spark.shuffle.sort.bypassMergeThreshold=50 etl.py',
    'spark-submit -c spark.sql.mapKeyDedupPolicy=LAST_WIN -c spark.io.compression.codec=lzf etl.py',
    "spark-submit --driver-java-options '-XX:+UseG1GC -Xss4m -Dretries=3' etl.py",
    'spark-submit etl.py s3a://lake/Orders/day=7 /data/in out/revenue --mode fast --join-key customer_id',
    "spark-submit etl.py abfss://raw@shop.dfs.core.windows.net/a --out '{output}/a' --rate=0.5 day=7",
    "spark-sql -e 'SELECT /*+ BROADCAST(b) */ region, sum(n) FROM a JOIN b USING (id) LIMIT 10'",
  ])('is shown whole: %s', (line) => expect(shown(line)).toBe(line));

  test.for([
    ['DB_PWD=Zq81xk spark-submit a.py', 'DB_PWD=(hidden)'],
    ['ANYTHING=Zq81xk spark-submit a.py', 'ANYTHING=(hidden)'],
    ['spark-submit -c spark.db.login=Zq81xk a.py', 'spark.db.login=(hidden)'],
    ["spark-submit -c 'fs.azure.sas.c.net=sv=2024&sig=Zq81xk' a.py", 'c.net=(hidden)'],
    ["spark-submit --driver-java-options '-Xss4m -Dx=Zq81xk' a.py", '-Xss4m -Dx=(hidden)'],
    ['spark-submit --repositories https://me:Zq81xk@host/maven a.py', '(hidden)@host/maven'],
    ['spark-submit a.py Zq81xk', "a.py '(hidden)'"],
    ['spark-submit a.py -pZq81xk', "a.py '(hidden)'"],
    ['spark-submit a.py --password --Zq81xk', "--password '(hidden)'"],
    ['spark-submit a.py --anything=Zq81xk', '--anything=(hidden)'],
    ['spark-submit a.py Zq81xk==', "a.py '(hidden)'"],
    ['spark-submit a.py /wJal/Zq81xk/bPxR', "a.py '(hidden)'"],
    ["spark-submit a.py 'Authorization: Bearer Zq81xk'", "a.py '(hidden)'"],
    [`spark-submit a.py '{"login":"Zq81xk"}'`, "a.py '(hidden)'"],
    ["spark-submit a.py 'jdbc:postgresql://db/shop?user=u&x=Zq81xk'", '//db/shop?(hidden)'],
    ["spark-submit a.py 'jdbc:mysql://db/shop?x=p@Zq81xk'", 'jdbc:mysql://(hidden)'],
    ["spark-submit a.py 'jdbc:sqlserver://db;UID=u;PWD=Zq81xk'", '//db;(hidden)'],
    ['spark-submit a.py jdbc:oracle:thin:scott/Zq81xk@db:1521/shop', '(hidden)@db:1521/shop'],
    ['spark-submit a.py postgresql://u:p@Zq81xk@db/shop', '//(hidden)@db/shop'],
    ['spark-submit a.py s3a://AKIAX:ab/Zq81xk@bucket/x', 's3a://(hidden)@bucket/x'],
    ['spark-submit a.py https://hooks.example/services/T0/Zq81xk', 'hooks.example/(hidden)'],
    [`spark-sql -e "CREATE VIEW t USING jdbc OPTIONS (x 'Zq81xk')"`, 'USING jdbc OPTIONS (x '],
    ["spark-sql -e 'SET fs.x=Zq81xk; SELECT 1 -- Zq81xk'", 'SET fs.x=(hidden); SELECT 1 --'],
    ['spark-sql --hivevar x=Zq81xk -f a.sql', 'x=(hidden)'],
  ])('hides the secret of %s, there and in what the job prints', ([line = '', rest]) => {
    expect(shown(line)).toContain(rest);
    expect(shown(line)).not.toContain('Zq81xk');
    expect(redactorOf(line).scrub(`argv: ${line}`)).not.toContain('Zq81xk');
  });

  test('hides a number whose flag speaks of a secret', () => {
    expect(shown('spark-submit a.py --pin 4711 --rows 4711')).toContain("'(hidden)' --rows 4711");
  });

  test('numbers the hidden values in which the lines differ', () => {
    const lines = ['fast', 'slow'].map((way) => lineOf(`spark-submit a.py hunter2 ${way}`, way));
    expect(shownLines(lines)).toEqual({
      fast: "spark-submit a.py '(hidden)' '(hidden 1)'",
      slow: "spark-submit a.py '(hidden)' '(hidden 2)'",
    });
  });
});

describe('what a job prints', () => {
  const redactor = redactorOf(
    "spark-submit jobs/port.py port 'jdbc:postgresql://db/shop?user=u&password=p%40ss-w0rd' Zq81xkLongKey",
    { env: { SALT: 'pepperoni', OTHER: 'Xy12abcdef', BRANCH: 'main' }, workFolder: '/work' },
  );

  test.for([
    ['login with p@ss-w0rd failed', 'login with (hidden) failed'],
    ['aes_encrypt(id, Zq81xkLo...', 'aes_encrypt(id, (hidden)...'],
    ['sha2(pepperoni, Xy12abcdef)', 'sha2((hidden), (hidden))'],
    ["OPTIONS (password 'of-a-file')", "OPTIONS (password '(hidden)')"],
    ['no port in the report of jobs/port.py', 'no (hidden) in the report of jobs/port.py'],
  ])('%s becomes %s', ([text = '', scrubbed]) => expect(redactor.scrub(text)).toBe(scrubbed));

  test.for([
    'Exception in thread "main": password authentication failed for user u at db:5432',
    'Its log is /work/local/port/job.log',
    'Stagewatch refused a connection from java to port:5432, since … reach it, pass --allow port:5432, or',
  ])('%s stays', (text) => expect(redactor.scrub(text)).toBe(text));
});

describe('a record', () => {
  const submit = {
    application: 'etl.py',
    args: ['--x', 'first1', '--day', 7, '{params.login}'],
    conf: { 'spark.x': 'second2', 'spark.codec.x': 'quick' },
    env: { X: 'third3' },
  };
  const pipeline = { params: { login: 'fourth4', city: 'Athens' }, queries: [{ submit }] };
  const spec = { pipeline, matrix: { conf: { 'spark.codec.x': ['quick', 'thorough'] } } };
  const id = 'etl/conf.spark.codec.x=quick';
  const printed = 'first1 second2 third3 fourth4';
  const record = recordOf(
    {
      failure: { stage: 'fork', reason: 'JobFailed', message: printed, logTail: printed },
      cells: [{ id, query: 'etl', axes: {}, reason: printed, exchanges: ['hash(first1)'] }],
      mismatches: [
        { query: 'etl', result: 'a', cell: id, referenceCell: id, message: `${id}: Athens third3` },
      ],
    },
    { spec, samples: [{ operators: [{ depth: 0, name: 'Scan (second2)' }] }] },
  );

  test("has none of a study's secrets anywhere", () => {
    expect(JSON.stringify(record)).not.toMatch(/first1|second2|third3|fourth4/);
  });

  test('keeps varied values, the parameters of queries and the rows that differ', () => {
    expect(record.spec.matrix).toEqual(spec.matrix);
    expect(record.spec.pipeline.params).toEqual({ login: '(hidden)', city: 'Athens' });
    expect(record.spec.pipeline.queries[0].submit.args.slice(2)).toEqual([
      '--day',
      '7',
      '{params.login}',
    ]);
    expect(record.mismatches[0].message).toBe(`${id}: Athens (hidden)`);
  });
});

describe.for([
  ['spark.my.api.key', 'x', '(hidden)'],
  ['spark.hadoop.fs.azure.account.key.lake', 'x', '(hidden)'],
  ['spark.ssl.keyStorePassword', 1234, '(hidden)'],
  ['spark.executorEnv.ANYTHING', 'x', '(hidden)'],
  ['spark.executor.extraJavaOptions', '-Xss4m -Dvault.Token=x', '-Xss4m -Dvault.Token=(hidden)'],
  ['database', 'Server=host;Password=x', '(hidden)'],
  ['spark.jars', 'https://me:x@host/a.jar?sig=x', 'https://(hidden)@host/a.jar?(hidden)'],
  ['spark.jars', 'ftp://me:x@one/a.jar,ftp://you:y@two/b.jar', 'ftp://(hidden)@two/b.jar'],
  ['spark.jars', 'https://host/a.jar', 'https://host/a.jar'],
  ['spark.sql.shuffle.partitions', 8, 8],
] as const)('the setting %s=%s', ([name, value, shownValue]) => {
  test(`is ${shownValue} wherever a spec holds it`, () => {
    const specWith = (setting: string | number) => ({
      stack: { spark: { conf: { [name]: setting }, env: [{ name, value: setting }] } },
      queries: [{ conf: { [name]: setting }, submit: { env: { [name]: setting } } }],
      matrix: { setup: [{ conf: { [name]: setting } }] },
    });
    expect(new Redactor([specWith(value)]).specs).toEqual([specWith(shownValue)]);
  });

  test(`is ${shownValue} among the settings in which setups differ`, () => {
    const forks = [{ [name]: String(value) }, {}].map((given, at) => ({
      setup: `s${at}`,
      result: { settings: { given, defaults: {} } },
    }));
    expect(differingSettings(forks)).toEqual({
      [name]: { s0: String(shownValue), s1: '(not set)' },
    });
  });
});
