import { mavenJar } from '../../operator/src/toolchain/java.ts';

/** Hadoop's servers. They need the client that PySpark has, of the same version. */
export function hadoopServers(): Promise<string> {
  return mavenJar('org.apache.hadoop', 'hadoop-client-minicluster', '3.4.2');
}
