/** Counts writes on the API server's side, in its audit log. Refused ones count too. */
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

export interface Writes {
  leases: number;
  others: number;
}

interface Entry {
  user: { username: string };
  objectRef?: { resource: string };
}

/** Returns the API server's flags. */
export async function auditInto(folder: string): Promise<string[]> {
  const policy = join(folder, 'audit-policy.json');
  const verbs = ['create', 'update', 'patch', 'delete', 'deletecollection'];
  await writeFile(
    policy,
    JSON.stringify({
      apiVersion: 'audit.k8s.io/v1',
      kind: 'Policy',
      omitStages: ['RequestReceived'],
      rules: [{ level: 'Metadata', userGroups: ['system:serviceaccounts'], verbs }],
    }),
  );
  return [`--audit-policy-file=${policy}`, `--audit-log-path=${join(folder, 'audit.log')}`];
}

/** What the operator of a namespace writes during `work`. */
export async function writesDuring(
  folder: string,
  namespace: string,
  work: () => Promise<unknown>,
): Promise<Writes> {
  // The last piece is empty, or a line that is still being written.
  const read = async () =>
    (await readFile(join(folder, 'audit.log'), 'utf8')).split('\n').slice(0, -1);
  const earlier = (await read()).length;
  await work();
  const entries = (await read())
    .slice(earlier)
    .map((line) => JSON.parse(line) as Entry)
    .filter(({ user }) => user.username.startsWith(`system:serviceaccount:${namespace}:`));
  const leases = entries.filter(({ objectRef }) => objectRef?.resource === 'leases').length;
  return { leases, others: entries.length - leases };
}
