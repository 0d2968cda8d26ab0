"""Writes 1,000 orders as other tools do, and then deletes the first 100 where a format can.

With `more` as its second argument, it commits 50 further orders to Delta and Iceberg. With
`s3 ENDPOINT`, the Iceberg table goes to s3://lake, since it cannot be moved once it is written.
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
s3 = {"s3.endpoint": sys.argv[3], "s3.region": "us-east-1"} if sys.argv[2:3] == ["s3"] else {}
warehouse = "s3://lake" if s3 else lake.as_uri()
catalog = SqlCatalog("lake", uri=f"sqlite:///{lake}/catalog.db", warehouse=warehouse, **s3)
if sys.argv[2:] == ["more"]:
    write_deltalake(lake / "delta", orders(1000, 1050), mode="append")
    catalog.load_table("shop.iceberg").append(orders(1000, 1050))
    sys.exit()

parquet.write_table(orders(100, 1000), lake / "arrow.parquet")
orc.write_table(orders(100, 1000), lake / "columns.orc")
write_deltalake(lake / "delta", orders(0, 1000))
DeltaTable(lake / "delta").delete("id < 100")
catalog.create_namespace("shop")
table = catalog.create_table("shop.iceberg", orders(0, 0).schema, f"{warehouse}/iceberg")
table.append(orders(0, 1000))
table.delete("id < 100")
