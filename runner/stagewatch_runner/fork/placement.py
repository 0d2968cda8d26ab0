"""The size, partitions and whereabouts of the data that a fork has read."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from stagewatch_runner.plan import CellPlan
from stagewatch_runner.queries.datasets import Datasets
from stagewatch_runner.spark.storage import Storage


def describe_stored(
    uses: Iterable[tuple[CellPlan, Iterable[str]]], datasets: Datasets, storage: Storage
) -> list[Mapping[str, object]]:
    """Each use is a cell and the datasets that it read. As storedSchema in api/measurements.ts."""
    copies = {
        (name, *datasets.stored_as(name, cell["format"], cell["layout"]))
        for cell, names in uses
        for name in names
    }
    described: list[Mapping[str, object]] = []
    for name, file_format, layout in sorted(copies):
        if listing := datasets.listings.get(name):
            sizes, held = {file.name: file.size for file in listing.files}, {}
        else:
            sizes = storage.data_files(f"{datasets.folders[name]}/{file_format}/{layout}")
            held = storage.bytes_by_datanode(sizes)
        scan = datasets.open_one(name, file_format, layout)._jdf.queryExecution().toRdd()
        described.append(
            {
                "name": name,
                "format": file_format,
                "layout": layout,
                "bytes": sum(sizes.values()),
                "files": len(sizes),
                "partitions": scan.getNumPartitions(),
                "datanodeBytes": held,
            }
        )
    return described
