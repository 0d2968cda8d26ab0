/** Where local mode works: what a cluster is to the operator. */
import { randomUUID } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { RunSpec } from '../api/benchmark-run.ts';
import { bucketOf } from '../api/check-external.ts';
import { pathOfKey } from '../api/code.ts';
import { externalsOf, IN_CATALOG } from '../api/dataset.ts';
import { HDFS_ROOT, SCRATCH_FOLDER } from '../api/layout.ts';
import { PLAN_VERSION, type PlanBase } from '../api/plan.ts';
import { s3Credentials, secretVariable } from '../api/secrets.ts';
import type { ExternalSource } from '../api/source.ts';
import { Redactor } from '../report/secrets.ts';
import { withLock } from '../toolchain/lock.ts';
import { cache } from '../toolchain/paths.js';
import { type LocalSpark, plainSpark, s3Jars, sharingClasses } from '../toolchain/spark.ts';
import { UsageError } from '../util/errors.ts';
import { shortHash, stemOf } from '../util/names.ts';
import type { LocalStudy } from './study.ts';
import { WorkFolder } from './work-folder.ts';

/** What a cluster keeps in ConfigMaps and pods. It lasts until the next command. */
const LOCAL_FOLDER = `${HDFS_ROOT}/local`;

/** The task folder that holds what a study's functions have changed on the local disk. */
export const RUNNER_VIEWS = 'views';

export interface LocalOptions {
  workDir?: string;
  unguarded?: boolean;
}

type SparkFetcher = (version: string | undefined) => Promise<LocalSpark>;

export class LocalRuntime {
  readonly files: WorkFolder;
  readonly spark: LocalSpark;
  readonly externals: ExternalSource[];
  /** Knows the secrets that must stay out of the work folder. */
  readonly redactor: Redactor;
  /** Whether the user's code may run where no barrier holds. */
  readonly unguarded: boolean;
  /** A runner that outlives its command reports to a folder that no later one reads. */
  readonly #reports: string;
  readonly #fetchSpark: SparkFetcher;

  constructor(
    files: WorkFolder,
    spark: LocalSpark,
    externals: ExternalSource[],
    fetchSpark: SparkFetcher,
    { redactor, unguarded }: Pick<LocalRuntime, 'redactor' | 'unguarded'>,
    reports = `${LOCAL_FOLDER}/${randomUUID().slice(0, 8)}`,
  ) {
    this.#reports = reports;
    this.#fetchSpark = fetchSpark;
    this.files = files;
    this.spark = spark;
    this.externals = externals;
    this.redactor = redactor;
    this.unguarded = unguarded;
  }

  get jars(): string[] {
    return this.spark.jars;
  }

  get fileSystem(): string {
    return `file://${this.files.root}`;
  }

  /** The same work folder, under another version of Spark. */
  async on(sparkVersion: string | undefined): Promise<LocalRuntime> {
    const spark = await this.#fetchSpark(sparkVersion);
    const { files, externals } = this;
    return new LocalRuntime(files, spark, externals, this.#fetchSpark, this, this.#reports);
  }

  /** Takes the keys of a ConfigMap, and returns the folder on this machine. */
  async putFiles(contents: Record<string, string | Buffer>): Promise<string> {
    const folder = `${LOCAL_FOLDER}/files-${shortHash(contents)}`;
    await this.files.makeFolder(folder);
    for (const [key, content] of Object.entries(contents)) {
      const file = join(this.files.locate(folder), pathOfKey(key));
      await mkdir(dirname(file), { recursive: true });
      await writeFile(file, content);
    }
    return this.files.locate(folder);
  }

  /** The folder on this machine that keeps a task's plan and logs. */
  async taskFolder(task: string): Promise<string> {
    await this.files.makeFolder(`${this.#reports}/${task}`);
    return this.files.locate(`${this.#reports}/${task}`);
  }

  removeTaskFolder(task: string): Promise<void> {
    return this.files.remove(`${this.#reports}/${task}`);
  }

  async planBase(task: string): Promise<PlanBase & { report: { folder: string } }> {
    return {
      version: PLAN_VERSION,
      report: { folder: await this.taskFolder(task) },
      storage: {
        fileSystem: this.fileSystem,
        webHdfs: '',
        scratch: `${SCRATCH_FOLDER}/${task}`,
      },
    };
  }
}

/** One command at a time has a work folder, since each removes what the other still needs. */
export async function withRuntime<T>(
  { folder, pipeline: { metadata, spec }, run }: LocalStudy & { run?: RunSpec },
  { workDir, unguarded = false }: LocalOptions,
  work: (runtime: LocalRuntime) => Promise<T>,
): Promise<T> {
  const name = `${stemOf(metadata.name)}-${shortHash(resolve(folder))}`;
  const root = resolve(workDir ?? join(cache, 'local', name));
  if (/[*?[\]{}\\,:%#]/.test(root))
    throw new UsageError(
      `Spark cannot work in ${root}, as it gives * ? [ ] { } \\ , : % # a meaning; pass another --work-dir`,
    );
  const externals = externalsOf(spec.datasets).map(withOwnCredentials);
  // Without datasets there are only jobs, which start as they would alone. Their one checker would
  // not repay the minute that a class archive takes to make.
  const fetchSpark: SparkFetcher =
    spec.datasets.length > 0 ? (version) => sparkFor(version, externals) : plainSpark;
  const spark = await fetchSpark(spec.stack.spark.sparkVersion);
  return withLock(`local-${shortHash(root)}`, async () => {
    const files = new WorkFolder(root);
    await files.remove(LOCAL_FOLDER);
    const redactor = new Redactor([run, spec], { env: process.env, workFolder: root });
    const runtime = new LocalRuntime(files, spark, externals, fetchSpark, { redactor, unguarded });
    return work(runtime).finally(() => runtime.removeTaskFolder(RUNNER_VIEWS));
  });
}

async function sparkFor(
  version: string | undefined,
  externals: ExternalSource[],
): Promise<LocalSpark> {
  const spark = await sharingClasses(await plainSpark(version));
  // Only its catalog knows where a table lies.
  if (externals.some((each) => bucketOf(each) ?? each.uri.startsWith(IN_CATALOG)))
    spark.jars.push(...(await s3Jars(version)));
  return spark;
}

/** Where the shell has no variables for a Secret, the user's own AWS credentials stand in. */
function withOwnCredentials(external: ExternalSource): ExternalSource {
  const isGiven = s3Credentials(external).some((secret) => process.env[secretVariable(secret)]);
  return isGiven ? external : { ...external, secretRef: undefined };
}
