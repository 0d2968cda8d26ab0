/** The flags of `tune`. */
import { type Command, Option } from 'commander';
import type { Terminal } from '../terminal.ts';
import { onLines } from './compare-command.ts';
import { collect, addCommand, withOverrideFlags } from './study-commands.ts';
import type { TuneOptions } from './tune.ts';

export function addTune(program: Command, terminal: Terminal): void {
  const command = addCommand(
    program,
    'tune',
    'Search for better Spark settings, and prove the gain.',
    [
      'study --local --budget 10m',
      "'spark-submit etl.py' --local",
      'study --try spark.sql.shuffle.partitions=8,32,200 --minimize cost',
    ],
  )
    .argument('<dir|line>', 'a study folder, or a spark-submit line')
    .option('--budget <duration>', 'how long it may all take', '30m')
    .addOption(
      new Option('--minimize <what>', 'of all queries together')
        .choices(['time', 'cost'])
        .default('time'),
    )
    .option('--try <key=a,b,c>', 'search these settings and no others (repeatable)', collect)
    .option(
      '--variant <name>',
      "of the study's queries (default: their own code, or the first by name)",
    );
  onLines(withOverrideFlags(command)).action(async (given: string, options: TuneOptions) =>
    terminal.finish(await (await import('./tune.ts')).tune(given, options, terminal)),
  );
}
