import { type ReportFormat, rendererOf } from '../../operator/src/report/formats.ts';
import type { RunRecord } from '../../operator/src/report/record.ts';

export async function rendered(format: ReportFormat, record: RunRecord): Promise<string> {
  return (await rendererOf(format))(record, { colour: false });
}
