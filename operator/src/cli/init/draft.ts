/** A study as `init` has worked it out, before it is written. */
import type { Code } from '../../api/code.ts';
import type { DraftFunction } from './functions.ts';
import type { Survey } from './survey.ts';
import type { DraftTable } from './tables.ts';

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
  functions: DraftFunction[];
  /** What the functions need. */
  code: Code;
}

export interface Script {
  name: string;
  /** As the user gave it. */
  path: string;
  text: string;
}
