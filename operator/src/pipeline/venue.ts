import { namesOf } from '../api/check-pipeline.ts';
import type { PipelineSpec } from '../api/pipeline.ts';
import { credentialsOf, NIFI_TOKEN, REDIS_PASSWORD, secretsOf } from '../api/secrets.ts';
import { codeFolder, codeSnapshot } from '../jobs/code-snapshot.ts';
import { driverPod, READER_JAR, type SourceAccess, stagePod } from '../jobs/job-pod.ts';
import { type Instructions, needsRunner, type Work } from '../jobs/launch.ts';
import { credentialEnv } from '../stack/credentials.ts';
import { addressesOf, type Site } from '../stack/site.ts';
import { secretEnv, sourceMounts } from '../stack/sources.ts';
import { applicationConf, forStage, sparkApplication } from '../stack/spark-application.ts';
import { toSeconds } from '../util/units.ts';
import type { Inputs } from './inputs.ts';
import type { Venue } from './plans.ts';
import { readByNifi } from './reading.ts';

export function clusterVenue(site: Site, { spec, code }: Inputs): Venue {
  const { nifi, redis } = addressesOf(site);
  const startTimeoutSeconds = toSeconds(spec.timeouts.start);
  return {
    codeFolder: codeFolder(codeSnapshot(site.owner, code).metadata.name),
    nifi,
    redis,
    clientConf: applicationConf(site),
    spark: (stage) =>
      forStage(
        sparkApplication(site, {
          name: `${site.stem} ${stage}`,
          cluster: site.stem,
          startTimeoutSeconds,
          jars: stage === 'ingest' ? [READER_JAR] : [],
        }),
      ),
  };
}

export function stageWork(site: Site, { spec, code }: Inputs, instructions: Instructions): Work {
  const { stage } = instructions;
  const pod = needsRunner(instructions)
    ? driverPod(site, stage, [codeSnapshot(site.owner, code)])
    : stagePod(site, stage, accessOf(site, spec, instructions));
  return { instructions, pod, deadlineSeconds: toSeconds(spec.timeouts.stage) };
}

/** A pod gets only the sources and Secrets that its stage uses. */
function accessOf(site: Site, spec: PipelineSpec, instructions: Instructions): SourceAccess {
  const redis = credentialEnv(site, REDIS_PASSWORD, 'redis');
  switch (instructions.stage) {
    case 'probe': {
      const credentials = spec.datasets.flatMap(({ source }) => credentialsOf(source));
      return { mounts: sourceMounts(spec.datasets), env: [...secretEnv(credentials), redis] };
    }
    case 'fetch': {
      const names = namesOf(instructions.datasets);
      const datasets = spec.datasets.filter(({ name }) => names.includes(name));
      return { mounts: sourceMounts(datasets), env: secretEnv(datasets.flatMap(secretsOf)) };
    }
    case 'ingest':
      return {
        mounts: sourceMounts(readByNifi(spec)),
        env: [credentialEnv(site, NIFI_TOKEN, 'nifi')],
      };
    case 'export':
      return { mounts: [], env: [redis] };
    default:
      return { mounts: [] };
  }
}
