import { join } from 'node:path';
import { micromamba, MICROMAMBA_ADVICE } from '../../operator/src/toolchain/conda.js';
import { ScriptError } from '../../operator/src/toolchain/messages.js';
import { cache } from '../../operator/src/toolchain/paths.js';
import { isInstalled } from '../../operator/src/toolchain/programs.js';
import { runChecks } from '../checks/check.ts';
import { runSideBySide } from '../checks/side-by-side.ts';
import { QUICK_PARTS, SLOW_PARTS } from '../checks/suites.ts';
import { main } from '../../operator/src/toolchain/interruption.ts';

const allParts = new Map(Object.entries({ ...QUICK_PARTS, ...SLOW_PARTS }));

// The tests start the CLI hundreds of times, and each start would compile it anew.
process.env.NODE_COMPILE_CACHE ??= join(cache, 'node');

/** Parts wait for their turn, so one that lacks micromamba would say so only after minutes. */
function quickParts(): string[] {
  if (!isInstalled(micromamba)) {
    throw new ScriptError(
      `The tests need micromamba, to fetch Kubernetes, an S3 server and linters. ${MICROMAMBA_ADVICE}`,
    );
  }
  return Object.keys(QUICK_PARTS);
}

await main(async () => {
  const names = process.argv.length > 2 ? [...new Set(process.argv.slice(2))] : quickParts();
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
