/** What Spark needs in order to read Delta and Iceberg tables. */
import { IN_CATALOG } from '../api/dataset.ts';
import type { ExternalSource } from '../api/source.ts';

interface TableFormat {
  /** The runner names the build that fits its Spark. */
  package: string;
  extension: string;
  conf: Record<string, string>;
}

const TABLE_FORMATS: Record<string, TableFormat> = {
  delta: {
    package: '$(DELTA_PACKAGE)',
    extension: 'io.delta.sql.DeltaSparkSessionExtension',
    conf: { 'spark.sql.catalog.spark_catalog': 'org.apache.spark.sql.delta.catalog.DeltaCatalog' },
  },
  iceberg: {
    package: '$(ICEBERG_PACKAGE)',
    extension: 'org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions',
    // Its metadata names each file as the writer did, which may be s3://.
    conf: { 'spark.hadoop.fs.s3.impl': 'org.apache.hadoop.fs.s3a.S3AFileSystem' },
  },
};

/** A user who sets a format's extension has brought its jar too. */
export function formatsToBring(
  externals: ExternalSource[],
  conf: Record<string, string>,
): TableFormat[] {
  return Object.entries(TABLE_FORMATS)
    .filter(([name]) => externals.some((external) => formatOf(external, conf) === name))
    .map(([, format]) => format)
    .filter(({ extension }) => !conf['spark.sql.extensions']?.includes(extension));
}

/** Iceberg has catalogs of its own, and Delta keeps its tables in Spark's. */
function formatOf(
  { uri, format }: ExternalSource,
  conf: Record<string, string>,
): string | undefined {
  if (!uri.startsWith(IN_CATALOG)) return format;
  const [first = ''] = uri.slice(IN_CATALOG.length).split('.');
  const catalog = conf[`spark.sql.catalog.${first}`] ?? conf['spark.sql.catalog.spark_catalog'];
  return catalog?.includes('iceberg') ? 'iceberg' : 'delta';
}
