import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { DEFAULT_MAX_SLOWDOWN } from '../../api/benchmark-run.ts';
import { againstBaseline, incomparable } from '../../report/baseline.ts';
import { type ReportFormat, rendererOf } from '../../report/formats.ts';
import type { RunRecord } from '../../report/record.ts';
import { UsageError } from '../../util/errors.ts';
import { EXIT, exitCodeOf } from '../errors.ts';
import type { ClusterOptions } from '../remote/connection.ts';
import type { Outcome, Terminal } from '../terminal.ts';
import { checkReportFile, saveReport } from './report-files.ts';
import { readSavedRun, STDIN } from './saved-run.ts';

export interface ReportOptions extends ClusterOptions {
  output: string;
  format?: ReportFormat;
  to?: string;
  baseline?: string;
  maxSlowdown?: number;
  strict?: boolean;
}

/** Telling of a failed run is no failure. Only the gate of `--baseline` sets an exit code. */
export async function report(
  sources: string[],
  options: ReportOptions,
  terminal: Terminal,
): Promise<Outcome> {
  for (const each of sources) checkFlags(each, options);
  const [source = ''] = sources;
  const file =
    options.to === undefined ? undefined : checkReportFile('--to', options.to, options.format);
  const format = file?.format ?? options.format ?? 'table';
  if (sources.length > 1 || isPipeline(source)) {
    if (options.baseline !== undefined) throw new UsageError('--baseline takes one run');
    const { history } = await import('./history.ts');
    return history(await loadAll(sources, options), format, file?.file, terminal);
  }
  const record = await judged(await load(source, options), options);
  if (format === 'csv' && !record.samples)
    throw new UsageError(`${source}: holds no trials, which are what a CSV report lists`);

  const exitCode = options.baseline === undefined ? EXIT.done : exitCodeOf(record.failure);
  const outcome = { exitCode, json: record, record };
  if (file) {
    await saveReport(record, file, terminal);
    return outcome;
  }
  const render = await rendererOf(format);
  return { ...outcome, text: (style) => render(record, style) };
}

function checkFlags(source: string, options: ReportOptions): void {
  const { output, format = 'json', to, baseline, maxSlowdown, strict } = options;
  if (strict && baseline === undefined) throw new UsageError('--strict needs --baseline');
  if (maxSlowdown !== undefined && baseline === undefined)
    throw new UsageError('--max-slowdown needs --baseline');
  if (to === undefined && output === 'json' && format !== 'json')
    throw new UsageError(`-o json and --format ${format} both want stdout; add --to FILE`);
  if (to !== undefined && [source, baseline].some((read) => read && resolve(read) === resolve(to)))
    throw new UsageError(`--to ${to}: that would overwrite the run; name another file`);
}

async function judged(record: RunRecord, options: ReportOptions): Promise<RunRecord> {
  const { baseline: name, maxSlowdown = DEFAULT_MAX_SLOWDOWN, strict } = options;
  if (name === undefined) return record;
  const earlier = await load(name, options);
  const baseline = {
    name: earlier.run ?? name,
    record: earlier,
    maxSlowdownPercent: maxSlowdown,
    strict,
  };
  const problem = incomparable(record, baseline);
  if (problem) throw new UsageError(`--baseline: ${problem}`);
  return againstBaseline(record, baseline);
}

async function load(source: string, options: ClusterOptions): Promise<RunRecord> {
  if (isFile(source)) return readSavedRun(source);
  return (await import('../remote/cluster-run.ts')).recordOfRun(source, options);
}

async function loadAll(sources: string[], options: ClusterOptions) {
  const records: (RunRecord & { run: string })[] = [];
  for (const source of sources) {
    const found = isPipeline(source)
      ? await (await import('../remote/cluster-run.ts')).recordsOfPipeline(source, options)
      : [await load(source, options)];
    records.push(...found.map((record) => ({ ...record, run: record.run ?? source })));
  }
  return records;
}

function isPipeline(source: string): boolean {
  return /^(swp|pipelines?(\.stagewatch\.dev)?)\//i.test(source) && !isFile(source);
}

/** A study's folder often has the name of its run. */
function isFile(source: string): boolean {
  if (source === STDIN || /^[./]|\.json$/i.test(source)) return true;
  return statSync(source, { throwIfNoEntry: false })?.isFile() ?? false;
}
