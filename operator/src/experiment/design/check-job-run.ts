/** Whether a run asks of its jobs only what a job can do. */
import { COLD, type RunSpec } from '../../api/benchmark-run.ts';
import { type Problem, problemAt } from '../../api/parse.ts';
import { isJob, type Query, submitsOf } from '../../api/query.ts';
import { placeholdersOf } from '../../api/submit.ts';
import { axesOf, PARAMS_PREFIX, pathOfAxis } from './axes.ts';

const OF_QUERIES_ALONE = ['api', 'join', 'cache'];

export function checkJobRun(spec: RunSpec, queries: Query[]): Problem[] {
  const [job, other] = [queries.find(isJob), queries.find((query) => !isJob(query))];
  if (!job) return [];
  if (other) {
    const message = `${job.name} is a job and ${other.name} is not; list one kind in each run`;
    return [problemAt(['spec', 'queries'], message)];
  }
  const counts = (['warmups', 'repetitions'] as const).filter(
    (field) => (spec[field] ?? COLD[field]) !== COLD[field],
  );
  return [
    ...counts.map((field) =>
      problemAt(['spec', field], 'a job runs once in each fork; set forks instead'),
    ),
    ...axesOf(spec.matrix).flatMap(({ name }) => checkAxis(name, queries)),
  ];
}

/** An axis that no job hears of would have its values measured alike. */
function checkAxis(axis: string, queries: Query[]): Problem[] {
  if (OF_QUERIES_ALONE.includes(axis))
    return [problemAt(pathOfAxis(axis), "a job's own code decides that; write variants instead")];
  const isOfData = ['format', 'layout'].includes(axis);
  if (!isOfData && !axis.startsWith(PARAMS_PREFIX)) return [];
  const isUsed = queries
    .flatMap(submitsOf)
    .flatMap(placeholdersOf)
    .some((name) => (isOfData ? name.startsWith('datasets.') : name === axis));
  const wanted = isOfData ? 'datasets.NAME' : axis;
  return isUsed ? [] : [problemAt(pathOfAxis(axis), `no job has {${wanted}} in its args`)];
}
