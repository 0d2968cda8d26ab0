import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { renderHtml } from '../../operator/src/report/html/page.ts';
import type { RunRecord } from '../../operator/src/report/record.ts';
import { launchChromium } from '../../scripts/tools/chromium.ts';
import { largeRecord, recordWith, smallRecord } from '../support/records.ts';
import { folderWith } from '../support/study-folder.ts';

const PHONE = { viewport: { width: 360, height: 740 } };

let browser: Browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser?.close());

/** Fails the test if the page asks for anything but itself, or the browser has a complaint. */
async function open(record: RunRecord, options: BrowserContextOptions = {}): Promise<Page> {
  const file = join(folderWith({ 'report.html': renderHtml(record) }), 'report.html');
  const page = await browser.newPage({ offline: true, ...options });
  const events: string[] = [];
  page.on('request', (request) => events.push(request.url()));
  page.on('console', (message) => events.push(message.text()));
  await page.goto(pathToFileURL(file).href);
  onTestFinished(async () => {
    await page.close();
    expect(events).toEqual([pathToFileURL(file).href]);
  });
  return page;
}

const unfold = (page: Page) =>
  page.$$eval('details', (all) => all.forEach((each) => (each.open = true)));

const sidewaysScroll = (page: Page) =>
  page.$eval('html', ({ scrollWidth, clientWidth }) => scrollWidth - clientWidth);

/** The labels that leave their chart, or run into another. */
const crowdedLabels = (page: Page) =>
  page.$$eval('svg', (charts) =>
    charts.flatMap((chart) => {
      const frame = chart.getBoundingClientRect();
      const labels = [...chart.querySelectorAll('text')];
      const boxes = labels.map((label) => label.getBoundingClientRect());
      const overlap = (a: DOMRect, b: DOMRect) =>
        Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
        Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
      const isCrowded = (box: DOMRect) =>
        box.left < frame.left - 1 ||
        box.right > frame.right + 1 ||
        boxes.some((other) => other !== box && overlap(box, other));
      return labels.filter((_, at) => isCrowded(boxes[at])).map((label) => label.textContent);
    }),
  );

test('leads with the findings, and draws each interval and fork where it belongs', async () => {
  const record = smallRecord();
  const page = await open(record);
  expect(await page.locator('h2').allTextContents()).toEqual([
    ...['Findings', 'Measuring', 'Comparisons', 'Warnings', 'Timings', 'Speed-up', 'Warm-up'],
    ...['Where the time went', 'Plans', 'Timeline', 'Environment', 'Spec'],
  ]);
  const chart = page.getByRole('img', { name: 'q by workers' });
  const at = (selector: string, attribute: string) =>
    chart
      .locator(selector)
      .evaluateAll((all, name) => all.map((each) => Number(each.getAttribute(name))), attribute);
  const drawn = [...(await at('.forks circle', 'cx')), ...(await at('.intervals line', 'x2'))];
  const cells = record.cells!;
  const seconds = [...cells.flatMap((cell) => cell.forkSeconds!), ...cells.map((c) => c.high!)];
  const pixelsPerSecond = (drawn[0] - drawn[19]) / (seconds[0] - seconds[19]);
  expect(pixelsPerSecond).toBeGreaterThan(20);
  expect(drawn).toEqual(
    seconds.map((each) => expect.closeTo(drawn[0] + (each - seconds[0]) * pixelsPerSecond)),
  );
  // The verdict is in words too, so that it needs no colour.
  expect(await chart.textContent()).toMatch(/x faster/);
  expect(await page.locator('mark').allTextContents()).toEqual([
    'SortMergeJoin',
    'BroadcastHashJoin',
  ]);
});

test.each(['light', 'dark'] as const)(
  'has the contrast that WCAG asks for in %s',
  async (colorScheme) => {
    const page = await open(smallRecord(), { colorScheme });
    const luminance = (colour: string) => {
      const [red, green, blue] = colour
        .match(/\d+/g)!
        .map((part) => ((Number(part) / 255 + 0.055) / 1.055) ** 2.4);
      return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
    };
    const paper = luminance(
      await page.$eval('body', (body) => getComputedStyle(body).backgroundColor),
    );
    expect(paper > 0.5).toBe(colorScheme === 'light');
    const inks = await page.$$eval('p, li, td, th, dt, a, summary, text', (all) =>
      all.map((each) => getComputedStyle(each).color),
    );
    for (const ink of [...new Set(inks)].map(luminance))
      expect(Math.max(ink / paper, paper / ink)).toBeGreaterThan(4.5);
  },
);

test('fits a phone at 200 cells, with no label cut or covered', async () => {
  const page = await open(largeRecord(), PHONE);
  expect(await page.$eval('body', (body) => body.scrollHeight)).toBeLessThan(10 * 740);
  await unfold(page);
  expect(await sidewaysScroll(page)).toBe(0);
  expect(await crowdedLabels(page)).toEqual([]);
});

test('prints in black on white, with what is folded', async () => {
  const page = await open(smallRecord(), { colorScheme: 'dark' });
  const isSpecShown = () => page.$eval('pre', (spec) => spec.checkVisibility());
  expect(await isSpecShown()).toBe(false);
  await page.emulateMedia({ media: 'print' });
  expect(await isSpecShown()).toBe(true);
  expect(await page.$eval('body', (body) => getComputedStyle(body).backgroundColor)).toBe(
    'rgb(255, 255, 255)',
  );
});

test("shows users' text as it is, however long", async () => {
  const text = `</title></style></svg><img src=x><script>1</script>"'&amp;${'W'.repeat(200)}`;
  const page = await open(recordWith(text), PHONE);
  await unfold(page);
  expect(await page.locator('img, script').count()).toBe(0);
  expect(await page.locator('h1').textContent()).toBe(text);
  expect(await sidewaysScroll(page)).toBe(0);
  expect(await crowdedLabels(page)).toEqual([]);
});
