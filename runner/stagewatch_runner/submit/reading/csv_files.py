"""Reads CSV as text, in which null is not the empty text and a blank line can be a row."""

from __future__ import annotations

import csv
import io
import re
import zlib
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from stagewatch_runner.submit.reading.source import (
    MARK,
    UNPARSED,
    DataFile,
    Source,
    is_garbled,
    united,
)
from stagewatch_runner.submit.written import HEAD_BYTES, PACKED

_SEPARATORS = ",\t;|"
_RECORDS_SEEN = 50
_NUMBER = re.compile(r"-?\d+(\.\d+)?([eE][-+]?\d+)?")


class Dialect(NamedTuple):
    """By the names of Spark's options."""

    sep: str = ","
    quote: str = '"'
    escape: str = "\\"
    encoding: str = "UTF-8"
    header: bool = False


def dialect_of(
    source: Source, files: Sequence[DataFile], options: Mapping[str, str] | None
) -> Dialect:
    """By the options of Spark's write, or else by what the files look like."""
    if options is not None:
        given = {key.lower(): value for key, value in options.items()}
        return Dialect(
            given.get("sep", given.get("delimiter", ",")).replace("\\t", "\t"),
            **{key: given[key] for key in ("quote", "escape", "encoding") if key in given},
            header=given.get("header", "").lower() == "true",
        )
    is_utf8 = all(source.load([file], "text").where(is_garbled()).isEmpty() for file in files[:1])
    encoding = "UTF-8" if is_utf8 else "ISO-8859-1"
    heads = [head for file in files if (head := _head(source, file, encoding))] or [""]
    escape = "\\" if re.search(r'\\"[^,;|\t\r\n]', heads[0]) else '"'
    dialects = [Dialect(separator, '"', escape, encoding) for separator in _SEPARATORS]
    dialect = max(dialects, key=lambda each: _even_width(_records(heads[0], each)))
    is_shared = len({head.partition("\n")[0] for head in heads}) == 1
    return dialect._replace(header=is_shared and _starts_with_names(_records(heads[0], dialect)))


def load_csv(source: Source, files: Sequence[DataFile], dialect: Dialect) -> DataFrame:
    """Each file is read by its own first record, since Spark would go by one file's alone."""
    groups: defaultdict[tuple[tuple[str, ...], ...], list[DataFile]] = defaultdict(list)
    for file in files:
        if head := _head(source, file, dialect.encoding):
            [first, *_] = _records(head, dialect) or [[""]]
            names = _distinct(first if dialect.header else [""] * len(first))
            groups[names, file.partition_keys].append(file)
    frames = [
        frame
        for (names, _), group in groups.items()
        for frame in _load(source, group, names, dialect)
    ]
    return united(frames) if frames else source.spark.range(0).select()


def _load(
    source: Source, group: Sequence[DataFile], names: Sequence[str], dialect: Dialect
) -> Iterator[DataFrame]:
    schema = ", ".join(f"c{at} string" for at in range(len(names))) + ", unparsed string"
    options = {key: str(value) for key, value in dialect._asdict().items()}
    # With Spark's default for nullValue, a quoted empty text would be null too.
    options |= {"nullValue": MARK, "multiLine": "true", "columnNameOfCorruptRecord": "unparsed"}
    frame = source.load(group, "csv", schema, **options)
    yield frame.toDF(*names, UNPARSED, *frame.columns[len(names) + 1 :])
    if len(names) == 1:
        # A row of one null is a blank line, which Spark's reader skips.
        yield source.load(group, "text").where(F.col("value") == "").drop("value")


def _head(source: Source, file: DataFile, encoding: str) -> str:
    packed = PACKED.search(file.uri)
    if packed and packed[1] not in ("gz", "deflate"):
        lines = source.lines([file]).head(_RECORDS_SEEN)
        return "".join(f"{line.value}\n" for line in lines)
    head = source.files.head(file.uri, HEAD_BYTES)
    if packed:
        head = zlib.decompressobj(zlib.MAX_WBITS | 32).decompress(head, HEAD_BYTES)
    return head.decode(encoding, "replace").removeprefix("\ufeff")


def _records(head: str, dialect: Dialect) -> list[list[str]]:
    # Python's reader takes no longer separator, and before 3.11 no NUL.
    text = head.replace(dialect.sep, MARK).replace("\0", "\ufffd")
    reader = csv.reader(
        io.StringIO(text, newline=""),
        delimiter=MARK,
        quotechar=dialect.quote,
        escapechar=None if dialect.escape == dialect.quote else dialect.escape,
    )
    records = islice(filter(None, reader), _RECORDS_SEEN)
    return [[cell.replace(MARK, dialect.sep) for cell in record] for record in records]


def _even_width(records: Sequence[Sequence[str]]) -> int:
    # The last may have been cut off.
    widths = set(map(len, records[:-1] or records))
    return widths.pop() if len(widths) == 1 else 1


def _starts_with_names(records: Sequence[Sequence[str]]) -> bool:
    """They hold no number, or one of them stands above numbers, as in a pivot by years."""
    if not records:
        return False
    columns = [[bool(_NUMBER.fullmatch(cell)) for cell in column] for column in zip(*records)]
    return not any(first for first, *_ in columns) or any(
        not first and name and rest and all(rest)
        for name, (first, *rest) in zip(records[0], columns)
    )


def _distinct(names: Sequence[str]) -> tuple[str, ...]:
    return tuple(
        name if name and name not in names[:at] else f"{name}_c{at}"
        for at, name in enumerate(names)
    )
