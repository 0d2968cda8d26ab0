"""Writes 1,000 orders as other tools do, and then deletes the first 100 where a format can.

With `more` as its second argument, it commits 50 further orders to Delta and Iceberg.
"""

import sys
from pathlib import Path

import pyarrow as pa
from deltalake import DeltaTable, write_deltalake
from pyarrow import orc, parquet
from pyiceberg.catalog.sql import SqlCatalog


def orders(start, end):
    return pa.table({"id": pa.array(range(start, end), pa.int64())})


lake = Path(sys.argv[1])
catalog = SqlCatalog("lake", uri=f"sqlite:///{lake}/catalog.db", warehouse=lake.as_uri())
if sys.argv[2:] == ["more"]:
    write_deltalake(lake / "delta", orders(1000, 1050), mode="append")
    catalog.load_table("shop.iceberg").append(orders(1000, 1050))
    sys.exit()

parquet.write_table(orders(100, 1000), lake / "arrow.parquet")
orc.write_table(orders(100, 1000), lake / "columns.orc")
write_deltalake(lake / "delta", orders(0, 1000))
DeltaTable(lake / "delta").delete("id < 100")
catalog.create_namespace("shop")
table = catalog.create_table("shop.iceberg", orders(0, 0).schema, (lake / "iceberg").as_uri())
table.append(orders(0, 1000))
table.delete("id < 100")
