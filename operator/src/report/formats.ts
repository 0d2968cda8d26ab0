/** The formats of a run's report. Each renderer is loaded on use, the charting library above all. */
import { extname } from 'node:path';
import type { RenderOptions } from './page.ts';
import type { RunRecord } from './record.ts';

export const JSON_SCHEMA_VERSION = 1;

type Renderer = (record: RunRecord, options: RenderOptions) => string;

const FORMATS = {
  table: { extension: '.txt', load: async () => (await import('./table.ts')).renderRun },
  md: { extension: '.md', load: async () => (await import('./markdown.ts')).renderMarkdown },
  html: { extension: '.html', load: async () => (await import('./html/page.ts')).renderHtml },
  csv: { extension: '.csv', load: async () => (await import('./csv.ts')).renderCsv },
  json: { extension: '.json', load: () => Promise.resolve(renderJson) },
  junit: { extension: '.xml', load: async () => (await import('./junit.ts')).renderJunit },
} satisfies Record<string, { extension: string; load: () => Promise<Renderer> }>;

export type ReportFormat = keyof typeof FORMATS;

export const FORMAT_NAMES = Object.keys(FORMATS) as ReportFormat[];
export const EXTENSIONS = Object.values(FORMATS).map(({ extension }) => extension);

export function formatOfFile(file: string): ReportFormat | undefined {
  return FORMAT_NAMES.find((name) => FORMATS[name].extension === extname(file).toLowerCase());
}

export function rendererOf(format: ReportFormat): Promise<Renderer> {
  return FORMATS[format].load();
}

export function renderJson(members: object): string {
  return `${JSON.stringify({ schemaVersion: JSON_SCHEMA_VERSION, ...members }, undefined, 2)}\n`;
}
