/** The commands that look at what `run` and `bench` have left. Each is loaded on use. */
import { join } from 'node:path';
import { Argument, type Command, InvalidArgumentError, Option } from 'commander';
import { FORMAT_NAMES } from '../../report/formats.ts';
import { checkout } from '../../toolchain/paths.js';
import { type Outcome, success, type Terminal } from '../terminal.ts';
import type { DoctorOptions } from './doctor.ts';
import type { LogOptions } from './logs.ts';
import type { ReportOptions } from './report.ts';
import type { ResultsOptions } from './results.ts';
import type { StatusOptions } from './status.ts';
import {
  addCommand,
  isLocal,
  onCluster,
  onClusterOrHere,
  percent,
  STRICT_HELP,
  withOverrideFlags,
} from './study-commands.ts';
import type { Page, UiOptions } from './ui.ts';

const SUBJECT = "a run, a study's name for its latest run, or pipeline/NAME for a Pipeline";

export function addLaterCommands(program: Command, terminal: Terminal): void {
  addReport(program, terminal);
  addResults(program, terminal);
  addInspection(program, terminal);

  onCluster(
    addCommand(program, 'doctor', 'Say whether a cluster or this machine can run a study.', [
      '--local',
      'study -n team',
    ]),
  )
    .argument('[dir]', 'a study, to check that it fits the quota')
    .option('--local', 'check this machine instead of a cluster')
    .action(async (folder: string | undefined, options: DoctorOptions) =>
      terminal.finish(await (await import('./doctor.ts')).doctor(folder, options)),
    );

  addCommand(program, 'path', 'Print where the chart, the studies or the JSON Schemas are.', [
    'studies',
    'chart',
  ])
    .addArgument(new Argument('<part>', 'a part of this installation').choices(Object.keys(PARTS)))
    .action((part: keyof typeof PARTS) => terminal.finish(path(part)));
}

function addReport(program: Command, terminal: Terminal): void {
  onCluster(
    addCommand(program, 'report', 'Print or save the report of a run, or the history of many.', [
      'disk-failures --to report.html',
      'run.json --format md',
      'run.json --baseline main.json --max-slowdown 5',
      'nightly/*.json',
      'pipeline/disk-failures --to history.html',
    ]),
  )
    .argument(
      '<run|file.json...>',
      'a BenchmarkRun, what bench saved as JSON, - for stdin, or pipeline/NAME for all its runs',
    )
    .addOption(
      new Option('--format <format>', "default: from --to's extension, or else table").choices(
        FORMAT_NAMES,
      ),
    )
    .option('--to <file>', 'write it to a file')
    .option('--baseline <run|file.json>', 'fail if it is slower than this earlier run')
    .option('--max-slowdown <percent>', 'the slowdown to allow (default: 10)', percent)
    .option('--strict', STRICT_HELP)
    .action(async (sources: string[], options: ReportOptions) =>
      terminal.finish(await (await import('./report.ts')).report(sources, options, terminal)),
    );
}

function addResults(program: Command, terminal: Terminal): void {
  const command = addCommand(program, 'results', "Save a Pipeline's whole answers as files.", [
    'disk-failures',
    'disk-failures query1 --format json --to answers',
    'study --local',
  ])
    .argument('<pipeline>', 'a Pipeline; with --local, a study folder')
    .argument('[name]', 'one result (default: all)')
    .addOption(
      new Option('--format <format>', "the files' format").choices(['csv', 'json']).default('csv'),
    )
    .option('--to <dir>', 'the folder to write to', 'results')
    .option('--raw', 'do not escape text that a spreadsheet would run as a formula');
  withOverrideFlags(onClusterOrHere(command)).action(
    async (resource: string, name: string | undefined, options: ResultsOptions) => {
      const results = isLocal(options)
        ? (await import('./local.ts')).saveLocalResults
        : (await import('./results.ts')).saveClusterResults;
      terminal.finish(await results(resource, { ...options, name }, terminal));
    },
  );
}

function addInspection(program: Command, terminal: Terminal): void {
  onCluster(
    addCommand(program, 'status', 'Say how far a run is, what it waits for, or why it failed.', [
      '',
      'disk-failures --watch',
      'pipeline/disk-failures',
    ]),
  )
    .argument('[name]', `${SUBJECT} (default: list all)`)
    .option('-w, --watch', "follow it to its end, and exit with bench's code")
    .action(async (name: string | undefined, options: StatusOptions) =>
      terminal.finish(await (await import('./status.ts')).status(name, options, terminal)),
    );

  onCluster(
    addCommand(program, 'logs', 'Print the log of a stage, a fork or a server.', [
      'disk-failures --follow',
      'disk-failures preprocess --tail 50',
      'pipeline/disk-failures namenode',
    ]),
  )
    .argument('<name>', SUBJECT)
    .argument('[part]', 'a stage, a server, a pod, or the word fork (default: the latest Job)')
    .addOption(new Option('-f, --follow', "keep printing until the pod's end").conflicts('output'))
    .option(
      '--tail <lines>',
      'start this many lines from the end',
      wholeNumber(Number.MAX_SAFE_INTEGER),
    )
    .action(async (name: string, part: string | undefined, options: LogOptions) =>
      terminal.finish(await (await import('./logs.ts')).logs(name, { ...options, part }, terminal)),
    );

  const pages: Page[] = ['spark', 'history', 'hdfs', 'nifi'];
  onCluster(
    addCommand(program, 'ui', "Forward a server's web page to this machine, until Ctrl-C.", [
      'disk-failures',
      'disk-failures history --port 18080',
    ]),
  )
    .argument('<name>', SUBJECT)
    .addArgument(new Argument('[page]', 'the server').choices(pages).default('spark'))
    .option('--port <number>', 'the port on 127.0.0.1 (default: a free one)', wholeNumber(65_535))
    .action(async (name: string, page: Page, options: UiOptions) =>
      (await import('./ui.ts')).ui(name, { ...options, page }, terminal),
    );
}

function wholeNumber(most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number, up to ${most}.`);
  };
}

/** A package has the layout of the checkout. */
const PARTS = { chart: 'charts/stagewatch', studies: 'manifests', schemas: 'schemas' };

function path(part: keyof typeof PARTS): Outcome {
  const folder = join(checkout, PARTS[part]);
  return success({ folder }, () => `${folder}\n`);
}
