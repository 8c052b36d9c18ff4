"""Turns a Parquet file into an Arrow stream of one batch, in which each column is a dictionary of texts."""

import sys
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

PAST_THE_LIMITS = 3
_TEXT = pa.large_string()


def main(most_cells: int, most_bytes: int) -> int:
    file = pq.ParquetFile(pa.BufferReader(sys.stdin.buffer.read()))
    if file.metadata.num_rows * file.metadata.num_columns > most_cells:
        return PAST_THE_LIMITS
    # pandas stores its index last; in a CSV file it comes first.
    index = (file.schema_arrow.pandas_metadata or {}).get("index_columns", [])
    titles, columns = [], []
    for name in sorted(dict.fromkeys(file.schema_arrow.names), key=lambda name: name not in index):
        for cells in file.read([name], use_threads=False).columns:
            titles.append("" if name.startswith("__index_level_") else name.strip())
            columns.append(_coded(cells.combine_chunks()))
            if (most_bytes := most_bytes - columns[-1].nbytes) < 0:
                return PAST_THE_LIMITS
    batch = pa.record_batch(columns, titles)
    with pa.ipc.new_stream(sys.stdout.buffer, batch.schema) as stream:
        stream.write(batch)
    return 0


def _coded(cells: Any) -> Any:
    if pa.types.is_nested(cells.type) or isinstance(cells, pa.ExtensionArray | pa.DictionaryArray | pa.NullArray):
        return _texts(cells).dictionary_encode()
    values = cells.dictionary_encode("encode")  # so that each distinct value is made a text once
    return _texts(values.dictionary).dictionary_encode().take(values.indices)


def _texts(cells: Any) -> Any:
    """A list is joined by semicolons. A record, and bytes that are no text, are empty."""
    if isinstance(cells, pa.DictionaryArray):
        return _texts(cells.dictionary).take(cells.indices).fill_null("")
    if isinstance(cells, pa.ListArray | pa.LargeListArray) and not pa.types.is_map(cells.type):
        lists = pa.LargeListArray.from_arrays(cells.offsets, _texts(cells.values))
        return pc.binary_join(lists, pa.scalar("; ", _TEXT))
    if isinstance(cells, pa.UuidArray):
        return pa.array([str(value or "") for value in cells.to_pylist()], _TEXT)
    if pa.types.is_floating(cells.type):
        cells = pc.if_else(pc.is_nan(cells), None, cells)
    # pandas holds ids with gaps as floats, which Arrow would write as 1.5e+12.
    for step in [pa.int64(), _TEXT] if pa.types.is_floating(cells.type) else [_TEXT]:
        try:
            return pc.utf8_trim_whitespace(cells.cast(step).cast(_TEXT)).fill_null("")
        except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
            continue
    return pa.repeat(pa.scalar("", _TEXT), len(cells))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
