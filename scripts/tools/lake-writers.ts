import { virtualEnvironment } from '../../operator/src/toolchain/python.ts';

/** A Python that writes tables with no part of Spark. */
export function lakeWriters(): Promise<string> {
  return virtualEnvironment('lake-writers', [
    'pyarrow==27.0.0',
    'deltalake==1.7.0',
    'pyiceberg[sql-sqlite]==0.12.0',
  ]);
}
