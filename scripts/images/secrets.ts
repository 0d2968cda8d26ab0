import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** Flags that lend a build this machine's trust and client settings; see with-registries.sh. */
export function secretFlags(): string[] {
  const { env } = process;
  const home = homedir();
  const candidates = {
    'ca-bundle': [env.SSL_CERT_FILE, '/etc/ssl/certs/ca-certificates.crt'],
    'maven-settings': [join(home, '.m2/settings.xml')],
    'pip-config': [env.PIP_CONFIG_FILE, join(home, '.config/pip/pip.conf'), '/etc/pip.conf'],
    npmrc: [env.npm_config_userconfig, join(home, '.npmrc')],
  };
  return Object.entries(candidates).flatMap(([id, paths]) => {
    const path = paths.find((candidate) => candidate !== undefined && existsSync(candidate));
    return path ? [`--secret=id=${id},src=${path}`] : [];
  });
}
