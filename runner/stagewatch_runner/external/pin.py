"""The pin stage: notes the files of each external source, and reads none of them."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from stagewatch_runner.errors import StageError
from stagewatch_runner.external.files import File, list_files, qualified
from stagewatch_runner.external.listing import Listing
from stagewatch_runner.plan import ExternalDataset, PinPlan
from stagewatch_runner.report import Reporter
from stagewatch_runner.spark.storage import Storage

_EXTENSION = re.compile(r"\.(parquet|avro|csv|json|orc)(\.gz)?$", re.IGNORECASE)


def run_pin(plan: PinPlan, storage: Storage, reporter: Reporter) -> Mapping[str, object]:
    identities, markers = {}, {}
    for dataset in plan["datasets"]:
        name = dataset["name"]
        reporter.progress(f"Listing {name}")
        root = qualified(dataset["uri"], storage.hadoop_conf, name)
        files = list_files(root, storage.hadoop_conf, name)
        if not files:
            raise StageError("SourceNotFound", f"dataset {name}: {root} holds no file.")
        listing = Listing(name, root, _format_of(dataset, files), dataset.get("where"), files)
        identity, marker = listing.publish(storage, plan["listings"], dataset.get("revision"))
        identities[name] = identity
        markers[f"{plan['listings']}/{identity}"] = marker
    return {"identities": identities, "markers": markers}


def _format_of(dataset: ExternalDataset, files: Sequence[File]) -> str:
    """Spark would fail on a stray file only in mid-query, and Avro's reader may pass it over."""
    names = [file.name or dataset["uri"] for file in files]
    found = {match[1].lower(): name for name in names if (match := _EXTENSION.search(name))}
    wanted = dataset.get("format") or ("avro" if list(found) == ["avro"] else "parquet")
    for extension, name in found.items():
        if extension != wanted:
            raise StageError(
                "WrongFormat",
                f"dataset {dataset['name']}: {name} is no {wanted} file. A table is all parquet, "
                "all avro or all csv, and source.external.format says which.",
            )
    return wanted
