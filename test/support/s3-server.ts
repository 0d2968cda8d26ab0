import { onTestFinished } from 'vitest';
import { Services } from '../../scripts/lib/services.ts';
import { serveS3 } from '../../scripts/servers/s3.ts';
import { folderWith } from './study-folder.ts';

export { S3_KEYS, S3_WRITER_KEYS } from '../../scripts/servers/s3.ts';

/** An S3 server for one test, with a bucket for each folder in `buckets`. */
export function startS3(buckets: string, host = '127.0.0.1') {
  const folder = folderWith({});
  const services = new Services(folder);
  onTestFinished(() => services.kill());
  return serveS3(services, { folder, buckets, host });
}
