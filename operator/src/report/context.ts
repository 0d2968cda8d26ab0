/** What the timings were taken on, and what else a reader must know to trust them. */
import { sum } from '../util/sum.ts';
import type { Column } from './grid.ts';
import { counted, formatBytes, formatCount } from '../util/numbers.ts';
import type { RunRecord } from './record.ts';

export interface Fact {
  label: string;
  text: string;
}

type Run = Omit<RunRecord, 'phase'>;

export function facts(texts: Record<string, string | undefined>): Fact[] {
  return Object.entries(texts).flatMap(([label, text]) => (text ? [{ label, text }] : []));
}

/** What the answer check and the gate did not simply take for granted. */
export function checksOf({ ignoredColumns = [], baseline, commands = {} }: Run): Fact[] {
  return facts({
    ...Object.fromEntries(Object.entries(commands).map(([name, line]) => [`Line ${name}`, line])),
    'Left out of the answer check': ignoredColumns.join(', '),
    Baseline: baseline,
  });
}

export function environmentOf({ environment, commit, datasets = {} }: Run): Fact[] {
  const { versions = {}, nodes = [], images = [], datasets: stored = [] } = environment ?? {};
  const machines = Map.groupBy(
    nodes,
    ({ machine, cores, memory }) => `${machine}, ${counted(cores, 'core')}, ${memoryOf(memory)}`,
  );
  const rows = Object.entries(datasets).map(([name, { kept, read, rejected }]) => {
    const lost = `of ${formatCount(read)} read, ${formatCount(sum(Object.values(rejected)))} rejected`;
    return `${name}: ${counted(kept, 'row')}${kept === read ? '' : ` (${lost})`}`;
  });
  return facts({
    Commit: commit,
    Data: rows.join('; '),
    'Stored as': stored
      .map(
        ({ name, format, layout, version, bytes, files }) =>
          `${name}: ${format}, ${version ? `version ${version}` : layout}, ${formatBytes(bytes)} in ${counted(files, 'file')}`,
      )
      .join('; '),
    'Data fingerprint': environment?.dataFingerprint,
    Nodes: [...machines].map(([kind, { length }]) => `${length} x ${kind}`).join('; '),
    Versions: Object.entries(versions)
      .map((entry) => entry.join(' '))
      .join(', '),
    Images: images.join(', '),
  });
}

export function contextOf(run: Run): Fact[] {
  return [...checksOf(run), ...environmentOf(run)];
}

function memoryOf(quantity: string): string {
  const kibibytes = /^(\d+)Ki$/.exec(quantity)?.[1];
  return kibibytes ? `${formatCount(Number(kibibytes) / 2 ** 20)} GiB` : quantity;
}

export const SETTINGS_TITLE = 'Spark settings that differ between setups';

type Setting = [key: string, bySetup: Record<string, string>];

/** For a format that has no tables. */
export function settingNotes({ environment }: Run): string[] {
  return Object.entries(environment?.settings ?? {}).map(([key, bySetup]) => {
    const values = Object.entries(bySetup).map(([setup, value]) => `${value} in ${setup}`);
    return `${key} is ${values.join(', ')}`;
  });
}

/** A row per setting, and a column per setup. */
export function settingsTable({ environment }: Run): {
  columns: Column<Setting>[];
  rows: Setting[];
} {
  const rows = Object.entries(environment?.settings ?? {});
  const setups = new Set(rows.flatMap(([, bySetup]) => Object.keys(bySetup)));
  const columns: Column<Setting>[] = [
    { title: 'setting', wraps: true, value: ([key]) => key },
    ...[...setups].map((title) => ({
      title,
      wraps: true,
      value: ([, bySetup]: Setting) =>
        Object.hasOwn(bySetup, title) ? bySetup[title] : '(not set)',
    })),
  ];
  return { columns, rows };
}
