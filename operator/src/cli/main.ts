#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { messageOf } from '../util/errors.ts';
import { STAGEWATCH_VERSION } from '../version.ts';
import type { BenchmarkOptions } from './benchmark.ts';
import type { ClusterOptions } from './connection.ts';
import { EXIT, UsageError } from './errors.ts';
import { type Outcome, Terminal } from './terminal.ts';

type Options = BenchmarkOptions & ClusterOptions;

// Read before parsing, so that a usage error is JSON too.
const wantsJson = /(^| )(-o ?|--output[ =])json( |$)/.test(process.argv.slice(2).join(' '));
const terminal = new Terminal(wantsJson);

const program = new Command('stagewatch')
  .description('Finds out which way of running a Spark job is faster.')
  .version(STAGEWATCH_VERSION)
  .exitOverride()
  .configureOutput({ outputError: () => undefined })
  .addHelpText('after', '\nExit codes: 0 done, 1 failed, 2 bad usage or spec, 3 regression gate.');

function studyCommand(name: string, description: string, examples: string[]): Command {
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  return program
    .command(name)
    .description(description)
    .argument('<dir>', 'a study folder, with pipeline.yaml')
    .option(
      '--data <dataset=path>',
      'read a dataset from a file, folder or glob here (repeatable)',
      collect,
    )
    .option('--param <key=value>', 'set a parameter (repeatable)', collect)
    .option('--query <name>', 'use only this query (repeatable)', collect)
    .addOption(
      new Option('-o, --output <format>', 'what to print on stdout')
        .choices(['table', 'json'])
        .default('table'),
    )
    .option('--context <name>', 'the kubeconfig context')
    .option('-n, --namespace <name>', 'the namespace')
    .addHelpText(
      'after',
      ['\nExamples:', ...examples.map((example) => `  stagewatch ${name} ${example}`)].join('\n'),
    );
}

function percent(text: string): number {
  if (!/^\d+(\.\d+)?%?$/.test(text))
    throw new InvalidArgumentError('Give a percentage, such as 10.');
  return Number.parseFloat(text);
}

// Commands are loaded on use: the Kubernetes client alone takes most of a second.
studyCommand('run', "Run a study's Pipeline and print the answers.", [
  'study',
  "study --data disks='2023-*.csv' -o json",
]).action(async (folder: string, options: Options) =>
  terminal.finish(await (await import('./run.ts')).run(folder, options, terminal)),
);

studyCommand('bench', "Run a study's benchmark and print the timings.", [
  'study',
  'study --against ../main/study --max-slowdown 10',
])
  .option('-f, --file <run.yaml>', 'the BenchmarkRun (default: benchmark.yaml in the folder)')
  .option(
    '--against <dir>',
    "interleave another checkout's queries as the reference, and gate on them",
  )
  .option('--max-slowdown <percent>', "the gate's threshold (default: 10)", percent)
  .action(async (folder: string, options: Options) =>
    terminal.finish(await (await import('./bench.ts')).bench(folder, options, terminal)),
  );

function failed(exitCode: number, reason: string, message: string): Outcome {
  return { exitCode, json: { phase: 'Failed', failure: { stage: 'cli', reason, message } } };
}

function outcomeOf(error: unknown): Outcome | undefined {
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return undefined;
    const message =
      error.code === 'commander.help' ? 'name a command' : error.message.replace(/^error: /, '');
    return failed(EXIT.usage, 'BadUsage', message);
  }
  return error instanceof UsageError
    ? failed(EXIT.usage, 'BadUsage', error.message)
    : failed(EXIT.failed, 'Error', messageOf(error));
}

/** Waits for a pipe to take all output; a connection that is still open would otherwise keep us. */
function exit(): void {
  process.stdout.write('', () => process.exit());
}

process.once('SIGINT', () => {
  terminal.finish(
    failed(
      EXIT.interrupted,
      'Interrupted',
      ['interrupted', terminal.leftRunning].filter(Boolean).join('; '),
    ),
  );
  exit();
});
// A reader such as head may close the pipe early.
process.stdout.on('error', () => process.exit());

await program.parseAsync().catch((error: unknown) => {
  const outcome = outcomeOf(error);
  if (outcome) terminal.finish(outcome);
});
exit();
