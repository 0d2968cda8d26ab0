/** The machine's own Java and Python. The pinned ones time alike everywhere, so these serve only without micromamba. */
import { micromamba, MICROMAMBA_ADVICE } from './conda.js';
import { ScriptError } from './messages.js';
import { isInstalled } from './programs.js';
import { capture } from './run.ts';

export interface OwnTools {
  javaHome: string;
  python: string;
}

/** What Spark 4 runs on. */
const JAVA = /^Java version: (?:17|21)\b.*, runtime: (.+)$/m;
const PYTHON = 'import ensurepip, sys; sys.version_info >= (3, 10) and print(sys.executable)';

let found: Promise<OwnTools> | undefined;

/** Undefined where micromamba can fetch the pinned ones. Rejects with all that the machine lacks. */
export async function ownTools(): Promise<OwnTools | undefined> {
  return isInstalled(micromamba) ? undefined : (found ??= findTools());
}

async function findTools(): Promise<OwnTools> {
  const [maven, python] = await Promise.all([
    capture(['mvn', '--batch-mode', '--version']).catch(() => ''),
    capture(['python3', '-c', PYTHON]).catch(() => ''),
  ]);
  const javaHome = JAVA.exec(maven)?.[1] ?? '';
  const lacks = [
    ...(javaHome && isInstalled(`${javaHome}/bin/javac`) ? [] : ['Maven on a JDK 17 or 21']),
    ...(python ? [] : ['Python 3.10 or later with venv']),
  ];
  if (lacks.length === 0) return { javaHome, python: python.trim() };
  throw new ScriptError(
    `This machine lacks ${lacks.join(', and ')}. Install that, or else micromamba is needed. ${MICROMAMBA_ADVICE}`,
  );
}
