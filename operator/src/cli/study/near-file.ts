import { readdirSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { didYouMean } from '../../api/suggest.ts';

/** Suggests a neighbour of a file that is not there. */
export function nearFile(folder: string, path: string): string {
  try {
    const name = basename(path);
    const neighbours = readdirSync(resolve(folder, dirname(path)));
    // An empty folder is there, and still matches no file.
    return neighbours.includes(name) ? '' : didYouMean(name, neighbours);
  } catch {
    return '';
  }
}
