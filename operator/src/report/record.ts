/** A run as `bench -o json` saves it. Every format of report is made from this alone. */
import { z } from 'zod';
import {
  AGAINST,
  COMMIT,
  type RunSpec,
  type RunStatus,
  runStatusSchema,
} from '../api/benchmark-run.ts';
import { count } from '../api/fields.ts';
import { migratedGateSchema } from '../api/gate-status.ts';
import { migrateRun } from '../api/migration.ts';
import type { PipelineSpec } from '../api/pipeline.ts';
import { operatorSchema } from '../api/profile.ts';
import type { ForkResult } from '../api/report.ts';
import { phaseSchema } from '../api/status.ts';
import { Redactor } from './secrets.ts';

const sampleSchema = z.object({
  cell: z.string().describe("The cell's ID."),
  setup: z.string().describe("The fork's setup."),
  round: count.describe("The fork's round, from 1."),
  warmups: z.array(z.number().positive()).describe('Seconds of each warm-up, in order.'),
  trials: z.array(z.number().positive()).describe('Seconds of each timed trial, in order.'),
  recordsRead: z.array(count).optional().describe('Of each trial, warm-ups first.'),
  operators: z.array(operatorSchema).optional().describe("One trial's plan, in the first round."),
});

/** Only shown, so a spec of another version of Stagewatch is as good as one of ours. */
const anySpec = z.record(z.string(), z.unknown()).optional();

export const runRecordSchema = runStatusSchema
  .omit({ observedGeneration: true, conditions: true, pinned: true })
  .extend({
    phase: phaseSchema.describe('How far the run came.'),
    run: z.string().optional().describe("The BenchmarkRun's name. Absent with --local."),
    commit: z.string().optional().describe('The git commit that it measured.'),
    against: z.string().optional().describe('The git ref or folder that was the reference.'),
    baseline: z.string().optional().describe('What `report --baseline` held it against.'),
    spec: anySpec.describe("The BenchmarkRun's spec."),
    pipelineSpec: anySpec.describe('The spec of the Pipeline that it measured.'),
    commands: z
      .record(z.string(), z.string())
      .optional()
      .describe('The lines of `compare`, by name.'),
    gate: migratedGateSchema.partial({ outcome: true }).optional(),
    samples: z.array(sampleSchema).optional().describe('The trials, per cell and fork.'),
  })
  .transform((record) => migrateRun(record, record.spec));

export type RunRecord = z.infer<typeof runRecordSchema>;
export type Sample = z.infer<typeof sampleSchema>;

/** What a record has beyond the run's status. */
export interface Provenance {
  run?: string;
  commit?: string;
  against?: string;
  spec?: Partial<RunSpec> | Record<string, unknown>;
  pipelineSpec?: PipelineSpec;
  samples?: Sample[];
  /** Of a local run. Messages name files in it, so its path is never scrubbed. */
  workFolder?: string;
}

/** What a BenchmarkRun's metadata adds to its record. */
export function provenanceOf(metadata: {
  name: string;
  annotations?: Record<string, string>;
}): Provenance {
  const { name, annotations = {} } = metadata;
  return { run: name, commit: annotations[COMMIT], against: annotations[AGAINST] };
}

export function recordOf(status: RunStatus, provenance: Provenance = {}): RunRecord {
  const { run, commit, against, spec, pipelineSpec, samples, workFolder } = provenance;
  const migrated = migrateRun(status, spec);
  const { observedGeneration, conditions, pinned, phase = 'Pending', ...findings } = migrated;
  const redactor = new Redactor([spec, pipelineSpec], { workFolder });
  const present = Object.entries<unknown>(findings).filter(([, is]) => is !== undefined);
  return {
    phase,
    run,
    commit,
    against,
    datasets: {},
    cells: [],
    comparisons: [],
    warnings: [],
    ...redactor.scrubFindings(Object.fromEntries(present)),
    spec: redactor.specs[0],
    pipelineSpec: redactor.specs[1],
    samples: redactor.scrubFindings(samples),
  };
}

export function samplesOf(
  { setup, round }: { setup: string; round: number },
  { cells }: ForkResult,
): Sample[] {
  return cells.map(({ id, warmups, trials, recordsRead, operators }) => ({
    cell: id,
    setup,
    round,
    warmups,
    trials,
    recordsRead,
    operators: round === 1 ? operators : undefined,
  }));
}

/** The name of the run, or else of its study. */
export function nameOf({ run, pipeline, spec }: RunRecord): string | undefined {
  const reference = z.object({ name: z.string() }).safeParse(spec?.pipelineRef).data;
  return run ?? pipeline ?? reference?.name;
}

export function isOver({ phase }: Pick<RunStatus, 'phase'>): boolean {
  return phase === 'Succeeded' || phase === 'Failed';
}
