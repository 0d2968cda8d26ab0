"""The generate stage: writes the rows of a user's function as CSV or text files."""

from __future__ import annotations

import csv
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any

from stagewatch_runner.diagnosis import blaming
from stagewatch_runner.plan import GeneratedDataset, GeneratePlan
from stagewatch_runner.report import Reporter
from stagewatch_runner.spark.storage import Marker, Storage
from stagewatch_runner.user_code.loader import CodeLoader

PART_BYTES = 64 * 2**20
_BATCH_ROWS = 1000

Row = Sequence[object]


def run_generate(
    plan: GeneratePlan, storage: Storage, reporter: Reporter, work: Path
) -> Mapping[str, object]:
    code = CodeLoader(work)

    def generate(dataset: GeneratedDataset) -> Marker:
        rows = size = 0
        part = work / ("part.txt" if dataset["text"] else "part.csv")
        draft = storage.draft_of(dataset["output"])
        with blaming("GeneratorFailed", dataset["function"], plan["code"]):
            function = code.function(plan["code"], dataset["function"])
            source = iter(function(dataset["rows"], dataset["seed"]))
            for number, part_rows in enumerate(_write_parts(source, part, dataset["text"])):
                rows += part_rows
                size += part.stat().st_size
                storage.move_in(part, f"{draft}/part-{number:05}{part.suffix}")
                total = max(rows, dataset["rows"])
                reporter.progress(f"Generating {dataset['name']}", done=rows, total=total)
        return storage.publish(
            dataset["output"], {"kind": "generated", "rows": rows, "bytes": size}
        )

    return {
        "markers": {
            dataset["output"]: storage.marker_of(dataset["output"], "generated")
            or generate(dataset)
            for dataset in plan["datasets"]
        }
    }


def _write_parts(source: Iterator[Any], part: Path, is_text: bool) -> Iterator[int]:
    """Fills the file `part` over and over, and yields its number of rows each time."""
    header = None if is_text else _header(next(source, None))
    rows = map(_terminated if is_text else _copied, source)
    batches = iter(lambda: list(islice(rows, _BATCH_ROWS)), [])
    first: list[Any] | None = next(batches, [])
    while first is not None:
        yield _write_part(part, header, chain([first], batches))
        first = next(batches, None)


def _write_part(part: Path, header: Row | None, batches: Iterator[list[Any]]) -> int:
    """Without a header, the rows are lines of text."""
    rows = 0
    with part.open("w", encoding="utf-8", newline="") as file:
        if header is not None:
            csv.writer(file).writerow(header)
        write = file.writelines if header is None else csv.writer(file).writerows
        for batch in batches:
            write(batch)
            rows += len(batch) - batch.count(header)  # A repeated header is no row.
            if file.tell() >= PART_BYTES:
                break
    return rows


def _header(names: object) -> Row:
    if not isinstance(names, (list, tuple)) or not all(isinstance(name, str) for name in names):
        raise TypeError(f"a generator must first yield a list of column names, not {names!r}")
    return tuple(names)


def _terminated(line: object) -> str:
    if not isinstance(line, str):
        raise TypeError(f"the generator of a text dataset must yield strings, not {line!r}")
    return line + "\n"


def _copied(row: Row) -> Row:
    """Rows are copied, since a generator may yield one list again and again."""
    if isinstance(row, (str, bytes, dict)):
        raise TypeError(f"a row must be a list or a tuple of values, not {row!r}")
    return tuple(row)
