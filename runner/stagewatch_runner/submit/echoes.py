"""Among its rows, spark-sql prints the key and the value of each SET. They are no part of them."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

from stagewatch_runner.submit.files import Files
from stagewatch_runner.submit.scratch import Scratch

# As the plan's description has it, within the JSON of an event.
_SET = re.compile(rb"SetCommand(?:\\nArguments:)? \(([^,]+),(?:None|Some\()")
_HEADER = b"key\tvalue\n"


def drop_echoes(scratch: Scratch, files: Files) -> None:
    """Only the keys that were really set count, since a row may look like a setting."""
    printed = scratch.uri("printed")
    if not files.under(printed):
        return
    with tempfile.TemporaryDirectory() as folder:
        spare, rows = Path(folder, "spare"), Path(folder, "rows")
        echoes = {
            key + b"\t"
            for log in files.under(scratch.uri("events"))
            for line in _lines(files, log, spare)
            for key in _SET.findall(line)
        }
        if not echoes:
            return
        starts = (*echoes, _HEADER)
        with rows.open("wb") as kept:
            kept.writelines(it for it in _lines(files, printed, spare) if not it.startswith(starts))
        files.remove(printed)
        if rows.stat().st_size:
            files.move(f"file:{rows}", printed)


def _lines(files: Files, uri: str, spare: Path) -> Iterator[bytes]:
    with files.on_disk(uri, spare).open("rb") as lines:
        yield from lines
    spare.unlink(missing_ok=True)
