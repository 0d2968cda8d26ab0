import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { KubeConfig } from '@kubernetes/client-node';
import { collectDefaultMetrics } from 'prom-client';
import { z } from 'zod';
import { settingsSchema } from './cluster/settings.ts';
import { KubeClient } from './kube/client.ts';
import { serveHealth } from './reconcile/health.ts';
import { startOperator } from './reconcile/operator.ts';
import { parseJson } from './util/json.ts';
import { createLogger } from './util/log.ts';
import { STAGEWATCH_VERSION } from './util/version.ts';

const settings = parseJson(settingsSchema, process.env.STAGEWATCH_SETTINGS ?? '');
const log = createLogger(settings.data?.logLevel);
if (!settings.success) {
  log.fatal(`STAGEWATCH_SETTINGS is not valid: ${z.prettifyError(settings.error)}`);
  process.exit(2);
}

const stop = new AbortController();
for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, () => stop.abort());

const config = new KubeConfig();
config.loadFromDefault();
log.info({ version: STAGEWATCH_VERSION }, 'starting');
const operator = startOperator(
  new KubeClient(config),
  settings.data,
  `${hostname()}_${randomUUID()}`,
  log,
  stop.signal,
);
collectDefaultMetrics({ register: operator.metrics });
serveHealth(settings.data.healthPort, operator.synced, operator.metrics);

try {
  await operator.stopped;
  log.info('stopped');
  process.exit(0);
} catch (error) {
  log.fatal({ err: error }, 'cannot go on');
  process.exit(1);
}
