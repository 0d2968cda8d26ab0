/** A whole Pipeline on the default stack, whose pods' memory limits are enforced. */
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { sum } from '../../operator/src/util/sum.ts';
import { inNamespace, type Namespace } from '../cluster/namespace.ts';
import { diskFiles, rowsWanted } from '../ingest/inputs.ts';
import { ratioLine } from '../line.ts';
import { interleave, type Measurement } from '../measurement.ts';
import { edit, stageSeconds, withStudyCopy } from '../study.ts';

const IN_PROPORTION = { atMost: 11 };

/** The seconds of each stage. */
function runOn(namespace: Namespace, files: string): Promise<Record<string, number>> {
  return withStudyCopy(async (study) => {
    // So that no stage is skipped when the same files come twice in a row.
    const revision = `      source:\n        revision: r${randomUUID()}\n`;
    await edit(join(study, 'pipeline.yaml'), '      source:\n', revision);
    return stageSeconds(await namespace.stagewatch('run', study, '--data', `disks=${files}`));
  });
}

export const scale: Measurement = {
  needsCluster: true,
  rounds: 2,
  fetchTools: () => diskFiles(rowsWanted()),
  async run(rounds) {
    const folder = await diskFiles(rowsWanted());
    const { usual, rows, files } = await inNamespace((namespace) =>
      interleave(rounds, {
        rows: () => runOn(namespace, join(folder, 'disks.csv')),
        usual: () => runOn(namespace, join(folder, 'many/0-*.csv')),
        files: () => runOn(namespace, join(folder, 'many')),
      }),
    );
    const totals = (runs: Record<string, number>[]) => runs.map((run) => sum(Object.values(run)));
    return [
      ratioLine('Ten times the rows, in one file', totals(rows), totals(usual), IN_PROPORTION),
      ratioLine('Ten times the files', totals(files), totals(usual), IN_PROPORTION),
    ];
  },
};
