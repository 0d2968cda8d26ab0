// The floors of operator/src, from the top. docs/architecture.md says what each is for.
const FLOORS = [
  ['main\\.ts'],
  ['cli/', 'reconcile/'],
  ['local/', 'cluster/'],
  ['report/', 'tuning/', 'stages/'],
  ['experiment/', 'dataflow/'],
  ['api/'],
  ['kube/', 'toolchain/', 'util/'],
];

const within = (folders) => `^operator/src/(${folders.join('|')})`;
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    ...FLOORS.slice(1).map((floor, index) =>
      forbid(
        'imports-go-down',
        { path: within(floor) },
        { path: within(FLOORS.slice(0, index + 1).flat()) },
      ),
    ),
    forbid(
      'every-file-has-a-floor',
      { path: '^operator/src/', pathNot: within(FLOORS.flat()) },
      {},
    ),
    forbid('no-circles', {}, { circular: true }),
    forbid('product-stands-alone', { path: '^operator/' }, { path: '^(scripts|bench|test)/' }),
    forbid('cli-needs-no-operator', { path: within(['cli/']) }, { path: within(['reconcile/']) }),
    forbid('local-needs-no-cluster', { path: within(['local/']) }, { path: within(['cluster/']) }),
    forbid(
      'decisions-are-pure',
      { path: within(['experiment/', 'dataflow/', 'tuning/']) },
      { path: [within(['kube/', 'toolchain/']), '^(node:)?(fs|child_process|net|https?)(/|$)'] },
    ),
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } },
};
