/** A whole run, by the product's own decisions and statistics, on times that come from traces. */
import { runSpecSchema } from '../../operator/src/api/benchmark-run.ts';
import { pipelineSpecSchema } from '../../operator/src/api/pipeline.ts';
import { planFork } from '../../operator/src/experiment/design/fork-plan.ts';
import type { Cell } from '../../operator/src/experiment/design/cell.ts';
import { expand } from '../../operator/src/experiment/design/matrix.ts';
import {
  conclude,
  type Conclusion,
  describeForks,
} from '../../operator/src/experiment/findings.ts';
import type { RecordedFork } from '../../operator/src/experiment/forks.ts';
import { nextFork } from '../../operator/src/experiment/next-fork.ts';
import { sum } from '../../operator/src/util/sum.ts';
import { replayFork } from './fork.ts';
import { application, type Random, seeded, type Traces } from './traces.ts';

/** Of a local application on two cores. */
const START_SECONDS = 12;

export interface Scenario {
  /** Of one query. Cell `i` is its variant `i`, or with `setups` has `i + 1` workers. */
  cells?: number;
  setups?: boolean;
  /** Values of a second axis, no more than `cells`, which multiply the cells. */
  settings?: number;
  /** The true time of the second cell, over that of the others. */
  ratio?: number;
  /** What one fork does to all of one cell's trials, as a factor. Pairing cannot cancel it. */
  ofFork?: (random: Random) => number;
  /** Likewise for one trial. */
  ofTrial?: (random: Random) => number;
  /** Fields of the run's spec. */
  spec?: object;
}

export interface Replayed extends Conclusion {
  finished: RecordedFork[];
  seconds: number;
}

function designOf({ cells = 2, setups, settings, spec: fields }: Scenario, seed: string) {
  const numbers = Array.from({ length: cells }, (_, index) => index + 1);
  const names = numbers.map((number) => `v${number}`);
  const pipeline = pipelineSpecSchema.parse({
    datasets: [{ name: 'd', source: { external: { uri: 's3a://lake/d', format: 'parquet' } } }],
    queries: [
      {
        name: 'q',
        sql: 'SELECT 1',
        variants: Object.fromEntries(names.map((name) => [name, { sql: 'SELECT 1' }])),
      },
    ],
  });
  const matrix = {
    ...(setups ? { workers: numbers } : { variant: names }),
    ...(settings && { conf: { k: numbers.slice(0, settings) } }),
  };
  const spec = runSpecSchema.parse({ pipelineRef: { name: 'p' }, matrix, ...fields });
  const data = { code: {}, tables: [], dataFingerprint: '', preparation: {} };
  const snapshot = { version: 1 as const, pipeline, ...data, seed };
  return { spec, snapshot, experiment: expand(spec, pipeline, {}) };
}

export function replay(traces: Traces, scenario: Scenario, seed: string): Replayed {
  const { ratio = 1, ofFork = () => 1, ofTrial = () => 1 } = scenario;
  const design = designOf(scenario, seed);
  const random = seeded(seed);
  const truth = (cell: Cell) => (cell === design.experiment.cells[1] ? ratio : 1);
  const finished: RecordedFork[] = [];
  let next = nextFork(design, finished);
  for (; !next.stopped; next = nextFork(design, finished)) {
    const { setup, round, cells: own } = next.slot;
    const factors = new Map(own.map((cell) => [cell.id, truth(cell) * ofFork(random)]));
    const time = application(traces, random);
    const cells = replayFork(
      planFork(design, next, finished, { run: '', code: {} }),
      (id) => time() * (factors.get(id) ?? NaN) * ofTrial(random),
    );
    const seconds =
      START_SECONDS + sum(cells.flatMap(({ warmups, trials }) => [...warmups, ...trials]));
    const result = {
      version: 1 as const,
      applicationId: '',
      versions: {},
      verifySeconds: 0,
      cells,
    };
    finished.push({
      setup: setup.name,
      round,
      result,
      outcome: { version: 1, seconds },
      report: '',
      attempts: 1,
    });
  }
  const findings = { ...design, finished, next, nodes: [] };
  const conclusion = conclude(findings, describeForks(findings));
  return { ...conclusion, finished, seconds: sum(finished.map(({ outcome }) => outcome.seconds)) };
}
