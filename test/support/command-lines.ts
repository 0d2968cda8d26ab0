/** Records what a trial's spark-submit is really given, in place of running it. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** By mode. A change here is a change to what users' jobs get. */
export const RECORDED = JSON.parse(
  readFileSync(join(import.meta.dirname, 'command-lines.json'), 'utf8'),
);

/**
 * Bash reads the file that BASH_ENV names before any script, and spark-submit is one. The checker's
 * own spark-submit has no guard, so it runs as usual.
 */
export const RECORDER = `
if [[ $JAVA_TOOL_OPTIONS == *-javaagent:* ]]; then
  unset BASH_ENV
  python3 -c 'import json, os, sys
print("RECORDED", json.dumps({"words": sys.argv[1:], "env": dict(os.environ), "folder": os.getcwd()}))
' "$0" "$@" >> "\${RECORD_FILE:-/dev/stdout}"
  exit 0
fi
`;

/** SPARK_SUBMIT_OPTS is left out, since it names this machine's trust store. */
const OF_SPARK =
  /^(TZ|TMPDIR|_?JAVA_\w+|(PY)?SPARK_(?!SUBMIT_OPTS)\w+|PYTHONPATH|(HADOOP|YARN)_CONF_DIR)$/;

/** Whatever differs from machine to machine and from trial to trial. */
const CHANGING: [RegExp, string][] = [
  [/stagewatch-[\da-f]{12}/g, 'TRIAL'],
  [/\/tools\/([\w.-]+)-[\da-f]{12}/g, '/tools/$1'],
  [/\/tmp\/tmp\w+/g, 'TEMPORARY'],
  [/\/local\/[\da-f]{8}/g, '/local/COMMAND'],
  [/fork\d+/g, 'forkN'],
];

/** The calls in a log, with the guard's routes decoded. Of two --conf for one key, the later counts. */
export function callsIn(log: string, changing: [string | RegExp, string][]) {
  const steady = (text: string) =>
    [...changing, ...CHANGING].reduce(
      (rest, [from, to]) => rest.replaceAll(from, to),
      text.replace(/(?<=guard\.jar=)[\w=-]+/g, (routes) =>
        Buffer.from(routes, 'base64').toString(),
      ),
    );
  const calls = [...log.matchAll(/RECORDED (.*)/g)].map(([, json]) => {
    const call = JSON.parse(json);
    const given: string[] = call.words.map(steady);
    const isConf = (at: number) => given[at - 1] === '--conf';
    const conf = given.filter((_, at) => isConf(at)).map((pair) => pair.split(/=(.*)/s, 2));
    const env = Object.entries<string>(call.env).filter(([name]) => OF_SPARK.test(name));
    return {
      words: given.filter((_, at) => !isConf(at) && !isConf(at + 1)),
      conf: Object.fromEntries(conf.sort(([a], [b]) => a.localeCompare(b))),
      env: Object.fromEntries(env.sort().map(([name, value]) => [name, steady(value)])),
      folder: steady(call.folder),
    };
  });
  // The forks' order is random.
  return calls.sort((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b)));
}
