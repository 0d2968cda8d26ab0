"""The generate stage: writes the rows of a user's function as CSV files."""

from __future__ import annotations

import csv
import errno
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, islice
from pathlib import Path

from stagewatch_runner.diagnosis import blaming
from stagewatch_runner.errors import StageError
from stagewatch_runner.plan import GeneratedDataset, GeneratePlan
from stagewatch_runner.report import Reporter
from stagewatch_runner.spark.storage import Marker, Storage
from stagewatch_runner.user_code import CodeLoader

PART_BYTES = 64 * 2**20
_BATCH_ROWS = 1000

Row = Sequence[object]


def run_generate(
    plan: GeneratePlan, storage: Storage, reporter: Reporter, work: Path
) -> Mapping[str, object]:
    code = CodeLoader(work)

    def generate(dataset: GeneratedDataset) -> Marker:
        rows = size = 0
        part = work / "part.csv"
        draft = storage.draft_of(dataset["output"])
        with blaming("GeneratorFailed", dataset["function"], plan["code"]):
            function = code.function(plan["code"], dataset["function"])
            source = iter(function(dataset["rows"], dataset["seed"]))
            for number, part_rows in enumerate(_write_parts(source, part)):
                rows += part_rows
                size += part.stat().st_size
                storage.move_in(part, f"{draft}/part-{number:05}.csv")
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


def _write_parts(source: Iterator[Row], part: Path) -> Iterator[int]:
    """Fills the file `part` over and over, and yields its number of rows each time."""
    header = next(source, None)
    if not isinstance(header, (list, tuple)) or not all(isinstance(name, str) for name in header):
        raise TypeError(f"a generator must first yield a list of column names, not {header!r}")
    # Rows are copied, since a generator may yield one list again and again.
    batches = iter(lambda: [_copied(row) for row in islice(source, _BATCH_ROWS)], [])
    first: list[Row] | None = next(batches, [])
    while first is not None:
        try:
            rows = _write_part(part, header, chain([first], batches))
        except OSError as error:
            if error.errno != errno.ENOSPC:
                raise
            raise StageError("StorageUnavailable", str(error), retryable=True) from error
        yield rows
        first = next(batches, None)


def _write_part(part: Path, header: Row, batches: Iterator[list[Row]]) -> int:
    rows = 0
    with part.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        for batch in batches:
            writer.writerows(batch)
            rows += len(batch) - batch.count(tuple(header))  # A repeated header is no row.
            if file.tell() >= PART_BYTES:
                break
    return rows


def _copied(row: Row) -> Row:
    if isinstance(row, (str, bytes, dict)):
        raise TypeError(f"a row must be a list or a tuple of values, not {row!r}")
    return tuple(row)
