import type { Plan, PlanBase, RunnerPlan } from './plan.ts';

/** A plan without the parts that differ from attempt to attempt. */
export type Instructions<P = Plan> = P extends Plan ? Omit<P, keyof PlanBase> : never;

/** Whether the plan is for the Python runner, as opposed to `stages/`. */
export function needsRunner(instructions: Instructions): instructions is Instructions<RunnerPlan> {
  return ['pin', 'generate'].includes(instructions.stage) || 'spark' in instructions;
}
