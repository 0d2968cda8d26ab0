/** What the timings were taken on, and what else a reader must know to trust them. */
import { sum } from '../util/sum.ts';
import { type TableColumn, facts, type Item, type Section, table } from './blocks.ts';
import { counted, formatBytes, formatCount } from '../util/numbers.ts';
import type { RunRecord } from './record.ts';

type Run = Omit<RunRecord, 'phase'>;

/** What was compared, and what the answer check left out. */
export function checkItemsOf({ ignoredColumns = [], baseline, commands = {} }: Run): Item[] {
  return facts({
    ...Object.fromEntries(
      Object.entries(commands).map(([name, line]) => [`Command of ${name}`, line]),
    ),
    'Left out of the answer check': ignoredColumns.join(', '),
    Baseline: baseline,
  });
}

export function environmentOf({ environment, commit, datasets = {} }: Run): Item[] {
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

function memoryOf(quantity: string): string {
  const kibibytes = /^(\d+)Ki$/.exec(quantity)?.[1];
  return kibibytes ? `${formatCount(Number(kibibytes) / 2 ** 20)} GiB` : quantity;
}

type Setting = [key: string, bySetup: Record<string, string>];

/** For a format that has no tables. */
export function settingNotes({ environment }: Run): string[] {
  return Object.entries(environment?.settings ?? {}).map(([key, bySetup]) => {
    const values = Object.entries(bySetup).map(([setup, value]) => `${value} in ${setup}`);
    return `${key} is ${values.join(', ')}`;
  });
}

/** A row per setting, and a column per setup. */
export function settingsSection({ environment }: Run): Section {
  const rows = Object.entries(environment?.settings ?? {});
  const setups = new Set(rows.flatMap(([, bySetup]) => Object.keys(bySetup)));
  const columns: TableColumn<Setting>[] = [
    { title: 'setting', wraps: true, value: ([key]) => key },
    ...[...setups].map((title) => ({
      title,
      wraps: true,
      value: ([, bySetup]: Setting) =>
        Object.hasOwn(bySetup, title) ? bySetup[title] : '(not set)',
    })),
  ];
  const title = 'Spark settings that differ between setups';
  return { title, blocks: table(columns, rows) };
}
