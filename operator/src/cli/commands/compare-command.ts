/** The flags of `compare`. */
import { type Command, Option } from 'commander';
import type { Terminal } from '../terminal.ts';
import type { CompareOptions } from './compare.ts';
import {
  collect,
  addCommand,
  measureAndSave,
  measuring,
  onCluster,
  unguarded,
} from './study-commands.ts';

const OF_THE_OPERATOR = ['kubeconfig', 'context', 'namespace', 'image', 'envFrom'];

export function addCompare(program: Command, terminal: Terminal): void {
  const command = addCommand(program, 'compare', 'Find out which spark-submit line is faster.', [
    "'spark-submit old.py' 'spark-submit new.py' --local",
    "'spark-submit etl.py --out {output}' --vary spark=3.5.10,4.1.4 --local",
    "'spark-submit old.py' 'spark-submit new.jar' --env-from s3-keys",
    "'spark-submit --master yarn etl.py' --against-ref main --as-typed",
  ])
    .argument('<line...>', 'a spark-submit or spark-sql command line; the first is the reference')
    .option('--name <name>', 'a name for the next line (repeatable; default: a, b, ...)', collect)
    .option('--trial-timeout <duration>', 'when to stop one execution, or none', '2h');
  measuring(onLines(command)).action(
    (lines: string[], options: CompareOptions & { save?: string[] }) =>
      measureAndSave(options, terminal, async () =>
        (await import('./compare.ts')).compare(lines, options, terminal),
      ),
  );
}

/** Where command lines run, and what becomes of their outputs. */
export function onLines(command: Command): Command {
  return onCluster(command)
    .addOption(
      new Option('--local', 'run on this machine, with a Spark that is fetched').conflicts(
        OF_THE_OPERATOR,
      ),
    )
    .addOption(
      new Option('--as-typed', 'run through your own spark-submit and master').conflicts([
        'local',
        'pip',
        ...OF_THE_OPERATOR,
      ]),
    )
    .option(
      '--writes <uri>',
      'how reports should name an output; all are found anyway (repeatable)',
      collect,
    )
    .option('--ignore-output <uri|table>', 'an output that is not compared (repeatable)', collect)
    .option('--copy <path>', 'give each trial a full copy of this local path (repeatable)', collect)
    .option(
      '--allow <host[:port]>',
      'let each trial really reach this server (repeatable)',
      collect,
    )
    .addOption(unguarded())
    .option('--ignore-column <name>', 'leave a column out of the comparison (repeatable)', collect)
    .option('--tolerance <share>', 'how far floats may differ (default: 1e-9)', Number)
    .option('--scratch <uri>', "where trials write (default: your home in Hadoop's file system)")
    .option('--pip <requirement>', 'a Python package that the jobs need (repeatable)', collect)
    .option('--image <reference>', 'your own Spark image, for the operator')
    .option(
      '--env-from <secret>',
      "a Secret whose keys become the job's variables (repeatable)",
      collect,
    )
    .option(
      '--work-dir <dir>',
      'where logs and reference answers are kept (default: in the cache)',
    );
}
