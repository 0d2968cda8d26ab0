import type { TestProject } from 'vitest/node';
import { startServers } from '../../../scripts/servers/start.ts';

export default async function setup(project: TestProject) {
  const { redis, webHdfs, nifi, stop } = await startServers();
  project.provide('redis', redis);
  project.provide('webHdfs', webHdfs);
  project.provide('nifi', nifi);
  return stop;
}
