import { randomUUID } from 'node:crypto';
import { pino } from 'pino';
import { inject } from 'vitest';
import { Store } from '../../../operator/src/stages/store.ts';
import { WebHdfs } from '../../../operator/src/stages/webhdfs.ts';

/** What a stage is given, with a folder of HDFS for one test. */
export function stageContext() {
  const root = `/tests/${randomUUID()}`;
  const fs = new WebHdfs(inject('webHdfs'));
  const store = new Store(fs, `${root}/scratch`);
  return { root, fs, store, log: pino({ enabled: false }), progress: () => Promise.resolve() };
}
