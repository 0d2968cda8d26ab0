/** Charts are drawn here, once, so that the page needs no script. Their colours are the page's. */
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { Markup } from '../markup.ts';
import { printable } from '../text.ts';
import { linesWithin, pixelsOf } from './fit.ts';

/** Two charts of this width fit side by side on a monitor, and one is still legible on a phone. */
const WIDTH = 420;
const GAP = 12;
const BOLDNESS = 1.08;
const LINE_HEIGHT = 15;
const ROW_HEIGHT = 40;
const HEADING_HEIGHT = 26;
const AXIS_HEIGHT = 40;
const SIDE = 14;
/** Past this ratio, the short times would vanish on a linear scale. */
const WIDEST_LINEAR_RANGE = 30;

/** The little of the DOM that is used here; the project is compiled without its types. */
interface Svg {
  outerHTML: string;
  querySelector(selector: string): { remove(): void } | null;
  setAttribute(name: string, value: string): void;
}

const { document } = parseHTML('<html></html>') as unknown as { document: never };

export function chart(description: string, options: Plot.PlotOptions): Markup {
  const axis = { labelArrow: 'none', tickFormat: tick } as const;
  const x = { ...axis, labelAnchor: 'center', labelOffset: AXIS_HEIGHT - 5, ...options.x } as const;
  const frame = { width: WIDTH, marginTop: 28, marginBottom: AXIS_HEIGHT, className: 'chart' };
  const settings = { document, ...frame, ...options, x, y: { ...axis, ...options.y } };
  const svg = Plot.plot(settings) as unknown as Svg;
  svg.querySelector('style')?.remove();
  svg.setAttribute('role', 'img');
  svg.setAttribute('aria-label', printable(description));
  return new Markup(svg.outerHTML);
}

/** Plain digits: Plot would write 0.2 s as "200m". */
function tick(value: number): string {
  return String(Number(value.toPrecision(3)));
}

/** From zero where that shows all the values, and logarithmic otherwise. */
export function scaleFor(values: number[], label: string): Plot.ScaleOptions {
  const [least, greatest] = [Math.min(...values), Math.max(...values)];
  return least > 0 && greatest / least > WIDEST_LINEAR_RANGE
    ? logScale(least, greatest, label)
    : { label, zero: true, nice: true, ticks: 5 };
}

export function logScale(least: number, greatest: number, label: string): Plot.ScaleOptions {
  const domain = [least / 1.1, greatest * 1.1] as const;
  const decades = Math.log10(domain[1] / domain[0]);
  const steps = decades > 2.5 ? [1] : decades > 0.8 ? [1, 2, 5] : [1, 1.2, 1.5, 2, 3, 5, 7, 8.5];
  const first = Math.floor(Math.log10(domain[0]));
  const ticks = Array.from({ length: Math.ceil(decades) + 1 }, (_, index) => 10 ** (first + index))
    .flatMap((power) => steps.map((step) => step * power))
    .filter((value) => value >= domain[0] && value <= domain[1]);
  return { type: 'log', label: `${label} (log scale)`, domain, ticks };
}

export interface ChartRow {
  /** Rows that follow each other with the same heading stand under it together. */
  heading?: string;
  label: string;
  note: string;
}

interface Caption {
  y: number;
  text: string;
  title: string;
}

/** With the height, in pixels, that its marks go at. */
export type Placed<R> = R & { y: number };

/** Draws each row's spans as bars. */
export function spanMarks(
  rows: Placed<{ spans: { from?: number; to?: number; colour?: string }[] }>[],
  options: Plot.RuleYOptions,
): Plot.Markish[] {
  const spans = rows.flatMap(({ spans: own, y }) => own.map((span) => ({ ...span, y })));
  return [Plot.ruleY(spans, { y: 'y', x1: 'from', x2: 'to', strokeWidth: 12, ...options })];
}

/** A line of text over each row's marks, which leaves long names and the marks the whole width. */
export function rowChart<R extends ChartRow>(
  description: string,
  rows: R[],
  x: Plot.ScaleOptions,
  marksOf: (placed: Placed<R>[]) => Plot.Markish[],
): Markup {
  const headings: Caption[] = [];
  const labels: Caption[] = [];
  let bottom = 0;
  const caption = (whole: string, room: number, height: number, above: number): Caption => {
    const lines = linesWithin(whole, room - GAP);
    bottom += height + LINE_HEIGHT * (lines.length - 1);
    return { y: bottom - above, text: lines.join('\n'), title: printable(whole) };
  };
  const placed = rows.map((row, index) => {
    if (row.heading && row.heading !== rows[index - 1]?.heading)
      headings.push(caption(row.heading, WIDTH / BOLDNESS, HEADING_HEIGHT, 4));
    labels.push(caption(row.label, WIDTH - pixelsOf(row.note), ROW_HEIGHT, 23));
    return { ...row, y: bottom - 11 };
  });
  const text = { y: 'y', lineAnchor: 'bottom', lineHeight: 1.15 } as const;
  const left = {
    ...text,
    text: 'text',
    title: 'title',
    frameAnchor: 'left',
    dx: 2 - SIDE,
  } as const;
  return chart(description, {
    height: bottom + AXIS_HEIGHT,
    margin: SIDE,
    marginTop: 0,
    x,
    y: { type: 'identity', axis: null },
    marks: [
      Plot.ruleY(placed, { y: 'y', stroke: 'var(--line)' }),
      Plot.text(headings, { ...left, fontWeight: 600 }),
      Plot.text(labels, left),
      Plot.text(placed, { ...text, text: 'note', frameAnchor: 'right', dx: SIDE - 2, dy: -12 }),
      ...marksOf(placed),
    ],
  });
}
