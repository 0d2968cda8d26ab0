import { Markup } from '../markup.ts';

/** Blue and orange, which stay apart with any colour vision. No meaning rests on colour alone. */
export const STYLE = new Markup(`
:root {
  color-scheme: light;
  --paper: #fff; --ink: #1c2128; --muted: #566070; --line: #d8dde4; --wash: #f1f3f6;
  --faster: #0b62b8; --slower: #b04a00; --open: #566070;
  --series-0: #0b62b8; --series-1: #b04a00; --series-2: #1c2128; --series-3: #8b4aa8;
  --share-0: #123d6b; --share-1: #d9730d; --share-2: #aebfd3;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    color-scheme: dark;
    --paper: #14171c; --ink: #e4e8ee; --muted: #a0aab8; --line: #343b46; --wash: #20252d;
    --faster: #6db3ff; --slower: #ffa657; --open: #a0aab8;
    --series-0: #6db3ff; --series-1: #ffa657; --series-2: #e4e8ee; --series-3: #d2a8ff;
    --share-0: #b5d7ff; --share-1: #d9730d; --share-2: #46566b;
  }
}
* { box-sizing: border-box; }
body {
  max-width: 64rem; margin: 0 auto; padding: 1.5rem clamp(0.75rem, 3vw, 2rem) 3rem;
  background: var(--paper); color: var(--ink);
  font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere;
}
h1 { margin: 0; font-size: 1.75rem; line-height: 1.2; }
h2 { margin: 2.25rem 0 0.5rem; font-size: 1.25rem; break-after: avoid; }
h3 { margin: 1.25rem 0 0.25rem; font-size: 1.05rem; break-after: avoid; }
a { color: var(--faster); }
nav { display: flex; flex-wrap: wrap; gap: 0 1rem; font-size: 0.9rem; }
.guide { margin: 0.25rem 0 0.75rem; color: var(--muted); font-size: 0.9rem; break-after: avoid; }
ul { margin: 0.5rem 0; padding-left: 1.25rem; }
.notices { padding: 0; list-style: none; }
.notices > li {
  margin: 0.4rem 0; padding: 0.1rem 0.75rem; border-left: 4px solid var(--slower); break-inside: avoid;
}
.notices.passed > li { border-color: var(--faster); }
.notices small { display: block; color: var(--muted); }
.cards {
  display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 21rem), 1fr));
  gap: 1rem; align-items: start; margin: 0.5rem 0;
}
figure { margin: 0; padding: 0.75rem; border: 1px solid var(--line); border-radius: 6px; break-inside: avoid; }
figcaption { font-weight: 600; }
.chart { display: block; width: 100%; max-width: 32rem; height: auto; font: 13px Arial, Helvetica, sans-serif; }
.chart text { white-space: pre; }
.legend { display: flex; flex-wrap: wrap; gap: 0 1rem; margin: 0; padding: 0; list-style: none; font-size: 0.85rem; }
.series-0 { color: var(--series-0); } .series-1 { color: var(--series-1); }
.series-2 { color: var(--series-2); } .series-3 { color: var(--series-3); }
.share-0 { color: var(--share-0); } .share-1 { color: var(--share-1); } .share-2 { color: var(--share-2); }
.scrolls { overflow-x: auto; }
table { border-collapse: collapse; font-size: 0.9rem; overflow-wrap: normal; }
th, td { padding: 0.25rem 1.25rem 0.25rem 0; border-bottom: 1px solid var(--line); text-align: left; }
th { color: var(--muted); font-weight: 600; }
.number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
dl { display: grid; grid-template-columns: fit-content(35%) 1fr; gap: 0.25rem 1rem; margin: 0.5rem 0; font-size: 0.9rem; }
dt { color: var(--muted); overflow-wrap: normal; }
dd { margin: 0; }
.plan ul { margin: 0; padding: 0; list-style: none; }
mark { background: var(--wash); color: inherit; font-weight: 700; }
code, pre { font: 0.85rem/1.4 ui-monospace, monospace; }
mark code { font-weight: inherit; }
pre { padding: 0.75rem; background: var(--wash); border-radius: 6px; white-space: pre-wrap; }
details { margin: 0.5rem 0; }
summary { cursor: pointer; color: var(--faster); }
@media print {
  html { font-size: 10pt; }
  body { max-width: none; padding: 0; }
  nav { display: none; }
  .cards { grid-template-columns: 1fr 1fr; }
  .scrolls { overflow: visible; }
  table { overflow-wrap: anywhere; }
  details::details-content { content-visibility: visible; }
  summary { list-style: none; color: inherit; font-weight: 600; break-after: avoid; }
}
`);
