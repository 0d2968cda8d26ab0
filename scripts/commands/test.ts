import { join } from 'node:path';
import { micromamba, MICROMAMBA_ADVICE } from '../../operator/src/toolchain/conda.js';
import { ScriptError } from '../../operator/src/toolchain/messages.js';
import { cache } from '../../operator/src/toolchain/paths.js';
import { isInstalled } from '../../operator/src/toolchain/programs.js';
import { runChecks, type Checks } from '../checks/check.ts';
import { lint } from '../checks/lint.ts';
import { servers } from '../checks/servers.ts';
import { runSideBySide } from '../checks/side-by-side.ts';
import {
  browser,
  integration,
  lake,
  local,
  packages,
  reader,
  runner,
  slowRunner,
  unit,
} from '../checks/suites.ts';
import { types } from '../checks/types.ts';
import { main } from '../../operator/src/toolchain/interruption.ts';

/** The longest come first, so that the short ones fill the time beside them. */
const parts = new Map<string, Checks>(
  Object.entries({ runner, integration, local, unit, lint, types, reader, browser }),
);
/** Too slow for every change, so they run only when named. */
const extraParts = new Map<string, Checks>(
  Object.entries({ lake, packages, servers, 'slow-runner': slowRunner }),
);
const allParts = new Map([...parts, ...extraParts]);

// The tests start the CLI hundreds of times, and each start would compile it anew.
process.env.NODE_COMPILE_CACHE ??= join(cache, 'node');

/** Parts wait for their turn, so one that lacks micromamba would say so only after minutes. */
function everyPart(): string[] {
  if (!isInstalled(micromamba)) {
    throw new ScriptError(
      `The tests need micromamba, to fetch Kubernetes, an S3 server and linters. ${MICROMAMBA_ADVICE}`,
    );
  }
  return [...parts.keys()];
}

await main(async () => {
  const names = process.argv.length > 2 ? [...new Set(process.argv.slice(2))] : everyPart();
  if (!names.every((name) => allParts.has(name))) {
    console.error(`usage: npm test [-- PART...]\n\nparts: ${[...allParts.keys()].join(', ')}`);
    return 2;
  }
  const outcomes =
    names.length > 1
      ? await runSideBySide(import.meta.filename, names)
      : await runChecks(allParts.get(names.join()) ?? {});

  console.log();
  for (const { name, passed, seconds } of outcomes) {
    console.log(`${passed ? 'passed' : 'FAILED'}  ${seconds.toFixed(0).padStart(4)} s  ${name}`);
  }
  return outcomes.every(({ passed }) => passed) ? 0 : 1;
});
