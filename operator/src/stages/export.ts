import { Redis } from 'ioredis';
import { z } from 'zod';
import type { ExportPlan, RedisAddress } from '../api/plan.ts';
import { MAX_WARNINGS, type ProbeResult, REPORT_VERSION, type StageResult } from '../api/report.ts';
import { REDIS_PASSWORD } from '../api/secrets.ts';
import { parseJson } from '../util/json.ts';
import { lines } from '../util/lines.ts';
import type { StageContext } from './context.ts';
import type { FileSystem } from './file-system.ts';

/** What was exported last. No result can have this name, as none has a colon. */
export const MANIFEST_KEY = 'stagewatch:export';
export const MAX_EXPORT_BYTES = 32 * 1024 * 1024;

const manifestSchema = z.object({
  version: z.literal(1),
  fingerprint: z.string(),
  keys: z.array(z.string()),
  warnings: z.array(z.string()),
});
type Manifest = z.infer<typeof manifestSchema>;

/** Replaces all results in one transaction, so that a reader never sees answers of two revisions. */
export function exportResults(
  plan: ExportPlan,
  { store }: Pick<StageContext, 'store'>,
): Promise<StageResult> {
  return withRedis(plan.redis, async (redis) => {
    const values = new Map<string, string>();
    const warnings = [];
    let room = MAX_EXPORT_BYTES;
    for (const { name, file } of plan.results) {
      const value = await jsonArrayOf(store.fs, file, room);
      if (value === undefined) {
        warnings.push(
          `result ${name} is not in Redis, as exports are limited to ${MAX_EXPORT_BYTES / 2 ** 20} MiB in all; it is in HDFS at ${file}`,
        );
        continue;
      }
      values.set(name, value);
      room -= Buffer.byteLength(value);
    }
    const manifest: Manifest = {
      version: 1,
      fingerprint: plan.fingerprint,
      keys: [...values.keys()],
      warnings: warnings.slice(0, MAX_WARNINGS),
    };
    const stale = (await readManifest(redis))?.keys ?? [];
    const replies = await redis
      .multi()
      .del(MANIFEST_KEY, ...stale)
      .mset(values.set(MANIFEST_KEY, JSON.stringify(manifest)))
      .exec();
    for (const [error] of replies ?? []) if (error) throw error;
    return { version: REPORT_VERSION, markers: {}, warnings: manifest.warnings };
  });
}

/** Nothing if a key has gone missing, so that the export is done again. */
export function lastExport(address: RedisAddress): Promise<ProbeResult['exported']> {
  return withRedis(address, async (redis) => {
    const manifest = await readManifest(redis);
    if (!manifest) return undefined;
    const { fingerprint, keys, warnings } = manifest;
    const isWhole = (await redis.exists(MANIFEST_KEY, ...keys)) > keys.length;
    return isWhole ? { fingerprint, warnings } : undefined;
  });
}

/** Joins the rows as text: parsing them would round integers past 2^53. */
async function jsonArrayOf(
  fs: FileSystem,
  file: string,
  maxBytes: number,
): Promise<string | undefined> {
  const rows = [];
  let bytes = 0;
  for await (const row of lines(await fs.read(file))) {
    bytes += Buffer.byteLength(row) + 1;
    if (bytes > maxBytes) return undefined;
    rows.push(row);
  }
  return `[${rows.join(',')}]`;
}

async function readManifest(redis: Redis): Promise<Manifest | undefined> {
  return parseJson(manifestSchema, (await redis.get(MANIFEST_KEY)) ?? '').data;
}

async function withRedis<T>(address: RedisAddress, use: (redis: Redis) => Promise<T>): Promise<T> {
  const redis = new Redis({
    ...address,
    password: process.env[REDIS_PASSWORD],
    commandTimeout: 60_000,
  });
  // The command that a lost connection fails reports it.
  redis.on('error', () => undefined);
  try {
    return await use(redis);
  } finally {
    redis.disconnect();
  }
}
