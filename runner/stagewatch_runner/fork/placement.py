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
        (name, cell["format"], datasets.stored_layout(name, cell["format"], cell["layout"]))
        for cell, names in uses
        for name in names
    }
    described: list[Mapping[str, object]] = []
    for name, file_format, layout in sorted(copies):
        folder = f"{datasets.folders[name]}/{file_format}/{layout}"
        sizes = storage.data_files(folder)
        scan = datasets.open_one(name, file_format, layout)._jdf.queryExecution().toRdd()
        described.append(
            {
                "name": name,
                "format": file_format,
                "layout": layout,
                "bytes": sum(sizes.values()),
                "files": len(sizes),
                "partitions": scan.getNumPartitions(),
                "datanodeBytes": storage.bytes_by_datanode(sizes),
            }
        )
    return described
