/** `PLAN.json` runs a stage. `upload` and `fetch FILE...` serve the CLI, and `guard HOST PORT` NiFi. */
import { once } from 'node:events';
import { NIFI_TOKEN } from '../api/secrets.ts';
import { messageOf } from '../util/errors.ts';
import { receiveUpload, sendFiles } from './gateway.ts';
import { createAuthProxy } from './nifi-auth-proxy.ts';
import { WebHdfs } from './webhdfs.ts';

async function run([command = '', ...args]: string[]): Promise<number> {
  const hdfs = new WebHdfs(process.env.STAGEWATCH_WEBHDFS ?? '');
  switch (command) {
    case 'upload':
      await receiveUpload(hdfs, process.stdin, (bytes) => process.stdout.write(`${bytes}\n`));
      return 0;
    case 'fetch':
      process.stderr.write(await sendFiles(hdfs, args, process.stdout));
      return 0;
    case 'guard': {
      const [host, port] = [args[0], Number(args[1])];
      await once(createAuthProxy(process.env[NIFI_TOKEN] ?? '', port).listen(port, host), 'close');
      return 0;
    }
    default:
      // Loaded late: the gateway has no use for the Kubernetes client.
      return (await import('./job.ts')).runJob(command);
  }
}

// As process 1 it would otherwise ignore the signal, and hold up the Job's deletion.
process.once('SIGTERM', () => process.exit(143));

const exitCode = await run(process.argv.slice(2)).catch((error: unknown) => {
  process.stderr.write(`${messageOf(error)}\n`);
  return 1;
});
process.stdout.write('', () => process.exit(exitCode));
