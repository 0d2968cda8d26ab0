import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { bubblewrap } from '../../operator/src/local/sandbox/barrier.ts';
import { capture, succeeds } from '../../operator/src/toolchain/run.ts';
import { freePort } from '../../scripts/lib/free-port.ts';
import { Services } from '../../scripts/lib/services.ts';
import { postgresql } from '../../scripts/tools/postgresql.ts';
import { folderWith } from './study-folder.ts';

/** PostgreSQL on loopback and on a Unix socket, for one test. Its user `shop` needs no password. */
export async function startPostgresql() {
  const { programs, driver } = await postgresql();
  const [folder, port] = [folderWith({}), await freePort()];
  // It refuses to run as root.
  const nobody = [await bubblewrap(), '--dev-bind', '/', '/', '--unshare-user', '--uid', '65534'];
  const command = (program: string, ...args: string[]) =>
    [...nobody, '--unshare-pid', '--die-with-parent', join(programs, program), ...args] as never;

  await capture(
    command('initdb', '--no-sync', '--auth=trust', '--username=shop', `${folder}/data`),
  );
  const services = new Services(folder);
  onTestFinished(() => services.kill());
  services.start(command('postgres', `-D${folder}/data`, `-k${folder}`, `-p${port}`), 'postgres');
  const psql = (text: string) =>
    command('psql', `-h${folder}`, `-p${port}`, '-Ushop', '-At', 'postgres', `-c${text}`);
  await services.waitFor('PostgreSQL', () => succeeds(psql('SELECT 1')));
  return { folder, port, driver, sql: async (text: string) => (await capture(psql(text))).trim() };
}
