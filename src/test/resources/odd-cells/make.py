"""Writes some of this folder's files, with invented numbers. It needs pandas, pyarrow, fastparquet and XlsxWriter."""
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import xlsxwriter

local = pd.to_datetime(["2024-01-02 09:30:00.250", "2024-01-02 09:30:01.000", "2024-01-02 09:30:02.000"])
zoned = local.tz_localize("America/New_York")
ticks = pd.DataFrame({"time": zoned, "symbol": "BRK/B", "price": [100.01, 100.125, 99.5]})


def table(frame):
    return pa.Table.from_pandas(frame).replace_schema_metadata()


# These three hold the same ticks as their neighbours there.
pq.write_table(table(ticks).append_column("uuid", pa.array([b"\x00\xff"] * 3)), "../formats/brotli.parquet", compression="brotli")
ticks.astype({"symbol": object}).to_parquet("../formats/fastparquet-lz4.parquet", engine="fastparquet", compression="LZ4")
pq.write_table(table(ticks), "../formats/int96-unstated.parquet", use_deprecated_int96_timestamps=True, store_schema=False)

days = pd.to_datetime(["2024-03-08", "2024-03-11", "2024-03-12"])
for name, zone in [("new-york", "America/New_York"), ("utc", "UTC")]:
    pq.write_table(table(ticks.assign(time=days.tz_localize(zone))), f"daily-{name}.parquet")
pq.write_table(table(ticks.assign(price=pd.array([10**19, 2**64 - 1, 12 * 10**18], "uint64"))), "unsigned-64.parquet")

book = xlsxwriter.Workbook("formula-zero.xlsx")
sheet = book.add_worksheet()
sheet.write_row(0, 0, ["id", "underlying", "type", "strike", "expiry", "position"])
sheet.write_row(1, 0, ["C1", "X", "call", 100, "2024-03-15", "=-5*2"])
book.close()
