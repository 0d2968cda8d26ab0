import type { Command } from '../../operator/src/toolchain/run.ts';
import type { Builder } from '../images/image.ts';

/** A development cluster of one node. */
export interface Cluster {
  readonly kubeconfig: string;
  readonly builder: Builder;

  isUp(): Promise<boolean>;
  start(): Promise<void>;
  /** Lets a cluster that this process started outlive it. */
  keep(): Promise<void>;
  /** Does nothing to a cluster that is down. */
  stop(): Promise<void>;

  /** The references of the images that the node can run. */
  images(): Promise<string[]>;
  /** Copies an image from the builder to the node. */
  load(reference: string): Promise<void>;
  unload(references: string[]): Promise<void>;

  /** Wraps a command so that it runs where the API server can be reached. */
  within(command: Command): Command;
}
