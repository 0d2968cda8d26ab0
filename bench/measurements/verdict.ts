/** In local mode: how soon a run settles twins of a short query, and one that takes twice as long. */
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { forkResultSchema, RESULT_KEY } from '../../operator/src/api/report.ts';
import { median } from '../../operator/src/experiment/stats/descriptive.ts';
import { API_VERSION } from '../../operator/src/kube/group.ts';
import { type RunRecord, runRecordSchema } from '../../operator/src/report/record.ts';
import { withScratchFolder } from '../../operator/src/toolchain/cached.js';
import { checkout } from '../../operator/src/toolchain/paths.js';
import { capture } from '../../operator/src/toolchain/run.ts';
import { localSpark } from '../../operator/src/toolchain/spark.ts';
import { parsePacked } from '../../operator/src/util/json.ts';
import { sum } from '../../operator/src/util/sum.ts';
import { ratioLine, worstLine } from '../line.ts';
import { interleave, type Measurement } from '../measurement.ts';

const STUDY = join(checkout, 'manifests/calibration');
const TWINS = { queries: ['q01'], matrix: { variant: ['first', 'second'] } };
const DOUBLE = { queries: ['slowed'], matrix: { variant: ['plain', 'double'] } };
/** Of one twin, the trials around its application's sixtieth. */
const AROUND_SIXTY = [27, 33] as const;

async function bench(work: string, fields: object): Promise<RunRecord> {
  const spec = { pipelineRef: { name: 'calibration' }, ...fields };
  const run = { apiVersion: API_VERSION, kind: 'BenchmarkRun', metadata: { name: 'run' }, spec };
  await writeFile(`${work}.yaml`, JSON.stringify(run));
  const flags = ['--local', `--work-dir=${work}`, `--file=${work}.yaml`, '--rows=events=1000000'];
  const cli = join(checkout, 'scripts/stagewatch.js');
  const output = await capture([process.execPath, cli, 'bench', STUDY, ...flags, '--output=json']);
  return runRecordSchema.parse(JSON.parse(output));
}

function measuringSeconds({ forks = [] }: RunRecord): number {
  return sum(forks.map(({ seconds }) => seconds));
}

function marginPercent({ comparisons }: RunRecord): number {
  const { ratio = NaN, high = NaN } = comparisons?.[0] ?? {};
  return 100 * (high / ratio - 1);
}

async function twins(work: string) {
  const record = await bench(work, TWINS);
  const { cells, samples = [], forks = [] } = record;
  const settled = samples.flatMap(({ warmups, trials }) =>
    [...warmups, ...trials].slice(...AROUND_SIXTY),
  );
  const gaps = forks.map(async ({ report }) => {
    const result = parsePacked(
      forkResultSchema,
      await readFile(join(report, RESULT_KEY), 'base64'),
    );
    return result.data?.betweenTrialsSeconds ?? NaN;
  });
  return {
    seconds: measuringSeconds(record),
    forks: forks.length,
    margin: marginPercent(record),
    reported: cells?.[0]?.seconds ?? NaN,
    settled: median(settled),
    gapMs: 1000 * median(await Promise.all(gaps)),
  };
}

async function double(work: string) {
  const record = await bench(work, DOUBLE);
  if (record.comparisons?.[0]?.verdict !== 'slower') throw new Error('2x was not found.');
  return measuringSeconds(record);
}

export const verdict: Measurement = {
  needsCluster: false,
  rounds: 3,
  fetchTools: localSpark,
  async run(rounds) {
    const { ours, twice } = await withScratchFolder((scratch) =>
      interleave(rounds, {
        ours: () => twins(join(scratch, 'ours')),
        twice: () => double(join(scratch, 'ours')),
      }),
    );
    const of = (figure: keyof (typeof ours)[number]) => ours.map((round) => round[figure]);
    return [
      worstLine('Measuring twins until they are settled', of('seconds'), {
        atMost: 240,
        unit: 's',
      }),
      worstLine('Their interval, to either side', of('margin'), { atMost: 5, unit: '%' }),
      worstLine('Measuring until 2x has a winner', twice, { atMost: 90, unit: 's' }),
      ratioLine("The twins' reported time over that at trial 60", of('reported'), of('settled'), {
        atMost: 1.25,
      }),
      worstLine('Our own work between two trials', of('gapMs'), { atMost: 30, unit: 'ms' }),
    ];
  },
};
