import type { CellPlan, ForkPlan } from '../../operator/src/api/fork-plan.ts';
import type { Plan } from '../../operator/src/api/task-plan.ts';
import type { Marker, Markers } from '../../operator/src/api/report.ts';

export const ACCOUNT = {
  read: 10,
  kept: 8,
  duplicates: 1,
  rejected: { null: 1 },
  rejectedByColumn: { id: 1 },
  blankLines: 0,
  repeatedHeaders: 0,
};

/** What Jobs would report where no kubelet runs them, remembering what they would have stored. */
export class Reports {
  markers: Markers = {};
  identities: Record<string, string> = {};
  exported?: object;
  /** A cell's time in seconds, or an outcome other than Measured. */
  measure: (cell: CellPlan) => number | 'TimedOut' = ({ form }) => (form.api === 'rdd' ? 4 : 1);
  /** For the next fork to report. */
  mismatches: object[] = [];
  #forks = 0;

  resultOf(plan: Plan): object {
    const version = 1;
    switch (plan.stage) {
      case 'probe':
        return {
          version,
          markers: this.markers,
          others: [],
          identities: this.identities,
          exported: this.exported,
        };
      case 'pin': {
        const outputs = plan.datasets.map(({ name }) => ({ output: `${plan.listings}/${name}` }));
        return {
          ...this.#publish(outputs, () => ({ version, kind: 'listings', files: 1, bytes: 99 })),
          identities: Object.fromEntries(plan.datasets.map(({ name }) => [name, name])),
        };
      }
      case 'generate':
        return this.#publish(plan.datasets, () => ({
          version,
          kind: 'generated',
          rows: 10,
          bytes: 99,
        }));
      case 'fetch':
        return this.#publish(plan.datasets, () => ({
          version,
          kind: 'fetched',
          files: 1,
          bytes: 99,
          warnings: [],
        }));
      case 'ingest':
        return this.#publish(plan.datasets, () => ({
          version,
          kind: 'raw',
          files: 1,
          ...ACCOUNT,
          warnings: [],
        }));
      case 'preprocess':
        return this.#publish(plan.datasets, () => ({
          version,
          kind: 'clean',
          account: ACCOUNT,
          schema: '{}',
          stored: [],
          warnings: [],
        }));
      case 'query':
        return this.#publish(plan.queries, ({ results }) => ({
          version,
          kind: 'results',
          results: results.map(({ name }) => ({ name, rows: 1, columns: [] })),
        }));
      case 'export':
        this.exported = { fingerprint: plan.fingerprint, warnings: [] };
        return { version, markers: {} };
      case 'sweep':
        for (const folder of plan.remove) delete this.markers[folder];
        return { version, markers: {} };
      case 'fork':
        return this.#fork(plan);
    }
  }

  #publish<T extends { output: string }>(items: T[], markerOf: (item: T) => Marker) {
    const markers = Object.fromEntries(items.map((item) => [item.output, markerOf(item)]));
    Object.assign(this.markers, markers);
    return { version: 1, markers };
  }

  #fork({ cells, groups }: ForkPlan) {
    const fork = ++this.#forks;
    const samples = cells.map((cell) => {
      const seconds = this.measure(cell);
      if (cell.failure)
        return { id: cell.id, outcome: 'Failed', reason: cell.failure, warmups: [], trials: [] };
      if (seconds === 'TimedOut') return { id: cell.id, outcome: seconds, warmups: [], trials: [] };
      // A little noise, which differs between cells and between forks.
      const noisy = seconds * (1 + ((fork * seconds) % 3) / 200);
      const answer = cell.check && [{ name: 'total', rows: 1, hash: 'abc', sums: {} }];
      return {
        id: cell.id,
        outcome: 'Measured',
        warmups: [],
        trials: Array(groups.find((group) => group.cells.includes(cell.id))?.repetitions).fill(
          noisy,
        ),
        answer,
      };
    });
    return {
      version: 1,
      applicationId: `app-${fork}`,
      versions: { spark: '4' },
      verifySeconds: 0,
      cells: samples,
      mismatches: this.mismatches.splice(0),
    };
  }
}
