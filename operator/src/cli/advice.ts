const UNREACHABLE =
  /\b(ECONNREFUSED|ECONNRESET|ENOTFOUND|EAI_AGAIN|ETIMEDOUT|E(HOST|NET)UNREACH)\b/;

const BY_STATUS = new Map<unknown, string>([
  [401, 'The cluster did not accept your credentials. Log in again, or pass another --context.'],
  [403, 'Ask an administrator for that right, or pass another namespace with -n.'],
]);

/** What to do about an error that the Kubernetes API, or the way to it, has raised. */
export function adviceOn(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  const { status, code } = error as { status?: number; code?: string };
  if (UNREACHABLE.test(code ?? error.message))
    return 'The cluster does not answer. Check it with `kubectl cluster-info`, or pass another --context.';
  if (status === 404 && error.message.startsWith('namespaces'))
    return 'Make it with `kubectl create namespace`, or pass another with -n.';
  return BY_STATUS.get(status);
}
