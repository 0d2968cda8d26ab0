/** A real master, worker and driver as plain processes, with the commands and settings of their pods. */
import { expect, test } from 'vitest';
import { capture } from '../../operator/src/toolchain/run.ts';
import { localSpark } from '../../operator/src/toolchain/spark.ts';
import { freePort } from '../support/api-server.ts';
import { LOOPBACK, resolved, startProcess } from '../support/container.ts';
import { useLab } from '../support/lab.ts';
import { shopIn } from '../support/runs.ts';
import { folderWith } from '../support/study-folder.ts';

const lab = useLab();

const SUM = `
import json, sys
from pyspark import SparkConf, SparkContext
context = SparkContext(appName=sys.argv[1], conf=SparkConf().setAll(json.loads(sys.argv[2]).items()))
print(context.parallelize(range(10), 2).map(lambda n: (n % 2, n)).reduceByKey(max).values().sum())`;

test(
  "Spark's master serves the stack's workers and drivers, and nobody else",
  { concurrent: false },
  async () => {
    const spark = await localSpark();
    const home = await capture([
      spark.python,
      '-c',
      'import pyspark; print(pyspark.__path__[0], end="")',
    ]);
    const machine = { ...spark.env, SPARK_HOME: home, PYSPARK_PYTHON: spark.python };
    const shop = await shopIn(lab, { stack: { spark: { workers: 1, memory: '512Mi' } } });
    await shop.end('Pipeline', 'shop');

    const [rpc, page] = [await freePort(), await freePort()];
    const url = `spark://${LOOPBACK}:${rpc}`;
    for (const [component, ownPage] of [
      ['master', page],
      ['worker', await freePort()],
    ] as const) {
      const { env, command } = await resolved(shop, (await shop.pod(component)).spec.containers[0]);
      const here = { '7077': String(rpc), '8080': String(ownPage), '/tmp/work': folderWith({}) };
      startProcess(
        command.map((word) => (word.startsWith('spark://') ? url : (here[word] ?? word))),
        { ...env, ...machine },
      );
    }
    const master = async () => (await fetch(`http://${LOOPBACK}:${page}/json/`)).json();
    await shop.until(async () => expect((await master()).aliveworkers).toBe(1));

    const { pod, plan } = shop.ran.find((attempt) => attempt.plan.stage === 'preprocess')!;
    const { env, expand } = await resolved(shop, pod.spec.containers[0]);
    const drive = (name: string, variables: object, changes: object = {}) => {
      const conf = {
        ...plan.spark.conf,
        'spark.master': url,
        'spark.hadoop.fs.defaultFS': 'file:///',
        ...changes,
      };
      return capture([spark.python, '-c', SUM, name, expand(JSON.stringify(conf))], {
        env: { ...variables, ...machine },
      });
    };
    const stranger = { SPARK_LOCAL_IP: LOOPBACK };
    await Promise.all([
      expect(drive('own', env)).resolves.toBe('17\n'),
      expect(drive('with the plan but not the Secret', stranger)).rejects.toThrow('exit code 1'),
      expect(
        drive('without authentication', stranger, { 'spark.authenticate': 'false' }),
      ).rejects.toThrow('exit code 1'),
    ]);
    const { activeapps, completedapps } = await master();
    expect([...activeapps, ...completedapps].map(({ name }) => name)).toEqual(['own']);
  },
);
