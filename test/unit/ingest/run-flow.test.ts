import { pino } from 'pino';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { markerSchema } from '../../../operator/src/api/report.ts';
import { StageError } from '../../../operator/src/stages/context.ts';
import type { Attributes } from '../../../operator/src/stages/ingest/deployed-flow.ts';
import type { FinalQueue } from '../../../operator/src/stages/ingest/flow.ts';
import { type FlowRun, runFlow } from '../../../operator/src/stages/ingest/run-flow.ts';

interface Moment {
  read: number;
  written?: number;
  endings?: Partial<Record<FinalQueue, Attributes[]>>;
  /** How long it took to get here. */
  minutes?: number;
}

/** Runs a flow of two files that goes through these moments, one for each look at its queues. */
function play(...moments: Moment[]) {
  const state = { running: false, progress: [] as unknown[] };
  let now: Moment = { read: 0 };
  const flow: FlowRun['flow'] = {
    start: () => Promise.resolve(void (state.running = true)),
    stop: () => Promise.resolve(void (state.running = false)),
    queues: () => {
      now = moments.shift() ?? now;
      vi.setSystemTime(Date.now() + (now.minutes ?? 0) * 60_000);
      const endings = Object.entries(now.endings ?? {});
      return Promise.resolve(
        endings.map(([name, files]) => ({ id: name, name, files: files.length })),
      );
    },
    counters: () =>
      Promise.resolve({
        'Rows read': now.read,
        'Rows written': now.written ?? 0,
        'Blank lines': 3,
        'Repeated headers': 1,
      }),
    peek: (ending, limit) => Promise.resolve(now.endings?.[ending]?.slice(0, limit) ?? []),
  };
  const files = ['a.csv', 'b.csv'].map((name) => ({ name, path: name, bytes: 1 }));
  const marker = runFlow(
    { dataset: 'disks', files, flow },
    {
      log: pino({ enabled: false }),
      progress: (news) => Promise.resolve(void state.progress.push(news)),
    },
  );
  return { state, marker };
}

const finished = { read: 1500, written: 1500, endings: { written: [{}, {}] } };

afterEach(() => vi.useRealTimers());

describe('runFlow', () => {
  it('waits for every file, reports progress, and leaves the flow stopped', async () => {
    const { state, marker } = play(
      { read: 1000, written: 1000, endings: { written: [{}] } },
      finished,
    );

    expect(await marker).toMatchObject({ files: 2, read: 1500, blankLines: 3, repeatedHeaders: 1 });
    expect(state).toEqual({
      running: false,
      progress: [
        { message: 'disks: 1,000 rows read', done: 1, total: 2 },
        { message: 'disks: 1,500 rows read', done: 2, total: 2 },
      ],
    });
  });

  it('keeps as many warnings as a marker can hold', async () => {
    const warned = Array<Attributes>(50).fill({
      'problem.message': 'a.csv: is empty'.padEnd(5000),
    });
    const marker = await play({ ...finished, endings: { ...finished.endings, warned } }).marker;

    expect(markerSchema.parse(marker)).toEqual(marker);
    expect(marker.warnings[0]).toContain('dataset disks: a.csv: is empty');
  });

  it('ends for good on a refused file, and stops the flow', async () => {
    const refused = { 'problem.reason': 'MISSING_COLUMN', 'problem.message': 'a.csv: no id' };
    const { state, marker } = play({ read: 0, endings: { failed: [refused] } });

    await expect(marker).rejects.toMatchObject({ reason: 'MissingColumn' });
    await expect(marker).rejects.toThrow(/^dataset disks: .*a\.csv/);
    expect(state.running).toBe(false);
  });

  it("leaves a fault that is not the file's to another attempt", async () => {
    const { marker } = play({
      read: 0,
      endings: { failed: [{ 'problem.message': 'HDFS answered 500' }] },
    });

    await expect(marker).rejects.toThrow('HDFS answered 500');
    await expect(marker).rejects.not.toBeInstanceOf(StageError);
  });

  it('fails when fewer rows were written than read', async () => {
    await expect(play({ ...finished, written: 1499 }).marker).rejects.toThrow(
      'read 1500 rows but wrote 1499',
    );
  });

  it('gives up on a flow that stalls, but not on one that is slow', async () => {
    const slow = play(
      { read: 1, minutes: 4 },
      { read: 2, minutes: 4 },
      { read: 3, minutes: 4 },
      finished,
    );
    await expect(slow.marker).resolves.toMatchObject({ read: 1500 });

    await expect(play({ read: 1, minutes: 4 }).marker).rejects.toThrow('no progress for 300 s');
  });
});
