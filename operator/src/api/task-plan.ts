import type { ForkPlan } from './fork-plan.ts';
import type {
  ExportPlan,
  FetchPlan,
  GeneratePlan,
  IngestPlan,
  PinPlan,
  PlanBase,
  PreprocessPlan,
  ProbePlan,
  QueryPlan,
  SparkIngestPlan,
  SweepPlan,
} from './plan.ts';
import type { SubmitPlan } from './submit-plan.ts';

export type NodePlan = ProbePlan | FetchPlan | IngestPlan | ExportPlan | SweepPlan;
export type RunnerPlan =
  PinPlan | GeneratePlan | SparkIngestPlan | PreprocessPlan | QueryPlan | ForkPlan | SubmitPlan;
export type Plan = NodePlan | RunnerPlan;

/** A plan without the parts that differ from attempt to attempt. */
export type TaskPlan<P = Plan> = P extends Plan ? Omit<P, keyof PlanBase> : never;

/** Whether the plan is for the Python runner, as opposed to `stages/`. */
export function needsRunner(plan: TaskPlan): plan is TaskPlan<RunnerPlan> {
  return ['pin', 'generate'].includes(plan.stage) || 'spark' in plan;
}
