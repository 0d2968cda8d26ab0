import { codeFolder, codeSnapshot } from '../jobs/code-snapshot.ts';
import { driverPod, stagePod } from '../jobs/job-pod.ts';
import type { Instructions, Work } from '../jobs/launch.ts';
import { addressesOf, type Site } from '../stack/site.ts';
import { sourceMounts } from '../stack/sources.ts';
import { hadoopConf, sparkApplication } from '../stack/spark-application.ts';
import { toSeconds } from '../util/units.ts';
import type { Inputs } from './inputs.ts';
import type { Venue } from './plans.ts';

export function clusterVenue(site: Site, { spec, code }: Inputs): Venue {
  const { nifi, redis } = addressesOf(site);
  const startTimeoutSeconds = toSeconds(spec.timeouts.start);
  return {
    codeFolder: codeFolder(codeSnapshot(site.owner, code).metadata.name),
    nifi,
    redis,
    hadoopConf: hadoopConf(site),
    spark: (stage) =>
      sparkApplication(site, {
        name: `${site.stem} ${stage}`,
        cluster: site.stem,
        startTimeoutSeconds,
      }),
  };
}

export function stageWork(site: Site, { spec, code }: Inputs, instructions: Instructions): Work {
  const { stage } = instructions;
  const readsSources = stage === 'probe' || stage === 'ingest';
  const pod = ['generate', 'preprocess', 'query'].includes(stage)
    ? driverPod(site, stage, [codeSnapshot(site.owner, code).metadata.name])
    : stagePod(site, stage, readsSources ? sourceMounts(spec.datasets) : []);
  return { instructions, pod, deadlineSeconds: toSeconds(spec.timeouts.stage) };
}
