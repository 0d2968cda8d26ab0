import { delimiter } from 'node:path';
import { mavenJar } from '../../operator/src/toolchain/java.ts';

const JARS = [
  ['org.apache.hadoop', 'hadoop-client-minicluster', '3.4.2'],
  ['javax.xml.bind', 'jaxb-api', '2.3.1'],
  ['javax.activation', 'javax.activation-api', '1.2.0'],
  ['org.bouncycastle', 'bcprov-jdk18on', '1.78.1'],
  ['org.bouncycastle', 'bcpkix-jdk18on', '1.78.1'],
  ['org.bouncycastle', 'bcutil-jdk18on', '1.78.1'],
] as const;

/** The class path of Hadoop's servers. They need the client that PySpark has, of the same version. */
export async function hadoopServers(): Promise<string> {
  const jars = await Promise.all(
    JARS.map(([group, name, version]) => mavenJar(group, name, version)),
  );
  return jars.join(delimiter);
}
