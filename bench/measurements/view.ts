/** Whether a trial's view of the disk takes longer to make for more data. */
import { closeSync, ftruncateSync, mkdirSync, mkdtempSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { bubblewrap } from '../../operator/src/local/sandbox/barrier.ts';
import { prepareOverlay } from '../../operator/src/local/sandbox/overlay.ts';
import { withScratchFolder } from '../../operator/src/toolchain/cached.js';
import { capture } from '../../operator/src/toolchain/run.ts';
import { ratioLine, secondsLine } from '../line.ts';
import { interleave, type Measurement, secondsOf } from '../measurement.ts';

const FILE_BYTES = 1_000_000;

/** The files are sparse, so that the disk need not hold them. */
function fill(folder: string, files: number): string {
  mkdirSync(folder);
  for (let at = 0; at < files; at++) {
    const file = openSync(join(folder, `part-${at}`), 'w');
    ftruncateSync(file, FILE_BYTES);
    closeSync(file);
  }
  return folder;
}

export const view: Measurement = {
  needsCluster: false,
  rounds: 40,
  fetchTools: bubblewrap,
  run: (rounds) =>
    withScratchFolder(async (root) => {
      const program = await bubblewrap();
      const enter = (cwd: string) => () =>
        secondsOf(() => {
          const folder = mkdtempSync(join(root, 'view-'));
          const options = prepareOverlay({ folder, outputs: [cwd], writable: [] });
          return capture([program, ...options, '--', 'touch', 'new'], { cwd });
        });
      const { large, small } = await interleave(rounds, {
        large: enter(fill(join(root, 'large'), 100_000)),
        small: enter(fill(join(root, 'small'), 1)),
      });
      return [
        ratioLine('A view of 100 GB in 100,000 files over one of 1 MB', large, small, {
          atMost: 1.1,
        }),
        secondsLine('That view', large, (seconds) => seconds),
      ];
    }),
};
