"""A Parquet file as a table."""

from collections.abc import Iterator, Sequence

import numpy as np

from netbuild import limits
from netbuild.errors import InputError
from netbuild.progress import report
from netbuild.sources.files.unpacking.apart import read_apart
from netbuild.sources.files.unpacking.table import Coded, Row, Table

_MOST_CELLS = 200_000_000
_CELLS_AT_ONCE = 2**16


def is_parquet(data: bytes) -> bool:
    return data.startswith((b"PAR1\x15", b"PAR1\0")) or (data.startswith(b"PAR1") and data.endswith(b"PAR1"))


class ParquetTable(Table):
    """Its titles are the first row. The cells stay in Arrow's form until they are asked for."""

    format = "Parquet"
    row_word = "Row"
    starts_at_once = True

    def __init__(self, data: bytes) -> None:
        import pyarrow as pa

        stream = read_apart("parquet_texts.py", data, "Parquet file", _MOST_CELLS)
        self._cells = pa.ipc.open_stream(stream).read_next_batch()
        if not len(self._cells):
            raise InputError("The Parquet file has no rows.")
        if len(self._cells) > 2 * limits.MAX_EDGES:
            raise InputError(f"{len(self._cells):,} rows is past the limit of {2 * limits.MAX_EDGES:,}.")

    def rows(self) -> Iterator[Row]:
        yield Row(0, self._cells.schema.names)
        step = _CELLS_AT_ONCE // self._cells.num_columns + 1
        for start in range(0, len(self._cells), step):
            if start > _CELLS_AT_ONCE:
                report("Reading the file", start / len(self._cells))
            columns = (cells.dictionary_decode().to_pylist() for cells in self._cells.slice(start, step).columns)
            rows = enumerate(zip(*columns, strict=True), start + 1)
            yield from (Row(line, list(cells)) for line, cells in rows if any(cells))

    def columns(self, first: Row, ends: tuple[int, int], others: Sequence[int]) -> list[Coded] | None:
        if first.line != 1:
            return None
        limits.check_size(nodes=max(len(self._cells.column(end).dictionary) for end in ends) // 2)
        known: dict[str, int] = {}
        places = [
            np.array([known.setdefault(text, len(known)) for text in texts], np.uint32)[cells]
            for texts, cells in map(self._coded, ends)
        ]
        return [*(Coded(list(known), end) for end in places), *map(self._coded, others)]

    def _coded(self, column: int) -> Coded:
        cells = self._cells.column(column)
        return Coded(cells.dictionary.to_pylist(), cells.indices.to_numpy().astype(np.uint32))
