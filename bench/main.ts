/** Runs the chosen measurements, in the surroundings that scripts/commands/bench.ts has made. */
import { grid } from '../operator/src/report/grid.ts';
import { formatNumber } from '../operator/src/report/numbers.ts';
import { renderPage } from '../operator/src/report/page.ts';
import { reportFailure, step } from '../scripts/bootstrap/messages.js';
import { interruption, main } from '../scripts/lib/interruption.ts';
import type { Line } from './line.ts';
import { measurements } from './measurements/index.ts';
import { parseOptions } from './options.ts';

function table(lines: Line[]): string {
  const rows = grid<Line>(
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
  return renderPage([{ title: 'Benchmark', lines: rows }], { colour: false });
}

await main(async () => {
  const { json, rounds, chosen } = parseOptions(process.argv.slice(2), measurements);
  const lines: Line[] = [];
  for (const [name, measurement] of chosen) {
    try {
      const found = await step(name, () => measurement.run(rounds ?? measurement.rounds));
      process.stderr.write(table(found));
      lines.push(...found);
    } catch (error) {
      interruption.throwIfAborted();
      // The other measurements are still worth their time.
      reportFailure(error);
    }
  }
  process.stdout.write(json ? `${JSON.stringify(lines, null, 2)}\n` : table(lines));
});
