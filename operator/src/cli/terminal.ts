import type { Failure } from '../api/status.ts';

export const JSON_SCHEMA_VERSION = 1;

/** What a command came to, in both forms. */
export interface Outcome {
  exitCode: number;
  json: { phase: string; failure?: Failure } & Record<string, unknown>;
  text?: (options: { colour: boolean }) => string;
}

/** Messages quote users' data, which must not steer the terminal. */
function harmless(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

/** Progress goes to stderr: rewritten in place on a terminal, and a line per change of topic elsewhere. */
export class Terminal {
  readonly #json: boolean;
  readonly #started = performance.now();
  #topic = '';
  /** What goes on without us, should the user interrupt. */
  leftRunning?: string;

  constructor(json: boolean) {
    this.#json = json;
  }

  progress(topic: string, detail = ''): void {
    const isNew = topic !== this.#topic;
    const seconds = Math.round((performance.now() - this.#started) / 1000);
    const clock = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
    const line = harmless(`[${clock}] ${topic}${detail && `: ${detail}`}`).replaceAll(/\s+/g, ' ');
    if (process.stderr.isTTY)
      process.stderr.write(`\r\u001B[2K${line.slice(0, (process.stderr.columns || 100) - 1)}`);
    else if (isNew) process.stderr.write(`${line}\n`);
    this.#topic = topic;
  }

  note(text: string): void {
    this.#clearProgress();
    process.stderr.write(`${harmless(text)}\n`);
  }

  finish({ exitCode, json, text }: Outcome): void {
    this.#clearProgress();
    const colour = process.stdout.isTTY && process.stdout.hasColors();
    if (this.#json)
      process.stdout.write(
        `${JSON.stringify({ schemaVersion: JSON_SCHEMA_VERSION, ...json }, undefined, 2)}\n`,
      );
    else if (text) process.stdout.write(text({ colour }));
    if (json.failure) this.note(describeFailure(json.failure));
    process.exitCode = exitCode;
  }

  #clearProgress(): void {
    if (process.stderr.isTTY && this.#topic) process.stderr.write('\r\u001B[2K');
  }
}

/** The log is shown only where the Job could not say what went wrong. */
function describeFailure({ stage, cell, reason, message, logTail }: Failure): string {
  if (stage === 'cli') return `error: ${message}`;
  const heading = `error: ${stage} failed${cell ? ` at ${cell}` : ''} (${reason})`;
  const needsLog = logTail && ['Crashed', 'CrashLoopBackOff', 'OutOfMemory'].includes(reason);
  return [heading, message, ...(needsLog ? ['The log ends:', logTail.trimEnd()] : [])].join('\n');
}
