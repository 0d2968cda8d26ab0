import { expect, test } from 'vitest';
import { checkCode } from '../../../operator/src/api/check-code.ts';
import { nearest } from '../../../operator/src/api/suggest.ts';

const problemsIn = (python: string) =>
  checkCode([{ path: ['rdd'], file: 'q.py', pythonFunction: 'q:total' }], { 'q.py': python });

test.for([
  'def total(a): pass',
  '\uFEFFasync  def total(a): pass',
  'def f():\r  pass\rdef total(): pass',
  'def f():\n  pass\n  \fdef total(): pass',
  'def \\\n total(): pass',
  'def ｔotal(): pass',
  'class total: pass',
  'a, (b, total) = make()',
  'def f():\n  pass\ntotal: Query = f',
  'from other import (\n  a,  # (\n  b as total,\n)',
  'from other import *',
  'def __getattr__(name): pass',
  'for name in NAMES: globals()[name] = make(name)',
  'def register(f): setattr(module, f.name, f)',
  'import sys\nsys.modules[__name__].total = print',
  'def f():\n  global total\n  total = print\nf()',
  'def f(a=(total := print)): pass',
  'if new:\n  def f(): pass\nelse:\n  def total(): pass',
  'try:\n\tdef f():\n\t\tpass\n\tdef total(): pass\nexcept E: pass',
  'def f():\n  return "\\"", r"\\\\", \'"""\', f"{a["b"]}"\ndef total(): pass',
  'def f(:\n  a syntax error, which Python explains better',
])('a function may exist in %j', (python) => {
  expect(problemsIn(python)).toEqual([]);
});

test.for([
  '',
  '# def total(): pass',
  '"""\ndef total(): pass\n"""',
  'def f(total):\n  total = 1\n\n# why\n  return (\ntotal)',
  'def f():\n  def total(): pass',
  'class A:\n  def total(self): pass',
  'x = a.total, "total", subtotal',
])('there is no such function in %j', (python) => {
  expect(problemsIn(python)).toEqual([
    { path: ['rdd'], message: expect.stringContaining('q.py, there is no total;') },
  ]);
});

test.for([
  ['integer', ['string', 'int'], 'int'],
  ['yaer', ['year', 'month'], 'year'],
  ['SQLFILE', ['sql', 'sqlFile'], 'sqlFile'],
  ['sqlfil', ['sql', 'sqlFile'], 'sqlFile'],
  ['orc', ['avro', 'parquet', 'csv'], undefined],
  ['new.sql', ['old.sql'], undefined],
] as const)('the name nearest to %s among %j is %s', ([word, known, expected]) => {
  expect(nearest(word, known)).toBe(expected);
});
