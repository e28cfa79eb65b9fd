"""Writes this folder's files, which all hold the same invented ticks. It needs pandas, pyarrow, polars, duckdb and openpyxl."""
import datetime
import decimal

import duckdb
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

local = pd.to_datetime(["2024-01-02 09:30:00.250", "2024-01-02 09:30:01.000", "2024-01-02 09:30:02.000"])
zoned = local.tz_localize("America/New_York")
prices = [100.01, 100.125, 99.5]
ticks = pd.DataFrame({"time": zoned, "symbol": "BRK/B", "price": prices})

for unit in ["ms", "us", "ns"]:
    for name, times in [("zoned", zoned), ("local", local)]:
        ticks.assign(time=times.as_unit(unit)).to_parquet(f"pandas-{unit}-{name}.parquet")
ticks.set_index(zoned).drop(columns="time").astype({"symbol": "category", "price": "float32"}).to_parquet("pandas-index.parquet")
table = pa.Table.from_pandas(ticks)
pq.write_table(table, "int96-gzip.parquet", use_deprecated_int96_timestamps=True, compression="gzip")
exact = table.set_column(2, "price", pa.array([decimal.Decimal(str(price)) for price in prices], pa.decimal128(20, 4)))
pq.write_table(exact, "decimal-v2-groups.parquet", data_page_version="2.0", row_group_size=2, compression="zstd")
pl.from_pandas(ticks).write_parquet("polars.parquet")
pl.from_pandas(ticks).write_parquet("polars-lz4.parquet", compression="lz4")

# Polygon's trades, with a contingent one and one with no price.
pq.write_table(pa.table({
    "ticker": ["BRK/B"] * 5,
    "conditions": [[12, 37], None, [41, 53], [], [14]],
    "price": prices[:2] + [150.0, prices[2], None],
    "sip_timestamp": [time.as_unit("ns").value for time in zoned[[0, 1, 1, 2, 2]]],
}), "lists.parquet")

db = duckdb.connect()
db.register("ticks", ticks.assign(time=local))
db.sql("copy (select time::date as date, time::time as time, symbol, price::decimal(9, 3) as price from ticks)"
       " to 'duckdb-partitioned' (format parquet, partition_by (symbol, date), compression zstd, overwrite)")

book = openpyxl.Workbook()
book.active.title = "Notes"
book.active.append(["Exported from the desk"])
sheet = book.create_sheet("Ticks")
for row in [["Prices"], [], ["Time", "Symbol", "Price"]] + [[time.to_pydatetime(), "BRK/B", price] for time, price in zip(local, prices)]:
    sheet.append(row)
book.save("ticks.xlsx")

book = openpyxl.Workbook()
book.active.append(["id", "underlying", "type", "strike", "expiry", "rate", "position"])
book.active.append(["=not a formula", "BRK/B", "call", 100, datetime.date(2024, 2, 16), 0.25, -10])
book.active["A2"].data_type = "s"
book.active["F2"].number_format = "0.00%"
sheet = book.create_sheet("Actions")
sheet.append(["symbol", "type", "at", "value"])
sheet.append(["BRK/B", "dividend", datetime.date(2024, 2, 1), 1.5])
book.save("desk.xlsx")
