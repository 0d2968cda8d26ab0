"""The size, partitions and whereabouts of the data that a fork has read."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from stagewatch_runner.external.table import size_of
from stagewatch_runner.plan import PLAIN_LAYOUT, CellPlan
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
    # Its metadata alone may answer a query, and then no plan shows that the table was read.
    copies |= {
        (name, listing.format, PLAIN_LAYOUT)
        for name, listing in datasets.listings.items()
        if listing.is_versioned
    }
    described: list[Mapping[str, object]] = []
    for name, file_format, layout in sorted(copies):
        listing = datasets.listings.get(name)
        frame = datasets.open_one(name, file_format, layout)
        if listing:
            (size, count), held = size_of(frame.sparkSession, listing), {}
        else:
            sizes = storage.data_files(f"{datasets.folders[name]}/{file_format}/{layout}")
            size, count, held = sum(sizes.values()), len(sizes), storage.bytes_by_datanode(sizes)
        scan = frame._jdf.queryExecution().toRdd()
        described.append(
            {
                "name": name,
                "format": file_format,
                "layout": layout,
                "bytes": size,
                "files": count,
                "partitions": scan.getNumPartitions(),
                "datanodeBytes": held,
                **({"version": listing.version} if listing and listing.version else {}),
            }
        )
    return described
