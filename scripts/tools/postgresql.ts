import { join } from 'node:path';
import { condaEnvironment } from '../../operator/src/toolchain/conda.js';
import { mavenJar } from '../../operator/src/toolchain/java.ts';

/** The folder of the server's programs, and its JDBC driver. */
export async function postgresql(): Promise<{ programs: string; driver: string }> {
  return {
    programs: join(await condaEnvironment('postgresql', ['postgresql=18.6']), 'bin'),
    driver: await mavenJar('org.postgresql', 'postgresql', '42.7.7'),
  };
}
