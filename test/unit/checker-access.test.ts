import { expect, test } from 'vitest';
import { parseCommandLine } from '../../operator/src/cli/compare/command-line.ts';
import { checkerAccess } from '../../operator/src/local/checker-access.ts';

const jobsOf = (...starts: string[]) =>
  starts.map((start) => parseCommandLine(`${start} job.py`, 'a line'));

test("the checker gets the lines' user and S3 server, but no class that only a job has", () => {
  const s3 = ['bucket.lake.endpoint=http://minio', 'aws.credentials.provider=com.shop.Keys'];
  const options = s3.map((setting) => `--conf spark.hadoop.fs.s3a.${setting}`).join(' ');
  const jobs = jobsOf(
    `HADOOP_USER_NAME='night shift' spark-submit --proxy-user etl ${options}`,
    `HADOOP_USER_NAME='night shift' HADOOP_PROXY_USER=etl spark-submit`,
  );
  expect(checkerAccess(jobs, true)).toEqual({
    'spark.hadoop.fs.s3a.bucket.lake.endpoint': 'http://minio',
    'spark.driver.extraJavaOptions': '"-DHADOOP_USER_NAME=night shift" "-DHADOOP_PROXY_USER=etl"',
  });
});

test('lines of different users are refused only where scratch has an owner', () => {
  const jobs = jobsOf('spark-submit --proxy-user etl', 'spark-submit');
  expect(() => checkerAccess(jobs, true)).toThrow('give them the same --proxy-user');
  expect(checkerAccess(jobs, false)).toEqual({});
});
