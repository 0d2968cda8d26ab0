"""The generate stage."""

import pytest
from harness import csv_rows

from stagewatch_runner import generate
from stagewatch_runner.errors import StageError

CODE = """
    def numbers(rows, seed):
        yield ["n", "text", "nothing"]
        row = [0, 'a "b",\\nc', None]
        for row[0] in range(seed, seed + rows):
            yield row

    def failing(rows, seed):
        yield ["n"]
        yield [1 / 0]

    def headless(rows, seed):
        yield [1, 2]

    def lines(rows, seed):
        yield ["n"]
        yield "1,2"

    def prose(rows, seed):
        yield from ['a "b", c'] * rows
"""


def run(harness, function, rows, output, text=False):
    dataset = {"name": "d", "function": function, "rows": rows, "seed": 5, "output": str(output)}
    plan = {"code": harness.code(g=CODE), "datasets": [{**dataset, "text": text}]}
    context = harness.context
    report = generate.run_generate(plan, context.storage, context.reporter, harness.root)
    return report["markers"][str(output)]


@pytest.mark.parametrize(("rows", "files"), [(0, 1), (2000, 2), (2500, 3)])
def test_each_part_has_the_header(harness, monkeypatch, rows, files):
    monkeypatch.setattr(generate, "PART_BYTES", 100)
    output = harness.new_path("generated")
    marker = run(harness, "g:numbers", rows, output)
    parts = sorted(output.glob("*.csv"))
    assert [csv_rows(part)[0] for part in parts] == [["n", "text", "nothing"]] * files
    assert [row for part in parts for row in csv_rows(part)[1:]] == [
        [str(n), 'a "b",\nc', ""] for n in range(5, 5 + rows)
    ]
    size = sum(part.stat().st_size for part in parts)
    assert marker == {"version": 1, "kind": "generated", "rows": rows, "bytes": size}


@pytest.mark.parametrize(
    ("function", "message"),
    [
        ("g:failing", "^g.py:9: ZeroDivisionError"),
        ("g:headless", "^g:headless: .*must first yield a list of column names"),
        ("g:lines", "^g:lines: .*a row must be a list or a tuple"),
    ],
)
def test_a_faulty_generator_publishes_nothing(harness, function, message):
    output = harness.new_path("generated")
    with pytest.raises(StageError, match=message):
        run(harness, function, 1, output)
    assert not output.exists()


def test_a_text_dataset_has_plain_lines(harness):
    output = harness.new_path("generated")
    assert run(harness, "g:prose", 2, output, text=True)["rows"] == 2
    assert (output / "part-00000.txt").read_text() == 'a "b", c\n' * 2
    with pytest.raises(StageError, match="must yield strings"):
        run(harness, "g:numbers", 1, harness.new_path("generated"), text=True)
