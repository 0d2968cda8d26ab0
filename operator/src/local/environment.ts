/** The variables of a runner on this machine, in place of those of a driver's pod. */
import { delimiter } from 'node:path';
import { s3Credentials, SECRET_PREFIX, secretVariable } from '../api/secrets.ts';
import type { SparkSpec } from '../api/stack.ts';
import { pipInstall } from '../dataflow/pip.ts';
import { cached } from '../toolchain/cached.js';
import { capture } from '../toolchain/run.ts';
import { messageOf, UsageError } from '../util/errors.ts';
import type { LocalRuntime } from './runtime.ts';

export async function runnerEnvironment(
  runtime: LocalRuntime,
  { env = [], pip = [] }: SparkSpec,
): Promise<NodeJS.ProcessEnv> {
  const forSpark = runtime.externals.flatMap(s3Credentials).map(secretVariable);
  const inherited = Object.entries({ ...process.env, ...runtime.spark.env }).filter(
    ([name]) => !name.startsWith(SECRET_PREFIX) || forSpark.includes(name),
  );
  const own = Object.fromEntries(env.map(({ name, value }) => [name, value]));
  const packages = pip.length > 0 && (await installed(runtime.spark.python, pip, own));
  return {
    ...Object.fromEntries(inherited),
    ...own,
    PYTHONPATH: [runtime.spark.env.PYTHONPATH, packages, own.PYTHONPATH]
      .filter(Boolean)
      .join(delimiter),
    SPARK_LOCAL_IP: '127.0.0.1',
  };
}

/** Each list of requirements has a folder of its own, so that setups can differ in them. */
export function installed(
  python: string,
  requirements: string[],
  env: NodeJS.ProcessEnv,
): Promise<string> {
  const description = `${requirements.join(', ')} with pip`;
  return cached(
    { name: 'packages', description, inputs: [python, ...requirements] },
    async (draft) => {
      await capture(pipInstall(python, draft, requirements), { env }).catch((error: unknown) => {
        const complaint =
          messageOf(error)
            .match(/^ERROR: .*/gm)
            ?.at(-1) ?? messageOf(error);
        throw new UsageError(`pip: cannot install ${requirements.join(', ')}: ${complaint}`);
      });
    },
  );
}
