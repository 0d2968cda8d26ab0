/** `doctor`: whether this machine or a cluster can run a study, and what to do if not. */
import { join } from 'node:path';
import { expand } from '../../experiment/design/matrix.ts';
import { paragraph, type Style } from '../../report/blocks.ts';
import { renderPage } from '../../report/page.ts';
import { UsageError } from '../../util/errors.ts';
import type { Check } from '../doctor/check.ts';
import { checkCluster } from '../doctor/cluster.ts';
import { checkMachine } from '../doctor/machine.ts';
import { EXIT } from '../errors.ts';
import { type ClusterOptions, connect } from '../remote/connection.ts';
import { checkStudyFolder, codesOf } from '../study/benchmark.ts';
import type { Outcome } from '../terminal.ts';

export type DoctorOptions = ClusterOptions & { local?: boolean };

const STYLES: Record<Check['state'], Style | undefined> = {
  ok: undefined,
  problem: 'red',
  unknown: 'yellow',
};

export async function doctor(folder: string | undefined, options: DoctorOptions): Promise<Outcome> {
  const study = folder === undefined ? undefined : await planned(folder);
  const checks = options.local
    ? await checkMachine()
    : await checkCluster(connect(options, study?.namespace), study);
  const isSound = checks.every(({ state }) => state !== 'problem');
  const place = options.local ? 'This machine' : 'This cluster';
  const section = {
    title: `${place} ${isSound ? 'shows no problem' : 'cannot run a study yet'}`,
    blocks: checks.flatMap(({ name, state, message }) =>
      paragraph(`${state}: ${name}: ${message}`, STYLES[state]),
    ),
  };
  return {
    exitCode: isSound ? EXIT.done : EXIT.failed,
    json: { phase: isSound ? 'Succeeded' : 'Failed', checks },
    text: (style) => renderPage([section], style),
  };
}

async function planned(folder: string) {
  const {
    checked: study,
    runs: [run],
    problems,
  } = await checkStudyFolder(folder, [join(folder, 'benchmark.yaml')], {});
  if (!study || !run || problems.length > 0) throw new UsageError(...problems);
  const { spec: pipeline, metadata } = study.pipeline;
  const experiment = expand(run.spec, pipeline, codesOf({ study, run, codeMaps: {} }));
  return { experiment, pipeline, namespace: metadata.namespace };
}
