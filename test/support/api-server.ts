export { type ApiServer, startApiServer } from '../../scripts/cluster/loopback.ts';
export { freePort } from '../../scripts/lib/free-port.ts';
