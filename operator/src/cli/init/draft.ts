/** A study as `init` has worked it out, before it is written. */
import type { Code } from '../../api/code.ts';
import type { CsvOptions } from '../../api/dataset.ts';
import type { ColumnSelector } from './columns.ts';
import type { DraftFunction } from './functions.ts';
import type { DraftTable } from './tables.ts';
import type { Typing } from './types.ts';

export interface Survey {
  csv: CsvOptions;
  /** Where the files are read line by line, and not as CSV. */
  text?: { encoding?: string };
  columns: (ColumnSelector & Typing)[];
  rows: number;
  malformed: number;
  warnings: string[];
}

export interface DraftDataset extends Survey {
  name: string;
  /** The file, folder or glob as the user gave it, and as seen from the study. */
  origin: string;
  file: string;
}

export interface Draft {
  name: string;
  datasets: DraftDataset[];
  tables: DraftTable[];
  scripts: Script[];
  /** Each script is a query of its own, and not a version of one. */
  isSuite?: boolean;
  /** Lines that open the Pipeline's spec. */
  preamble?: string[];
  /** Whether it stands for a job, which writes its rows and starts cold. */
  isJob?: boolean;
  functions: DraftFunction[];
  /** What the functions need. */
  code: Code;
}

export interface Script {
  name: string;
  /** As the user gave it. */
  path: string;
  text: string;
  /** Its path from the study, if that gets no copy. */
  link?: string;
}
