/**
 * Rewrites planted-profiles.json from a run on Spark. Run it after changing a planted query or what
 * a profile holds: `node scripts/launch.js test/support/record-profiles.ts`.
 */
import { writeFileSync } from 'node:fs';
import { withScratchFolder } from '../../operator/src/toolchain/cached.js';
import { measurePlantedCauses, PLANTED_PROFILES } from './planted-causes.ts';

const cells = await withScratchFolder((folder) =>
  measurePlantedCauses(folder, { forks: 3, warmups: 2, repetitions: 2 }),
);
// One line for each round keeps the file short.
const entries = Object.entries(cells)
  .toSorted()
  .map(
    ([id, rounds]) => `"${id}": [\n${rounds.map((round) => JSON.stringify(round)).join(',\n')}\n]`,
  );
writeFileSync(PLANTED_PROFILES, `{\n${entries.join(',\n')}\n}\n`);
