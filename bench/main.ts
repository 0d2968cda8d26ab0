/** Runs the chosen measurements, in the surroundings that scripts/commands/bench.ts has made. */
import { table as tableBlocks } from '../operator/src/report/blocks.ts';
import { formatNumber } from '../operator/src/util/numbers.ts';
import { renderPage } from '../operator/src/report/page.ts';
import { interruption, main } from '../operator/src/toolchain/interruption.ts';
import { reportFailure, step } from '../operator/src/toolchain/messages.js';
import { withStack } from './cluster/stack.ts';
import type { Line } from './line.ts';
import { measurements } from './measurements/index.ts';
import { parseOptions } from './options.ts';

function table(lines: Line[]): string {
  const blocks = tableBlocks<Line>(
    [
      { title: 'Line', value: ({ name }) => name, wraps: true },
      { title: 'Ratio', value: ({ ratio }) => formatNumber(ratio), numeric: true },
      { title: 'Low', value: ({ low }) => formatNumber(low), numeric: true },
      { title: 'High', value: ({ high }) => formatNumber(high), numeric: true },
      { title: 'Target', value: ({ target }) => target ?? '' },
      { title: 'Met', value: ({ met }) => (met === null ? '' : met ? 'yes' : 'NO') },
    ],
    lines,
  );
  return renderPage([{ title: 'Benchmark', blocks }], { colour: false });
}

/** One that fails sets the exit code, but the others are still worth their time. */
async function attempt(name: string, measure: () => Promise<Line[]>): Promise<Line[]> {
  try {
    const lines = await step(name, measure);
    process.stderr.write(table(lines));
    return lines;
  } catch (error) {
    interruption.throwIfAborted();
    reportFailure(error);
    return [];
  }
}

await main(async () => {
  const { json, chosen } = parseOptions(process.argv.slice(2), measurements);
  const sharing = chosen.filter((each) => 'runOn' in each);
  const others = chosen.filter((each) => 'run' in each);
  const lines: Line[] = [];
  if (sharing.length > 0) {
    await withStack(async (stack) => {
      for (const each of sharing) {
        lines.push(...(await attempt(each.name, () => each.runOn(stack, each.rounds))));
      }
    });
  }
  for (const each of others) {
    lines.push(...(await attempt(each.name, () => each.run(each.rounds))));
  }
  process.stdout.write(json ? `${JSON.stringify(lines, null, 2)}\n` : table(lines));
});
