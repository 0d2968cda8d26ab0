/** Jobs as people write them, with their paths in the code. */
import { join } from 'node:path';
import { folderWith } from './study-folder.ts';

export const SALES = 'id,region,price\n1,north,0.1\n2,north,0.2\n3,south,7.5\n4,north,0.3\n';

/** It sets the file systems' classes itself, and clears its output through a Configuration of its own. */
export function revenueJob(root: string, total = 'sum'): string {
  return `
from pyspark.sql import SparkSession, functions as F
spark = (SparkSession.builder
    .config("spark.hadoop.fs.file.impl", "org.apache.hadoop.fs.LocalFileSystem")
    .config("spark.hadoop.fs.hdfs.impl", "org.apache.hadoop.hdfs.DistributedFileSystem")
    .config("spark.hadoop.fs.s3a.impl", "org.apache.hadoop.fs.s3a.S3AFileSystem")
    .getOrCreate())
hadoop = spark._jvm.org.apache.hadoop
output = hadoop.fs.Path("${root}/revenue")
output.getFileSystem(hadoop.conf.Configuration(spark._jsc.hadoopConfiguration())).delete(output, True)
sales = spark.read.csv("${root}/sales.csv", "id int, region string, price double", header=True)
totals = sales.groupBy("region").agg(F.${total}("price").alias("total"))
totals.write.mode("overwrite").partitionBy("region").parquet("${root}/revenue")
spark.stop()
`;
}

export function compareArguments(lines: string[], ...flags: string[]): string[] {
  const work = join(folderWith({}), 'work');
  return ['compare', ...lines, '--forks=1', `--work-dir=${work}`, ...flags];
}

export const WRONG_REVENUE = /variant=a:\n +\[0\.6\d*, "north"\].*variant=b:\n +\[0\.3, "north"\]/s;
