/** Jobs that delete, move and overwrite real files, and the files that they start from. */
import { createHash } from 'node:crypto';
import { globSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

const SESSION = `
import glob, os, shutil, subprocess, sys
from pyspark.sql import SparkSession, functions as F
old = sys.argv[1] == "old"
builder = SparkSession.builder.config("spark.sql.shuffle.partitions", 1)
`;

/** Each step of the rewrite leaves another state than the old job does. */
export const WRONG_REWRITE = {
  'job.py': `${SESSION}
spark = builder.getOrCreate()
rows = spark.range(0, 3, 1, 1)
shutil.rmtree("out/cleaned")
subprocess.run(["rm", "-r", "out/removed"], check=True)
rows.write.parquet("out/cleaned")
if os.path.exists("out/cleaned/_SUCCESS"):
    total = F.sum("id") if old else F.max("id")
    spark.read.parquet("out/cleaned").agg(total.alias("total")).write.parquet("out/gold")
with open("out/summary.txt", "w") as summary:
    summary.write("total=3" if old else "total=2")
mark = spark.read.json("out/loaded").agg(F.max("id")).first()[0]
rows.where(F.col("id") > mark - (not old)).write.mode("append").json("out/loaded")
today = rows.withColumn("day", F.lit("2026-01-02")).write.partitionBy("day")
today.option("partitionOverwriteMode", "dynamic" if old else "static").json("out/daily", "overwrite")
if not old:
    os.remove("out/model.bin")
`,
  'out/cleaned/part-0.csv': 'real',
  'out/removed/part-0.csv': 'real',
  'out/summary.txt': 'real',
  'out/model.bin': '\0real',
  'out/loaded/part-0.json': '{"id":0}\n{"id":1}\n',
  'out/daily/day=2026-01-01/part-0.json': '{"id":7}\n',
};

/** The rewrite reaches the same state in another way, and both leave working files around. */
export const RIGHT_REWRITE = {
  'job.py': `${SESSION}
import tempfile, time, helper
spark = builder.config("spark.eventLog.dir", os.path.abspath("history")).getOrCreate()
spark.sparkContext.setCheckpointDir("checkpoints")
news = spark.read.csv(glob.glob("inbox/*.csv"), "id long").checkpoint()
if old:
    news.write.mode("append").json("out/loaded")
else:
    spark.read.json("out/loaded").union(news).checkpoint().write.json("out/loaded", "overwrite")
stream = spark.readStream.text("inbox").writeStream.option("checkpointLocation", "progress")
stream.trigger(availableNow=True).format("parquet").start("out/stream").awaitTermination()
shutil.move("inbox/today.csv", "archive")
tempfile.mkstemp()
with open("job.log", "a") as log:
    print(time.time(), file=log)
spark.stop()
`,
  'helper.py': '',
  'inbox/today.csv': '2\n3\n',
  'archive/yesterday.csv': '0\n1\n',
  'history/.keep': '',
  'out/loaded/part-0.json': '{"id":0}\n{"id":1}\n',
};

/** Each path below the folder, with its time and its contents' hash. */
export function stampsOf(folder: string): string[] {
  return globSync('**', { cwd: folder })
    .sort()
    .map((name) => {
      const status = statSync(join(folder, name));
      const content = status.isFile() ? readFileSync(join(folder, name)) : '';
      return `${name} ${status.mtimeMs} ${createHash('md5').update(content).digest('hex')}`;
    });
}
