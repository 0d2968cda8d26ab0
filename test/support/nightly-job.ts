/** A team's job over two partitioned tables on S3, with a package, a pip dependency and a jar. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { load } from 'js-yaml';
import { capture } from '../../operator/src/toolchain/run.ts';
import { localSpark } from '../../operator/src/toolchain/spark.ts';
import { nightlyJobTools, REQUIREMENT } from '../../scripts/tools/nightly-job.ts';
import { startS3 } from './s3-server.ts';
import { folderWith } from './study-folder.ts';
import { startServer } from './web-server.ts';

const JOB = join(import.meta.dirname, 'nightly-job');
const MAIN = join(import.meta.dirname, '../../operator/src/cli/main.ts');
const FIRST_DAY = '2026-01-02';

const CITIES = [
  { city: 'Zürich', plain: 'zurich', code: '8FVC9G8F+6X' },
  { city: 'ZURICH', plain: 'zurich', code: '8FVC9G8F+6X' },
  { city: 'Łódź', plain: 'lodz', code: '9F3XQF94+2X' },
  { city: 'Nowhere', plain: undefined, code: 'unknown' },
];

function orderOf(number: number) {
  const day = `2026-01-0${1 + (number % 3)}`;
  return {
    customer: number % 100,
    day,
    placed_at: new Date(Date.parse(day) + (number % 86_400) * 1000).toISOString(),
    items: [1, 2, 3].map((quantity) => ({ quantity, cents: (number * quantity) % 997 })),
  };
}

/** The job's answer, worked out without Spark. */
function answerTo(orders: ReturnType<typeof orderOf>[]) {
  const rows = new Map<string, { day: string; city: string; cents: number; last_order: string }>();
  for (const { customer, day, placed_at, items } of orders) {
    const city = CITIES[customer % CITIES.length]!.plain;
    if (!city || day < FIRST_DAY) continue;
    const row = rows.get(day + city) ?? { day, city, cents: 0, last_order: '' };
    for (const { quantity, cents } of items) row.cents += quantity * cents;
    row.last_order = [row.last_order, placed_at.replace('.000', '')].sort()[1]!;
    rows.set(day + city, row);
  }
  return [...rows.values()];
}

async function writeTables(orders: object[]): Promise<string> {
  const customers = Array.from({ length: 100 }, (_, customer) => ({
    customer,
    region: customer < 50 ? 'north' : 'south',
    address: CITIES[customer % CITIES.length],
  }));
  const lines = (rows: object[]) => rows.map((row) => JSON.stringify(row)).join('\n');
  const cwd = folderWith({ 'orders.jsonl': lines(orders), 'customers.jsonl': lines(customers) });
  const { python, env, jars } = await localSpark();
  const PYSPARK_SUBMIT_ARGS = `--jars ${jars[0]} --conf spark.ui.enabled=false pyspark-shell`;
  await capture([python, join(JOB, 'write_tables.py')], {
    cwd,
    env: { ...env, PYSPARK_SUBMIT_ARGS, SPARK_LOCAL_IP: '127.0.0.1' },
  });
  return join(cwd, 'buckets');
}

/** Stands where a team's package index and artifact store would. */
async function servePackages(host: string) {
  const { jar, wheels } = await nightlyJobTools();
  const [wheel = ''] = readdirSync(wheels);
  const { url } = await startServer(({ url: path = '' }, response) => {
    const file = [jar, join(wheels, wheel)].find((each) => path === `/${basename(each)}`);
    if (file) response.end(readFileSync(file));
    else response.setHeader('content-type', 'text/html').end(`<a href="/${wheel}">${wheel}</a>`);
  }, host);
  return {
    pip: [REQUIREMENT],
    jars: [`${url}/${basename(jar)}`],
    env: Object.entries({
      PIP_INDEX_URL: url,
      PIP_TRUSTED_HOST: host,
      // No test may ask a cloud for credentials, even by mistake.
      AWS_EC2_METADATA_DISABLED: 'true',
    }).map(([name, value]) => ({ name, value })),
  };
}

/** The study that `init` writes, edited as docs/jobs.md says. */
export async function nightlyJob(orderCount: number, host = '127.0.0.1') {
  const orders = Array.from({ length: orderCount }, (_, number) => orderOf(number));
  const { endpoint } = await startS3(await writeTables(orders), host);
  const folder = join(folderWith({}), 'nightly');
  await capture(
    [
      process.execPath,
      MAIN,
      'init',
      folder,
      ...['orders', 'customers'].map((name) => `--table=${name}=s3://lake/${name}`),
      ...['old', 'new'].map((name) => `--python=nightly.${name}:main`),
    ],
    { cwd: JOB },
  );
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- it edits whatever the file holds
  const edit = (name: string, change: (spec: any) => unknown) => {
    const resource = load(readFileSync(join(folder, name), 'utf8')) as { spec: object };
    change(resource.spec);
    writeFileSync(join(folder, name), JSON.stringify(resource));
  };
  const spark = await servePackages(host);
  edit('pipeline.yaml', (spec) => {
    for (const { source } of spec.datasets)
      Object.assign(source.external, { endpoint, secretRef: { name: 's3' } });
    spec.datasets[0].source.external.where = `day >= '${FIRST_DAY}'`;
    spec.queries[0].partitionBy = ['day'];
    spec.stack = { spark };
  });
  edit('benchmark.yaml', (spec) => (spec.verify = { ignoreColumns: ['loaded_at'] }));
  return { folder, edit, answer: answerTo(orders) };
}
