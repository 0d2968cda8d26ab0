import type { Failure } from '../api/status.ts';
import { renderJson } from '../report/formats.ts';
import type { RunRecord } from '../report/record.ts';
import { nameSidesIn, withSideNames } from '../report/sides.ts';
import { truncated } from '../report/text.ts';
import { EXIT } from './errors.ts';

const CLEAR_LINE = '\r\u001B[2K';
const LOG_INTERVAL_MS = 60_000;

/** What a command came to, in both forms. */
export interface Outcome {
  exitCode: number;
  json: { phase: string; failure?: Failure } & Record<string, unknown>;
  text?: (options: { colour: boolean }) => string;
  /** What to do next. It goes to stderr, last. */
  advice?: string;
  /** The run, if the command was about one. */
  record?: RunRecord;
}

export function success(members: object, text?: Outcome['text']): Outcome {
  return { exitCode: EXIT.done, json: { phase: 'Succeeded', ...members }, text };
}

/** Messages quote users' data, which must not steer the terminal. */
export function harmless(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

/** Progress goes to stderr: rewritten in place on a terminal, and a line now and then elsewhere. */
export class Terminal {
  readonly #json: boolean;
  readonly #started = performance.now();
  readonly #noted = new Set<string>();
  #topic = '';
  #detail = '';
  #clock?: NodeJS.Timeout;
  #logged = { detail: '', at: 0 };
  #nextLine?: NodeJS.Timeout;
  /** What goes on without us, should the user interrupt. */
  leftRunning?: string;
  /** What to call the reference in progress, where a change is measured against one. */
  against?: string;
  /** Ctrl-C is the usual way to end this command, and no failure. */
  endsByInterrupt = false;
  /** Gives what has been measured so far, should the user interrupt. */
  onInterrupt?: () => Promise<Outcome>;
  /** Saves what `onInterrupt` came to, whichever part of the command has set that. */
  saveInterrupted?: (outcome: Outcome) => Promise<void>;

  constructor(json: boolean) {
    this.#json = json;
  }

  /** What has been measured so far, once it is saved. */
  async interrupt(): Promise<Outcome | undefined> {
    const outcome = await this.onInterrupt?.();
    if (outcome) await this.saveInterrupted?.(outcome);
    return outcome;
  }

  /** For one of a command's several runs. What it would say of an interruption is dropped. */
  within(heading: string): Terminal {
    const inner = new Terminal(this.#json);
    inner.progress = (topic, detail) =>
      this.progress(heading, [topic, detail].filter(Boolean).join(': '));
    inner.note = (text) => {
      if (!this.#noted.has(text)) this.note(text);
      this.#noted.add(text);
    };
    return inner;
  }

  progress(topic: string, detail = ''): void {
    const isNew = topic !== this.#topic;
    this.#topic = topic;
    this.#detail = this.against === undefined ? detail : nameSidesIn(detail, this.against);
    if (isRewritable()) {
      this.#redraw();
      this.#clock ??= setInterval(() => this.#redraw(), 1000).unref();
    } else if (isNew) this.#log();
    else this.#logWhenDue();
  }

  note(text: string): void {
    this.#clearProgress();
    process.stderr.write(`${harmless(text)}\n`);
  }

  finish({ exitCode, json, text, advice, record }: Outcome): void {
    this.onInterrupt = undefined;
    this.#clearProgress();
    const colour = process.stdout.isTTY && process.stdout.hasColors();
    if (this.#json) process.stdout.write(renderJson(json));
    else if (text) process.stdout.write(text({ colour }));
    // A command may succeed in telling of a run that failed.
    const { failure } = withSideNames({ ...record, failure: json.failure });
    if (failure && exitCode !== 0) this.note(describeFailure(failure));
    if (advice) this.note(advice);
    process.exitCode = exitCode;
  }

  #line(): string {
    const seconds = Math.round((performance.now() - this.#started) / 1000);
    const clock = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
    const detail = this.#detail && `: ${this.#detail}`;
    return harmless(`[${clock}] ${this.#topic}${detail}`).replaceAll(/\s+/g, ' ');
  }

  #log(): void {
    clearTimeout(this.#nextLine);
    this.#logged = { detail: this.#detail, at: performance.now() };
    process.stderr.write(`${this.#line()}\n`);
  }

  /** By a timer, since the next report may be a long trial away. */
  #logWhenDue(): void {
    clearTimeout(this.#nextLine);
    if (this.#detail === this.#logged.detail) return;
    const wait = this.#logged.at + LOG_INTERVAL_MS - performance.now();
    if (wait <= 0) this.#log();
    else this.#nextLine = setTimeout(() => this.#log(), wait).unref();
  }

  #redraw(): void {
    const width = (process.stderr.columns || 100) - 1;
    process.stderr.write(CLEAR_LINE + truncated(this.#line(), width));
  }

  #clearProgress(): void {
    if (this.#clock) process.stderr.write(CLEAR_LINE);
    clearTimeout(this.#nextLine);
    clearInterval(this.#clock);
    this.#clock = undefined;
  }
}

function isRewritable(): boolean {
  return process.stderr.isTTY && process.env.TERM !== 'dumb';
}

/** The log is shown only where the Job could not say what went wrong. */
function describeFailure({ stage, cell, reason, message, logTail }: Failure): string {
  if (stage === 'cli') return `error: ${message}`;
  const heading = `error: ${stage} failed${cell ? ` at ${cell}` : ''} (${reason})`;
  const needsLog = logTail && ['Crashed', 'CrashLoopBackOff', 'OutOfMemory'].includes(reason);
  return [heading, message, ...(needsLog ? ['The log ends:', logTail.trimEnd()] : [])].join('\n');
}
