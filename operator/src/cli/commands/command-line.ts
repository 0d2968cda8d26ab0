import { Command } from 'commander';
import { STAGEWATCH_VERSION } from '../../util/version.ts';
import { PROGRAM } from '../program.ts';
import type { Terminal } from '../terminal.ts';
import { addCompare } from './compare-command.ts';
import { addLaterCommands } from './inspect-commands.ts';
import { addCommands } from './study-commands.ts';
import { addTune } from './tune-command.ts';

export function commandLine(terminal: Terminal): Command {
  const program = new Command(PROGRAM)
    .description('Finds out which way of running a Spark job is faster.')
    .version(STAGEWATCH_VERSION)
    .exitOverride()
    .configureOutput({ outputError: () => undefined })
    .addHelpText(
      'after',
      `
Examples:
  ${PROGRAM} compare 'spark-submit old.py' 'spark-submit new.py' --writes out --local
  ${PROGRAM} init data.csv study --sql old.sql --sql new.sql
  ${PROGRAM} bench study --local --save report.html

Exit codes: 0 done, 1 failed, 2 bad usage or spec, 3 regression gate, 4 undecided strict gate.`,
    );

  addCompare(program, terminal);
  addCommands(program, terminal);
  addTune(program, terminal);
  addLaterCommands(program, terminal);

  return program;
}
