"""The generate stage: writes the rows of a user's function as CSV or text files."""

from __future__ import annotations

import csv
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any, Protocol, TextIO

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
        layout: Callable[[Iterator[Any]], _Layout] = _Text if dataset["text"] else _Csv
        part = work / ("part.txt" if dataset["text"] else "part.csv")
        draft = storage.draft_of(dataset["output"])
        with blaming("GeneratorFailed", dataset["function"], plan["code"]):
            function = code.function(plan["code"], dataset["function"])
            source = iter(function(dataset["rows"], dataset["seed"]))
            for number, part_rows in enumerate(_write_parts(layout(source), part)):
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


class _Layout(Protocol):
    batches: Iterator[list[Any]]

    def begin(self, file: TextIO) -> None: ...

    def write(self, file: TextIO, batch: list[Any]) -> int:
        """Returns the number of rows."""


class _Csv:
    def __init__(self, source: Iterator[Row]) -> None:
        header = next(source, None)
        if not isinstance(header, (list, tuple)) or not all(isinstance(n, str) for n in header):
            raise TypeError(f"a generator must first yield a list of column names, not {header!r}")
        self._header = tuple(header)
        # Rows are copied, since a generator may yield one list again and again.
        self.batches = _batches(map(_copied, source))

    def begin(self, file: TextIO) -> None:
        csv.writer(file).writerow(self._header)

    def write(self, file: TextIO, batch: list[Row]) -> int:
        csv.writer(file).writerows(batch)
        return len(batch) - batch.count(self._header)  # A repeated header is no row.


class _Text:
    def __init__(self, source: Iterator[str]) -> None:
        self.batches = _batches(map(_terminated, source))

    def begin(self, file: TextIO) -> None:
        pass

    def write(self, file: TextIO, batch: list[str]) -> int:
        file.writelines(batch)
        return len(batch)


def _batches(rows: Iterator[Any]) -> Iterator[list[Any]]:
    return iter(lambda: list(islice(rows, _BATCH_ROWS)), [])


def _write_parts(layout: _Layout, part: Path) -> Iterator[int]:
    """Fills the file `part` over and over, and yields its number of rows each time."""
    first: list[Any] | None = next(layout.batches, [])
    while first is not None:
        yield _write_part(part, layout, chain([first], layout.batches))
        first = next(layout.batches, None)


def _write_part(part: Path, layout: _Layout, batches: Iterator[list[Any]]) -> int:
    rows = 0
    with part.open("w", encoding="utf-8", newline="") as file:
        layout.begin(file)
        for batch in batches:
            rows += layout.write(file, batch)
            if file.tell() >= PART_BYTES:
                break
    return rows


def _terminated(line: object) -> str:
    if not isinstance(line, str):
        raise TypeError(f"the generator of a text dataset must yield strings, not {line!r}")
    return line + "\n"


def _copied(row: Row) -> Row:
    if isinstance(row, (str, bytes, dict)):
        raise TypeError(f"a row must be a list or a tuple of values, not {row!r}")
    return tuple(row)
