import { markup } from '../markup.ts';
import type { Chapter } from './blocks.ts';
import { STYLE } from './style.ts';

/** One file with no script, which asks nothing of the network. */
export function htmlDocument(name: string, subtitle: string, all: Chapter[]): string {
  const chapters = all.filter(({ content }) => content.some(Boolean));
  const links = chapters.map(({ title }, index) => markup`<a href="#s${index}">${title}</a>`);
  const bodies = chapters.map(
    ({ title, guide, content }, index) =>
      markup`<section id="s${index}"><h2>${title}</h2>${guide && markup`<p class="guide">${guide}</p>`}${content}</section>\n`,
  );
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${name} · Stagewatch</title>
<style>${STYLE}</style>
</head>
<body>
<header><h1>${name}</h1><p class="guide">${subtitle}</p><nav>${links}</nav></header>
<main>
${bodies}</main>
</body>
</html>
`.source;
}
