/** Starts the servers, runs the sides, and writes the lines as JSON. */
import { readdirSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { NifiApi } from '../../operator/src/stages/ingest/nifi-api.ts';
import { main } from '../../operator/src/toolchain/interruption.ts';
import { announce, step } from '../../operator/src/toolchain/messages.js';
import { type Servers, startServers } from '../../scripts/servers/start.ts';
import { type Line, ratioLine } from '../line.ts';
import { interleave } from '../measurement.ts';
import { FILES } from './inputs.ts';
import { enableRecordServices } from './original-flow.ts';
import { byOriginalFlow, bySpark, byStagewatch } from './sides.ts';

type Sample = Partial<Record<'seconds' | 'cores' | 'cold', number>>;

export interface Setting {
  rounds: number;
  rows: number;
  /** At the same path for NiFi. */
  folder: string;
  nars: string;
  python: string;
  /** The file that gets the lines. */
  output: string;
}

/** Each side warms up on the rows that it is then timed on, in a NiFi that has seen no others. */
async function againstOriginal(
  servers: Servers,
  { rounds, rows, folder }: Setting,
): Promise<Line[]> {
  // The original flow takes many minutes over the whole file.
  const input = process.env.STAGEWATCH_BENCH_WHOLE
    ? { folder, pattern: 'disks.csv', rows }
    : { folder, pattern: 'tenth.csv', rows: rows / 10 };
  const services = await enableRecordServices(new NifiApi(servers.nifi));
  const sides = {
    ours: async () => (await byStagewatch(servers, input)).seconds,
    original: async () => (await byOriginalFlow(servers, input, services)).seconds,
  };
  await step('Warming both flows up', () => interleave(1, sides));
  const { ours, original } = await interleave(rounds, sides);
  const name = `The original flow / ingest, ${input.rows.toLocaleString('en-US')} rows`;
  return [ratioLine(name, original, ours, { atLeast: 3 })];
}

async function againstSpark(
  servers: Servers,
  { rounds, rows, folder, python }: Setting,
): Promise<Line[]> {
  const large = { folder, pattern: 'disks.csv', rows };
  const many = { folder, pattern: 'many/*.csv', rows };
  const few = { folder, pattern: 'many/0-*.csv', rows: rows / 10 };

  const fresh = await byStagewatch(servers, large);
  announce(`In a fresh NiFi: ${JSON.stringify(fresh)}`);
  const samples = await interleave<Record<string, Sample>>(rounds, {
    large: () => byStagewatch(servers, large),
    spark: () => bySpark(python, large),
    many: () => byStagewatch(servers, many),
    few: () => byStagewatch(servers, few),
  });
  const of = (side: string, figure: keyof Sample = 'seconds') =>
    (samples[side] ?? []).map((sample) => sample[figure] ?? NaN);
  const always = (value: number) => Array<number>(rounds).fill(value);
  return [
    ratioLine("Ingest / Spark's read, both warm", of('large'), of('spark'), { atMost: 2 }),
    ratioLine("Ingest / Spark's read, both cold", always(fresh.seconds), of('spark', 'cold'), {
      atMost: 2,
    }),
    ratioLine(`Ingest of ${FILES} files / of ${FILES / 10}`, of('many'), of('few'), { atMost: 11 }),
    ratioLine("NiFi's cores in use, one large file", of('large', 'cores'), always(1)),
    ratioLine(`NiFi's cores in use, ${FILES} files`, of('many', 'cores'), always(1)),
  ];
}

await main(async () => {
  const setting = JSON.parse(process.argv[2] ?? '') as Setting;
  const nars = readdirSync(setting.nars).map((name) => ({
    source: join(setting.nars, name),
    target: `/opt/nifi/nars/${parse(name).name}.nar`,
  }));
  const lines: Line[] = [];
  for (const compare of [againstOriginal, againstSpark]) {
    const servers = await startServers([
      { source: setting.folder, target: setting.folder },
      ...nars,
    ]);
    try {
      lines.push(...(await compare(servers, setting)));
    } finally {
      await servers.stop();
    }
  }
  writeFileSync(setting.output, JSON.stringify(lines));
});
