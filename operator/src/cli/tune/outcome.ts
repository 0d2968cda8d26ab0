/** What `tune` prints. */
import { dump } from 'js-yaml';
import { redactValue } from '../../api/redaction.ts';
import { stated } from '../../report/answer.ts';
import { code, list, paragraph, type Section, table } from '../../report/blocks.ts';
import { renderPage } from '../../report/page.ts';
import { type Changes, type Knob, UNSET } from '../../tuning/knobs.ts';
import type { Search } from '../../tuning/next-race.ts';
import type { Confirmation, TuningResult } from '../../tuning/result.ts';
import { type Shape, splitChanges } from '../../tuning/shapes.ts';
import { counted, formatDuration, formatSeconds } from '../../util/numbers.ts';
import { EXIT } from '../errors.ts';
import { shellQuoted } from '../program.ts';
import type { Outcome } from '../terminal.ts';
import { firstLine } from '../../util/text.ts';

const OUTS_SHOWN = 10;

type Settings = ReturnType<typeof splitChanges>;

type ShownKnob = Pick<Knob, 'key' | 'values' | 'yours'>;

/** The other values are Stagewatch's own, or were given to --try. */
function redactKnob({ key, values, yours }: Knob): ShownKnob {
  const shown = yours === UNSET ? yours : redactValue(key, yours);
  return { key, values: values.map((value) => (value === yours ? shown : value)), yours: shown };
}

export function described(changes: Changes): string {
  return Object.entries(changes)
    .map((pair) => pair.join('='))
    .join(', ');
}

function flagsOf({ workers = 1, cores = 1, memory, conf }: Settings): string[] {
  const shape = memory
    ? [
        `--num-executors ${workers} --executor-cores ${cores} --executor-memory ${memory.replace('Mi', 'm')}`,
      ]
    : [];
  return [...shape, ...Object.entries(conf).map((pair) => `--conf ${shellQuoted(pair.join('='))}`)];
}

function confirmed(confirmation: Confirmation, { objective, isJob }: Search): string {
  const { forks, warmups, seconds, referenceSeconds } = confirmation;
  const cold = warmups === 0 && !isJob ? ' without warm-ups' : '';
  const said = stated({ ...confirmation, cell: '', referenceCell: '', axis: '' }, objective);
  return `${said}, in ${counted(forks, 'fresh fork')}${cold}; ${formatSeconds(seconds)} against ${formatSeconds(referenceSeconds)}`;
}

function whyNoGain({ confirmation, unconfirmed, unchecked }: TuningResult, search: Search): string {
  if (unchecked)
    return `Nothing was searched, since a setting that gives a wrong answer could win. The answer is unchecked: ${unchecked}.`;
  if (confirmation)
    return `The best candidate, ${described(confirmation.changes)}, came out ${confirmed(confirmation, search)}.`;
  if (unconfirmed)
    return `The best candidate, ${described(unconfirmed.changes)}, is not confirmed: it ${firstLine(unconfirmed.reason)}`;
  return 'Every candidate was slower, or is out.';
}

function advice(result: TuningResult, search: Search, best: Settings): Section[] {
  const { confirmation } = result;
  if (confirmation?.verdict !== 'faster')
    return [{ title: 'Keep your settings', blocks: paragraph(whyNoGain(result, search)) }];
  const { conf, ...shape } = best;
  const spark = { ...shape, ...(Object.keys(conf).length > 0 && { conf }) };
  const reasons = confirmation.reasons.map(({ query, message }) => `Why: ${query} now ${message}.`);
  return [
    {
      title: `Change ${counted(Object.keys(confirmation.changes).length, 'setting')}: ${confirmed(confirmation, search)}`,
      blocks: [...list(reasons), ...code(flagsOf(best))],
    },
    {
      title: 'Or in pipeline.yaml, under spec',
      blocks: code([dump({ stack: { spark } }, { lineWidth: -1 }).trimEnd()]),
    },
  ];
}

export function tuneOutcome(result: TuningResult, search: Search, shape: Shape): Outcome {
  const { races, candidates, seconds, eliminated, confirmation, unconfirmed, unchecked } = result;
  const best = splitChanges(result.best, shape);
  const searched = search.knobs.map(redactKnob);
  const knobs = table<ShownKnob>(
    [
      { title: 'setting', wraps: true, value: ({ key }) => key },
      { title: 'yours', value: ({ yours }) => yours },
      {
        title: 'others',
        wraps: true,
        value: ({ values, yours }) => values.filter((each) => each !== yours).join(', '),
      },
    ],
    searched,
  );
  const out = eliminated
    .slice(0, OUTS_SHOWN)
    .map(({ changes, reason }) => `${described(changes)} ${firstLine(reason)}`);
  const sections = [
    ...advice(result, search, best),
    {
      title: `Searched ${counted(candidates, 'candidate')} in ${counted(races, 'race')} and ${formatDuration(seconds)}`,
      blocks: knobs,
    },
    {
      title: `Out: ${counted(eliminated.length, 'candidate')}`,
      blocks: list(out, 'dim'),
    },
  ];
  return {
    exitCode: EXIT.done,
    json: {
      phase: 'Succeeded',
      minimize: search.objective,
      best: { ...best, flags: flagsOf(best).join(' ') },
      confirmation,
      unconfirmed,
      unchecked,
      searched,
      outs: eliminated,
      races,
      candidates,
      seconds,
    },
    text: (style) => renderPage(sections, style),
  };
}
