"""Delta Lake and Iceberg, whose folders also hold files that are no longer part of the table."""

from __future__ import annotations

import gzip
import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException

from stagewatch_runner.errors import StageError
from stagewatch_runner.external.files import File, list_files, reaching
from stagewatch_runner.plan import ExternalDataset
from stagewatch_runner.spark.jvm import java_class

VERSIONED = ("delta", "iceberg")

_NAMES = {"delta": "Delta Lake", "hudi": "Hudi", "iceberg": "Iceberg"}
_SIGNS = {
    "delta": re.compile(r"(^|/)_delta_log/"),
    "hudi": re.compile(r"(^|/)\.hoodie/"),
    "iceberg": re.compile(r"(^|/)metadata/[^/]*\.metadata\.json$"),
}
_SIGNS_ABOVE = {"delta": "_delta_log", "hudi": ".hoodie", "iceberg": "metadata/*.metadata.json"}
_DELTA_COMMIT = re.compile(r"(\d{20})\.json")
_ICEBERG_METADATA = re.compile(r"v?(\d+)[^/]*\.metadata\.json")


class Version(NamedTuple):
    root: str
    # The commit's own file, which tells this table from one that was made anew.
    commit: File
    # Delta's version or Iceberg's snapshot. An Iceberg table that is still empty has none.
    number: str | None


def pin_version(dataset: ExternalDataset, root: str, hadoop_conf: Any) -> Version:
    pin = _pin_delta if dataset.get("format") == "delta" else _pin_iceberg
    return pin(dataset, root.rstrip("/"), hadoop_conf)


def refuse_parts_of_tables(
    dataset: str, root: str, everything: Iterable[File], chosen: Iterable[File], hadoop_conf: Any
) -> None:
    """Refuses to read a versioned table's files as plain files, be it under or above `root`."""
    below = {
        (file.name[: found.end(1)], kind)
        for file in everything
        for kind, sign in _SIGNS.items()
        if (found := sign.search(file.name))
    }
    names = [file.name for file in chosen]
    for folder, kind in sorted(below):
        if not folder or any(name.startswith(folder) for name in names):
            raise _refusal(dataset, f"{root.rstrip('/')}/{folder}".rstrip("/"), kind)
    for table, kind in _tables_above(root, hadoop_conf):
        raise _refusal(dataset, table, kind)


def _refusal(dataset: str, table: str, kind: str) -> StageError:
    advice = (
        f"Name that folder in source.external.uri, with `format: {kind}`."
        if kind in VERSIONED
        else "Write a copy of it as plain Parquet."
    )
    message = f"{table} is a table of {_NAMES[kind]}, whose files alone would give wrong rows."
    return StageError("SourceUnsupported", f"dataset {dataset}: {message} {advice}")


def _tables_above(root: str, hadoop_conf: Any) -> Iterator[tuple[str, str]]:
    path_class = java_class("org.apache.hadoop.fs.Path")
    folder = path_class(root)
    system = folder.getFileSystem(hadoop_conf)
    while folder := folder.getParent():
        for kind, sign in _SIGNS_ABOVE.items():
            # Keys often reach one prefix and no further.
            with suppress(Py4JJavaError, PySparkException):
                if len(system.globStatus(path_class(folder, sign)) or ()) > 0:
                    yield folder.toString(), kind


def _pin_delta(dataset: ExternalDataset, root: str, hadoop_conf: Any) -> Version:
    log = list_files(f"{root}/_delta_log", hadoop_conf, dataset["name"])
    commits = {
        str(int(found[1])): file for file in log if (found := _DELTA_COMMIT.fullmatch(file.name))
    }
    number = chosen_version(dataset, root, list(commits), next(reversed(commits), ""))
    return Version(root, commits[number], number)


def _pin_iceberg(dataset: ExternalDataset, root: str, hadoop_conf: Any) -> Version:
    if root.endswith(".metadata.json"):
        [file] = list_files(root, hadoop_conf, dataset["name"])
        root, _, name = root.rpartition("/metadata/")
        commit = file._replace(name=name)
    else:
        commit = _latest_metadata(dataset["name"], root, hadoop_conf)
    uri = f"{root}/metadata/{commit.name}"
    with reaching(dataset["name"], uri):
        path = java_class("org.apache.hadoop.fs.Path")(uri)
        stream = path.getFileSystem(hadoop_conf).open(path)
        content = bytes(stream.readAllBytes())
        stream.close()
    metadata = json.loads(gzip.decompress(content) if ".gz." in commit.name else content)
    snapshots = [str(each["snapshot-id"]) for each in metadata.get("snapshots", [])]
    current = str(metadata.get("current-snapshot-id"))
    if current not in snapshots and "version" not in dataset:
        return Version(root, commit, None)
    return Version(root, commit, chosen_version(dataset, root, snapshots, current))


def _latest_metadata(dataset: str, root: str, hadoop_conf: Any) -> File:
    files = sorted(
        (int(found[1]), file)
        for file in list_files(f"{root}/metadata", hadoop_conf, dataset)
        if (found := _ICEBERG_METADATA.fullmatch(file.name))
    )
    if not files:
        raise StageError("SourceNotFound", f"dataset {dataset}: {root} holds no Iceberg table.")
    # A commit that lost a race, or a table that was made anew, leaves files of the same number.
    number, latest = files[-1]
    rivals = [file for other, file in files[:-1] if other == number]
    if sum(other == 0 for other, _ in files) > 1:
        rivals += [file for _, file in files[:2] if file != latest]
    if rivals:
        raise StageError(
            "SourceUnsupported",
            f"dataset {dataset}: only its catalog knows whether {root} is now {latest.name}, "
            f"as {rivals[0].name} is of a rival line. Name the table's current metadata file in "
            "source.external.uri.",
        )
    return latest


def chosen_version(dataset: ExternalDataset, root: str, known: list[str], latest: str) -> str:
    number = dataset.get("version", latest)
    if number in known:
        return number
    has = f"Its latest is {latest}." if known else "It has none."
    message = f"dataset {dataset['name']}: {root} has no version {number}. {has}"
    raise StageError("SourceNotFound", message)
