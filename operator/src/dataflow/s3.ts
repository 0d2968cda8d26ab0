/** How Hadoop's S3 client reaches the buckets of external sources. */
import { bucketOf } from '../api/check-external.ts';
import { s3Credentials, secretVariable } from '../api/secrets.ts';
import type { ExternalSource } from '../api/source.ts';

/** The runner names the class, which depends on the AWS SDK that its Spark has. */
const CREDENTIAL_CHAIN = '$(AWS_CREDENTIAL_CHAIN)';
const FIXED_CREDENTIALS = 'org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider';

export function s3Conf(externals: ExternalSource[]): Record<string, string> {
  const settings = externals.flatMap((external): [string, string][] => {
    const bucket = bucketOf(external);
    if (!bucket) return [];
    const own = Object.entries(bucketSettings(external)).flatMap(([key, value]) =>
      value === undefined ? [] : [[`bucket.${bucket}.${key}`, value] as [string, string]],
    );
    // Hadoop's own default knows nothing of a service account's token.
    return external.secretRef ? own : [...own, ['aws.credentials.provider', CREDENTIAL_CHAIN]];
  });
  return Object.fromEntries(settings.map(([key, value]) => [`spark.hadoop.fs.s3a.${key}`, value]));
}

function bucketSettings(external: ExternalSource): Record<string, string | undefined> {
  const { endpoint, region } = external;
  // Hadoop looks these up in each process, so a key is in no plan, setting or event log.
  const [id, key] = s3Credentials(external).map((secret) => `\${env.${secretVariable(secret)}}`);
  return {
    endpoint,
    // Other servers seldom have a host name for each bucket, or a region to detect.
    'path.style.access': endpoint && 'true',
    'endpoint.region': region ?? (endpoint && 'us-east-1'),
    'aws.credentials.provider': id && FIXED_CREDENTIALS,
    'access.key': id,
    'secret.key': key,
  };
}
