import { globSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Services } from '../../scripts/lib/services.ts';
import { nightlyJobTools } from '../../scripts/tools/nightly-job.ts';
import { freePort } from './api-server.ts';
import { folderWith } from './study-folder.ts';

/** These may only read, so a write to a source would fail its test. */
export const S3_KEYS = { AWS_ACCESS_KEY_ID: 'reader', AWS_SECRET_ACCESS_KEY: 'n0t/f0r+any$log' };

/** SeaweedFS, for one test, with a bucket for each folder in `buckets`. */
export async function startS3(buckets: string, host = '127.0.0.1') {
  const folder = folderWith({});
  const credentials = [
    { accessKey: S3_KEYS.AWS_ACCESS_KEY_ID, secretKey: S3_KEYS.AWS_SECRET_ACCESS_KEY },
  ];
  const identities = [{ name: 'reader', credentials, actions: ['Read', 'List'] }];
  writeFileSync(join(folder, 's3.json'), JSON.stringify({ identities }));
  const parts = ['master', 'volume', 'filer', 's3'].flatMap((part) => [
    `${part}.port`,
    `${part}.port.grpc`,
  ]);
  const ports = Object.fromEntries(
    await Promise.all(parts.map(async (part) => [part, await freePort()])),
  );

  const services = new Services(folder);
  onTestFinished(() => services.kill());
  services.start([
    (await nightlyJobTools()).weed,
    'server',
    `-ip=${host}`,
    `-dir=${folder}`,
    '-master.peers=none',
    '-master.volumeSizeLimitMB=64',
    '-volume.max=64',
    '-s3',
    '-s3.port.iceberg=0',
    `-s3.config=${folder}/s3.json`,
    `-s3.localSocket=${folder}/s3.sock`,
    `-filer.localSocket=${folder}/filer.sock`,
    ...parts.map((part) => `-${part}=${ports[part]}`),
  ]);

  const endpoint = `http://${host}:${ports['s3.port']}`;
  const answers = (url: string, init?: RequestInit) => fetch(url, init).catch(() => undefined);
  await services.waitFor('the S3 server', async () => (await answers(endpoint)) !== undefined);
  const put = (path: string, body: Buffer) =>
    services.waitFor(`the upload of ${path}`, async () => {
      const url = `http://${host}:${ports['filer.port']}/buckets/${path}`;
      return (await answers(url, { method: 'PUT', body }))?.ok ?? false;
    });
  for (const path of globSync('**', { cwd: buckets }))
    if (statSync(join(buckets, path)).isFile()) await put(path, readFileSync(join(buckets, path)));
  return { endpoint };
}
