import { main } from '../../operator/src/toolchain/interruption.ts';
import { type Checks, type Outcome, runChecks } from '../checks/check.ts';
import { lint } from '../checks/lint.ts';
import { servers } from '../checks/servers.ts';
import { browser, integration, local, packages, reader, runner, unit } from '../checks/suites.ts';
import { types } from '../checks/types.ts';

const parts = new Map<string, Checks>(
  Object.entries({ lint, types, unit, browser, integration, reader, runner, local }),
);
/** Too slow for every change, so they run only when named. */
const extraParts = new Map<string, Checks>(Object.entries({ packages, servers }));
const allParts = new Map([...parts, ...extraParts]);

await main(async () => {
  const names = process.argv.length > 2 ? process.argv.slice(2) : [...parts.keys()];
  if (!names.every((name) => allParts.has(name))) {
    console.error(`usage: npm test [-- PART...]\n\nparts: ${[...allParts.keys()].join(', ')}`);
    return 2;
  }
  const outcomes: Outcome[] = [];
  for (const name of names) outcomes.push(...(await runChecks(allParts.get(name) ?? {})));

  console.log();
  for (const { name, passed, seconds } of outcomes) {
    console.log(`${passed ? 'passed' : 'FAILED'}  ${seconds.toFixed(0).padStart(4)} s  ${name}`);
  }
  return outcomes.every(({ passed }) => passed) ? 0 : 1;
});
