"""Counts, keeps and describes the rejected rows."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

from pyspark.sql import DataFrame, Row
from pyspark.sql import functions as F

from stagewatch_runner.plan import ColumnPlan, RawDataset
from stagewatch_runner.preprocess.casting import DATE_TYPES, NUMERIC_TYPES
from stagewatch_runner.report import clip

_GROUPS_SHOWN = 5
_TEXT_SHOWN = 80
_MALFORMED_REMEDY = "Check the row's quotes and number of cells, and csv.delimiter."


@dataclass(frozen=True)
class Rejection:
    """The rows with one fault in one column, and the first of them."""

    reason: str
    column: str | None
    rows: int
    example: Row


@dataclass(frozen=True)
class Tally:
    read: int
    kept: int
    rejections: list[Rejection]

    @classmethod
    def of(cls, arranged: DataFrame) -> Tally:
        """Counts kept and rejected rows. Each row stands for `_copies` ingested ones."""
        example = F.struct("_file", "_line", F.substring("_fault.text", 1, 200).alias("text"))
        faults = arranged.where(F.col("_fault").isNotNull())
        copies = F.sum("_copies")
        groups = faults.groupBy("_fault.reason", "_fault.column").agg(copies, F.min(example))
        rejections = [Rejection(*group) for group in groups.collect()]
        rejections.sort(key=lambda each: (-each.rows, each.reason, each.column or ""))
        read, kept = arranged.agg(copies, F.count_if(F.col("_fault").isNull())).collect()[0]
        return cls(read or 0, kept, rejections)

    @property
    def rejected(self) -> int:
        return sum(each.rows for each in self.rejections)

    def by_reason(self) -> Counter[str]:
        return sum((Counter({each.reason: each.rows}) for each in self.rejections), Counter())

    def by_column(self) -> Counter[str]:
        counts = (Counter({each.column: each.rows}) for each in self.rejections if each.column)
        return sum(counts, Counter())

    def describe(self, dataset: RawDataset) -> str:
        columns = {column["name"]: column for column in dataset["columns"]}
        lines = [
            f"Dataset {dataset['name']}: {self.rejected:,} of {self.read:,} rows "
            f"({100 * self.rejected / self.read:.3g}%) were rejected."
        ]
        for each in self.rejections[:_GROUPS_SHOWN]:
            file, line, text = each.example
            fault = _explain(each.reason, columns[each.column]) if each.column else each.reason
            shown = "" if text is None else f": {clip(text, _TEXT_SHOWN)!r}"
            remedy = _remedy(each, columns[each.column]) if each.column else _MALFORMED_REMEDY
            lines.append(f"- {each.rows:,} {fault}, first at {file}:{line}{shown}. {remedy}")
        if others := self.rejections[_GROUPS_SHOWN:]:
            lines.append(f"- {sum(each.rows for each in others):,} with other faults")
        return "\n".join(lines)


def write_rejected(arranged: DataFrame, uri: str) -> None:
    """As JSON lines, which people and Spark can both read."""
    arranged.where(F.col("_fault").isNotNull()).select(
        F.col("_file").alias("file"),
        F.col("_line").alias("line"),
        "_fault.column",
        "_fault.reason",
        F.col("_raw").alias("row"),
    ).sortWithinPartitions("file", "line").write.json(uri)


def _explain(reason: str, column: ColumnPlan) -> str:
    details = {
        "null": "is required",
        "type": f"is no {column['type']} in a form that can be read",
        "pattern": f"does not match {clip(column.get('pattern', ''), _TEXT_SHOWN)}",
        "range": f"is outside {column.get('min', '-inf')} to {column.get('max', 'inf')}",
    }
    return f"{reason} ({column['name']} {details[reason]})"


def _remedy(rejection: Rejection, column: ColumnPlan) -> str:
    if rejection.reason == "type":
        return f"See {_type_settings(column, rejection.example['text'])}."
    settings = {"null": "required, or csv.nullValues", "pattern": "pattern", "range": "min and max"}
    return f"See the column's {settings[rejection.reason]}."


def _type_settings(column: ColumnPlan, text: str) -> str:
    if column["type"] in NUMERIC_TYPES and "%" in text:
        return f"the column's expr: replace({column['name']}, '%', '') drops the percent sign"
    own = ""
    if column["type"] in DATE_TYPES:
        own = "dateOrder, formats, " if "dateOrder" in column else "formats, "
    elif column["type"] in NUMERIC_TYPES and ("," in text or "." in text):
        own = "decimalMark, "
    return f"the column's {own}type or expr, or csv.nullValues"
