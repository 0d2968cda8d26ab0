/** The seam between measuring a job and the place where it runs. */
import type { Conf, Job } from '../../api/job.ts';
import type { SubmitPlan } from '../../api/submit-plan.ts';
import type { Cell } from '../design/cell.ts';

/** A job as one place starts it, before the guard and the event log are added. */
export interface Launch
  extends
    Pick<Job, 'program' | 'options' | 'application'>,
    Pick<SubmitPlan, 'folder' | 'scratch' | 'mayUseYarn'> {
  /** Variables to set over the runner's own. Those that are undefined are removed. */
  env: Record<string, string | undefined>;
  /** The settings that make the setup what it is. A job that overrides one is not measured. */
  setupConf: Conf;
  /** The guard's jar, as the driver and the executors find it. */
  guard: { driver: string; executor: string };
}

export type Launcher = (job: Job, cell: Cell) => Launch;

/** What keeps one trial's processes from the real files of the local disk. */
export interface Confinement extends Pick<SubmitPlan, 'overlay'> {
  /** These go before the job's own. */
  words: string[];
  env?: Record<string, string>;
}

/** `writes` are the job's declared outputs, and `allow` the servers that it may reach. */
export type Sandbox = (launch: Launch, given: { writes: string[]; allow: string[] }) => Confinement;

/** A pod needs none, since its disk goes with it. */
export const NO_SANDBOX: Sandbox = () => ({ words: [] });
