/** HDFS, with or without YARN, on loopback and with one node, for one test. */
import { writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { capture } from '../../operator/src/toolchain/run.ts';
import { localSpark, sparkHomeOf } from '../../operator/src/toolchain/spark.ts';
import { freePort } from '../../scripts/lib/free-port.ts';
import { Services } from '../../scripts/lib/services.ts';
import { hadoopServers } from '../../scripts/tools/yarn.ts';
import { folderWith } from './study-folder.ts';

const ADDRESSES = [
  ...[
    'namenode.http-address',
    'datanode.address',
    'datanode.http.address',
    'datanode.ipc.address',
  ].map((key) => `dfs.${key}`),
  ...['', 'scheduler.', 'resource-tracker.', 'admin.', 'webapp.'].map(
    (part) => `yarn.resourcemanager.${part}address`,
  ),
  ...['', 'localizer.', 'webapp.'].map((part) => `yarn.nodemanager.${part}address`),
];

async function configure(folder: string): Promise<void> {
  const settings: Record<string, string | number> = {
    'fs.defaultFS': `hdfs://127.0.0.1:${await freePort()}`,
    'hadoop.tmp.dir': join(folder, 'data'),
    [`hadoop.proxyuser.${userInfo().username}.hosts`]: '127.0.0.1',
    [`hadoop.proxyuser.${userInfo().username}.users`]: '*',
    'dfs.replication': 1,
    'dfs.datanode.hostname': '127.0.0.1',
    'dfs.namenode.datanode.registration.ip-hostname-check': 'false',
    'yarn.nodemanager.hostname': '127.0.0.1',
    'yarn.nodemanager.log-dirs': join(folder, 'logs'),
    'yarn.nodemanager.resource.memory-mb': 6144,
    'yarn.nodemanager.vmem-check-enabled': 'false',
    'yarn.nodemanager.disk-health-checker.enable': 'false',
    'yarn.nodemanager.env-whitelist': 'JAVA_HOME,PATH,SPARK_LOCAL_IP',
    'yarn.resourcemanager.scheduler.class':
      'org.apache.hadoop.yarn.server.resourcemanager.scheduler.fifo.FifoScheduler',
  };
  for (const key of ADDRESSES) settings[key] = `127.0.0.1:${await freePort()}`;
  const properties = Object.entries(settings).map(
    ([name, value]) => `<property><name>${name}</name><value>${value}</value></property>`,
  );
  for (const file of ['core', 'hdfs', 'yarn'])
    writeFileSync(
      join(folder, `conf/${file}-site.xml`),
      `<configuration>${properties.join('')}</configuration>`,
    );
}

async function startHadoop(...daemons: string[]) {
  const { python, env: spark } = await localSpark();
  const home = sparkHomeOf(python);
  const folder = folderWith({
    'conf/spark-defaults.conf': [
      `spark.yarn.jars local:${home}/jars/*`,
      `spark.pyspark.python ${python}`,
      'spark.executor.instances 1',
      'spark.ui.enabled false',
    ].join('\n'),
  });
  await configure(folder);
  const conf = join(folder, 'conf');
  const { JAVA_HOME = '', PATH } = spark;
  const variables = { JAVA_HOME, PATH: `${home}/bin:${PATH}`, SPARK_LOCAL_IP: '127.0.0.1' };
  const classPath = [conf, await hadoopServers(), `${home}/jars/*`].join(':');
  const java = (main: string, ...args: string[]) =>
    [
      'env',
      ...Object.entries(variables).map((pair) => pair.join('=')),
      'java',
      ...['-Xmx512m', '-XX:TieredStopAtLevel=1', '--add-opens=java.base/java.lang=ALL-UNNAMED'],
      ...['-cp', classPath, `org.apache.hadoop.${main}`, ...args],
    ] as const;

  await capture(java('hdfs.server.namenode.NameNode', '-format'));
  const services = new Services(folder);
  onTestFinished(() => services.kill());
  for (const main of ['hdfs.server.namenode.NameNode', 'hdfs.server.datanode.DataNode', ...daemons])
    services.start(java(main), main);
  return {
    /** Of a user whose spark-submit goes to this cluster. */
    env: {
      ...variables,
      SPARK_HOME: home,
      SPARK_CONF_DIR: conf,
      HADOOP_CONF_DIR: conf,
      PYSPARK_PYTHON: python,
    },
    hdfs: (...args: string[]) => capture(java('fs.FsShell', ...args)),
    java,
    services,
  };
}

export async function startHdfs() {
  const { env, hdfs, java, services } = await startHadoop();
  await services.waitFor('a DataNode', async () =>
    (await capture(java('hdfs.tools.DFSAdmin', '-report')).catch(() => '')).includes('Live data'),
  );
  return { env, hdfs };
}

export async function startYarn() {
  const { env, hdfs, java, services } = await startHadoop(
    'yarn.server.resourcemanager.ResourceManager',
    'yarn.server.nodemanager.NodeManager',
  );
  const yarn = (...args: string[]) => capture(java(`yarn.client.cli.${args.shift()}`, ...args));
  await services.waitFor('a YARN node', async () =>
    (await yarn('NodeCLI', '-list')).includes('RUNNING'),
  );
  const applications = (state: string) =>
    yarn('ApplicationCLI', 'application', '-list', '-appStates', state);
  return { env, hdfs, applications };
}
