import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, describe, expect, test, vi } from 'vitest';

const cache = mkdtempSync(join(tmpdir(), 'stagewatch-cache-'));
vi.stubEnv('STAGEWATCH_CACHE', cache);
vi.spyOn(process.stderr, 'write').mockReturnValue(true);
const { cached, withScratchFolder } = await import('../../../operator/src/toolchain/cached.js');
const { withLock } = await import('../../../operator/src/toolchain/lock.ts');

afterAll(() => rmSync(cache, { recursive: true }));

const deadPid = () => spawnSync('true').pid;
const tool = (name: string, version = '1') => ({ name, description: name, inputs: [version] });
const installing = (file: string) => async (draft: string) => {
  mkdirSync(draft);
  writeFileSync(join(draft, file), '');
};

describe('a tool', () => {
  test('is installed once for each version', async () => {
    await cached(tool('a'), installing('first'));
    expect(readdirSync(await cached(tool('a'), installing('second')))).toEqual(['first']);
    expect(readdirSync(await cached(tool('a', '2'), installing('third')))).toEqual(['third']);
  });

  test('is installed afresh after an install that broke off', async () => {
    const broken = cached(tool('b'), async (draft) => {
      await installing('half')(draft);
      throw new Error('connection lost');
    });
    await expect(broken).rejects.toThrow('connection lost');
    expect(readdirSync(await cached(tool('b'), installing('whole')))).toEqual(['whole']);
  });

  test('is installed once for two steps that need it at once', async () => {
    const install = vi.fn(installing('x'));
    const [one, other] = await Promise.all([1, 2].map(() => cached(tool('c'), install)));
    expect(one).toBe(other);
    expect(install).toHaveBeenCalledOnce();
  });

  test('comes whole from the process that ends its install first', async () => {
    const folder = await cached(tool('d'), async (draft, final) => {
      await installing('theirs')(final);
      await installing('ours')(draft);
    });
    expect(readdirSync(folder)).toEqual(['theirs']);
  });
});

test('scratch folders of dead processes are removed, and those of live ones are not', async () => {
  const live = `${process.ppid}-live`;
  for (const name of [`${deadPid()}-dead`, live]) {
    mkdirSync(join(cache, 'scratch', name), { recursive: true });
  }
  await withScratchFolder(async () => {});
  expect(readdirSync(join(cache, 'scratch'))).toEqual([live]);
});

describe('a lock', () => {
  test('has one holder at a time', async () => {
    const events: string[] = [];
    const hold = () =>
      withLock('shared', async () => {
        events.push('in');
        await sleep(50);
        events.push('out');
      });
    await Promise.all([hold(), hold()]);
    expect(events).toEqual(['in', 'out', 'in', 'out']);
  });

  test('is taken from a holder that has died', async () => {
    const lock = join(cache, 'locks/stale');
    const lastRenewal = new Date(Date.now() - 60_000);
    mkdirSync(lock, { recursive: true });
    utimesSync(lock, lastRenewal, lastRenewal);
    expect(await withLock('stale', async () => 'held')).toBe('held');
  });
});
