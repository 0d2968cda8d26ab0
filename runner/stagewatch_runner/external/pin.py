"""The pin stage: notes the files or the version of each external source, and reads no rows."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from typing import Any

from pyspark.sql import SparkSession

from stagewatch_runner.errors import StageError
from stagewatch_runner.external.catalog import IN_CATALOG, pin_named
from stagewatch_runner.external.files import File, list_everything, qualified, visible
from stagewatch_runner.external.listing import Listing
from stagewatch_runner.external.table_formats import VERSIONED, pin_version, refuse_parts_of_tables
from stagewatch_runner.plan import ExternalDataset, PinPlan, SparkApplication
from stagewatch_runner.report import Reporter
from stagewatch_runner.spark.storage import Storage

_EXTENSION = re.compile(
    r"\.(?:(?P<parquet>parquet)|(?P<avro>avro)|(?P<orc>orc)|(?P<csv>csv)|(?P<json>jsonl?|ndjson))"
    r"(?:\.gz)?$",
    re.IGNORECASE,
)
_FIRST_WILDCARD = re.compile(r"/(?=[^/]*[*?])")


def catalog_application(plan: PinPlan) -> SparkApplication | None:
    """Only a session can ask a catalog. It needs no executor."""
    if not any(each["uri"].startswith(IN_CATALOG) for each in plan["datasets"]):
        return None
    conf = {**plan["conf"], "spark.master": "local[1]", "spark.ui.enabled": "false"}
    return {"name": "pin", "conf": conf, "executors": 0, "startTimeoutSeconds": 0}


def run_pin(plan: PinPlan, storage: Storage, reporter: Reporter) -> Mapping[str, object]:
    identities, markers = {}, {}
    for dataset in plan["datasets"]:
        name = dataset["name"]
        reporter.progress(f"Listing {name}")
        listing = _listing_of(dataset, storage.hadoop_conf)
        identity, marker = listing.publish(storage, plan["listings"], dataset.get("revision"))
        identities[name] = identity
        markers[f"{plan['listings']}/{identity}"] = marker
    return {"identities": identities, "markers": markers}


def _listing_of(dataset: ExternalDataset, hadoop_conf: Any) -> Listing:
    name, where = dataset["name"], dataset.get("where")
    if dataset["uri"].startswith(IN_CATALOG):
        return pin_named(SparkSession.active(), dataset, hadoop_conf)
    folder, *pattern = _FIRST_WILDCARD.split(dataset["uri"], maxsplit=1)
    root = qualified(folder, hadoop_conf, name)
    if dataset.get("format") in VERSIONED:
        root, commit, number = pin_version(dataset, root, hadoop_conf)
        return Listing(name, root, dataset["format"], where, [commit], number)
    everything = list_everything(root, hadoop_conf, name)
    files = [file for file in visible(everything) if _matches(file.name, *pattern)]
    refuse_parts_of_tables(name, root, everything, files, hadoop_conf)
    if not files:
        place = "/".join([root, *pattern])
        raise StageError("SourceNotFound", f"dataset {name}: {place} holds no file.")
    return Listing(name, root, _format_of(dataset, files), where, files)


def _matches(name: str, pattern: str = "") -> bool:
    """A pattern that fits a folder takes all that is in it."""
    steps, parts = list(filter(None, pattern.split("/"))), name.split("/")
    return len(steps) <= len(parts) and all(map(fnmatchcase, parts, steps))


def _format_of(dataset: ExternalDataset, files: Sequence[File]) -> str:
    """Spark would fail on a stray file only in mid-query, and Avro's reader may pass it over."""
    names = [file.name or dataset["uri"] for file in files]
    found = {end.lastgroup: name for name in names if (end := _EXTENSION.search(name))}
    only = next(iter(found)) if len(found) == 1 and "csv" not in found else None
    wanted = dataset.get("format") or only or "parquet"
    for kind, name in found.items():
        if kind != wanted:
            raise StageError(
                "WrongFormat",
                f"dataset {dataset['name']}: {name} is no {wanted} file. A table's files are all "
                "of one format, and source.external.format says which.",
            )
    return wanted
