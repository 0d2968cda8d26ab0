/** The commands and their flags. Each is loaded on use: the Kubernetes client alone takes most of a second. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { LocalOptions } from '../../local/runtime.ts';
import { messageOf, UsageError } from '../../util/errors.ts';
import { EXIT } from '../errors.ts';
import { PROGRAM } from '../program.ts';
import type { ClusterOptions } from '../remote/connection.ts';
import type { BenchmarkOptions } from '../study/benchmark.ts';
import type { Outcome, Terminal } from '../terminal.ts';
import { measureBenchmark } from './measure.ts';
import type { EncryptOptions } from './encrypt.ts';
import type { InitOptions } from './init.ts';
import { checkReportFile, type ReportFile, saveReport } from './report-files.ts';

type Options = BenchmarkOptions &
  ClusterOptions &
  LocalOptions & { local?: boolean; save?: string[] };

export const STRICT_HELP = 'exit with 4 if the gate is undecided';

const lineNumber = numberLike(/^[1-9]\d*$/, 'Give a line number, from 1.');
const wholeNumber = numberLike(/^\d+$/, 'Give a whole number, such as 5.');
export const percent = numberLike(/^\d+(\.\d+)?%?$/, 'Give a percentage, such as 10.');

function addInit(program: Command, terminal: Terminal): void {
  addCommand(program, 'init', 'Write a study for your own files.', [
    'data.csv study --sql old.sql --sql new.sql',
    "orders.csv 'exports/*.csv.gz' study",
    'lake/orders lake/customers.parquet study --queries sql',
    '--suite tpch --scale 1 tpch',
    'study --table orders=s3a://lake/orders --python job.old:main --python job.new:main',
  ])
    .argument('<paths...>', 'a file, folder or glob for each dataset, and then the new folder')
    .option('--sql <file>', 'a query; several become variants of one (repeatable)', collect)
    .option(
      '--python <module:function>',
      'a query as a Python function, imported from the current folder (repeatable)',
      collect,
    )
    .addOption(
      new Option('--queries <folder>', 'make a query of each .sql file in this folder').conflicts([
        'sql',
        'python',
      ]),
    )
    .addOption(
      new Option('--suite <name>', 'generate a standard suite')
        .choices(['tpch', 'tpcds'])
        .conflicts(['sql', 'python', 'queries', 'table', 'link']),
    )
    .option('--scale <factor>', "the suite's size, in about GB (default: 1)", Number)
    .option('--link', 'refer to your code files instead of copying them')
    .option('--table <name=uri>', 'name a table to read in place (repeatable)', collect)
    .option('--delimiter <character>', 'the separator (default: detected)')
    .option('--encoding <name>', "the files' encoding, such as windows-1250 (default: detected)")
    .option(
      '--header-line <number>',
      'the line that holds the header (default: detected)',
      lineNumber,
    )
    .option('--no-header', 'the files have no header')
    .addOption(
      new Option('--date-order <order>', 'how to read 01/02/2024').choices([
        'dayFirst',
        'monthFirst',
      ]),
    )
    .addOption(
      new Option('--decimal-mark <mark>', 'how to read 1.234 and 1,234').choices([
        'point',
        'comma',
      ]),
    )
    .action(async (paths: string[], options: InitOptions) =>
      terminal.finish(await (await import('./init.ts')).init(paths, options, terminal)),
    );
}

export function addCommands(program: Command, terminal: Terminal): void {
  addInit(program, terminal);

  onStudy(
    addCommand(program, 'validate', 'Check a study, and list its cells and forks.', ['study']),
  )
    .option(
      '-f, --file <run.yaml>',
      'the BenchmarkRun (default: each benchmark*.yaml in the folder)',
    )
    .option('--cold', 'list the cells and forks that bench --cold would run')
    .action(async (folder: string, options: Options) =>
      terminal.finish(await (await import('./validate.ts')).validate(folder, options, terminal)),
    );

  running(
    addCommand(program, 'run', "Run a study's Pipeline and print the answers.", [
      'study --local',
      "study --data disks='2023-*.csv' -o json",
    ]),
  ).action(async (folder: string, options: Options) => {
    const run = isLocal(options)
      ? (await import('./local.ts')).runLocally
      : (await import('./run.ts')).runOnCluster;
    terminal.finish(await run(folder, options, terminal));
  });

  const bench = running(
    addCommand(program, 'bench', "Run a study's benchmark and print the timings.", [
      'study --local --save report.html --save run.json',
      'study --against ../main/study --max-slowdown 10 --strict',
      'study --precision 2 --budget 30m',
    ]),
  )
    .option('-f, --file <run.yaml>', 'the BenchmarkRun (default: benchmark.yaml in the folder)')
    .option(
      '--against <dir>',
      'compare with the study in another checkout, and fail if this one is slower',
    )
    .option('--cold', 'time one trial per fresh application, with no time limit');
  measuring(bench).action((folder: string, options: Options) =>
    measureAndSave(options, terminal, async () => {
      const place = { ...options, local: isLocal(options) };
      const { readBenchmark } = await import('../study/benchmark.ts');
      return measureBenchmark(await readBenchmark(folder, options), place, terminal);
    }),
  );

  addCommand(program, 'encrypt', "Encrypt a file for a dataset's `decrypt`.", [
    'data.csv',
    'data.csv --key-file team.key',
  ])
    .argument('<file>', 'the file, which is left as it is')
    .option('--to <file>', 'the file to write (default: FILE.enc)')
    .option(
      '--key-file <file>',
      'the file with the key in hexadecimal (default: FILE.key, made if missing)',
    )
    .action(async (file: string, options: EncryptOptions) =>
      terminal.finish(await (await import('./encrypt.ts')).encrypt(file, options)),
    );
}

/** The flags that `bench` and `compare` share. */
export function measuring(command: Command): Command {
  return command
    .option('--vary <axis=a,b>', 'vary an axis, such as format or conf.KEY (repeatable)', collect)
    .option(
      '--against-ref <ref>',
      'compare with the code at a git revision, and fail if the current code is slower',
    )
    .option(
      '--precision <percent>',
      'without a winner, measure until the interval is within this percentage (default: 5)',
      percent,
    )
    .option(
      '--budget <duration>',
      'how long to keep measuring unsettled comparisons (default: 10m)',
    )
    .option('--forks <count>', 'run exactly this many forks, whatever they show', wholeNumber)
    .option('--max-slowdown <percent>', 'the slowdown to allow (default: 10)', percent)
    .option('--strict', STRICT_HELP)
    .option(
      '--save <file>',
      'also write a report: .html, .md, .csv, .json, .xml or .txt (repeatable)',
      collect,
    );
}

export async function measureAndSave(
  { save = [], against, againstRef }: { save?: string[]; against?: string; againstRef?: string },
  terminal: Terminal,
  measure: () => Promise<Outcome>,
): Promise<void> {
  const files = save.map((file) => checkReportFile('--save', file));
  terminal.against = againstRef ?? against;
  terminal.saveInterrupted = (soFar) => saveAll(soFar, files, terminal);
  const outcome = await measure();
  terminal.finish(outcome);
  await saveAll(outcome, files, terminal);
}

async function saveAll(
  { record }: Outcome,
  files: ReportFile[],
  terminal: Terminal,
): Promise<void> {
  if (!record) return;
  for (const file of files) {
    // One file that cannot be written must cost neither the outcome nor the others.
    await saveReport(record, file, terminal).catch((error: unknown) => {
      terminal.note(`error: ${messageOf(error)}`);
      process.exitCode ||= EXIT.failed;
    });
  }
}

export function addCommand(
  program: Command,
  name: string,
  description: string,
  examples: string[],
): Command {
  const lines = examples.map((example) => `  ${PROGRAM} ${name} ${example}`.trimEnd());
  return program
    .command(name)
    .description(description)
    .addOption(
      new Option('-o, --output <format>', 'what to print on stdout')
        .choices(['table', 'json'])
        .default('table'),
    )
    .addHelpText('after', ['\nExamples:', ...lines].join('\n'));
}

function onStudy(command: Command): Command {
  return withOverrideFlags(command.argument('<dir>', 'a study folder, with pipeline.yaml'));
}

export function withOverrideFlags(command: Command): Command {
  return command
    .option(
      '--data <dataset=path>',
      'read a dataset from a file, folder or glob on this machine (repeatable)',
      collect,
    )
    .option('--rows <dataset=count>', "set a generated dataset's size (repeatable)", collect)
    .option('--param <key=value>', 'set a parameter (repeatable)', collect)
    .option('--query <name>', 'use only this query (repeatable)', collect);
}

export function onCluster(command: Command): Command {
  return command
    .option('--kubeconfig <file>', 'the kubeconfig (default: $KUBECONFIG or ~/.kube/config)')
    .option('--context <name>', 'the kubeconfig context')
    .option('-n, --namespace <name>', 'the namespace');
}

function running(command: Command): Command {
  return onClusterOrHere(onStudy(command));
}

export function onClusterOrHere(command: Command): Command {
  return onCluster(command)
    .addOption(
      new Option('--local', 'run on this machine, with no cluster').conflicts([
        'kubeconfig',
        'context',
        'namespace',
      ]),
    )
    .option('--work-dir <dir>', 'where --local keeps its data (default: in the cache)')
    .addOption(unguarded());
}

export function unguarded(): Option {
  return new Option('--unguarded', 'run your code although a barrier around it is missing');
}

export function isLocal({ local = false, workDir }: LocalOptions & { local?: boolean }): boolean {
  if (workDir !== undefined && !local) throw new UsageError('--work-dir needs --local');
  return local;
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function numberLike(pattern: RegExp, advice: string): (text: string) => number {
  return (text) => {
    if (!pattern.test(text)) throw new InvalidArgumentError(advice);
    return Number.parseFloat(text);
  };
}
