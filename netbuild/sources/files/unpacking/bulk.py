"""The quick way through a long, regular table. Anything irregular is left to the row-by-row reader."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
from pyarrow import csv

from netbuild import limits
from netbuild.errors import InputError
from netbuild.kernels.compiling import Array
from netbuild.sources.files.unpacking.table import Coded
from netbuild.sources.files.unpacking.text import blocks

_BLOCK_BYTES = 2**25


def read_columns(
    text: bytes, start: int, delimiter: str, width: int, ends: tuple[int, int], others: Sequence[int]
) -> list[Coded] | None:
    if not delimiter.isascii():
        return None
    known: list[pa.Array] = []
    sources, targets = [], []
    chunks: dict[int, list[pa.Array]] = {column: [] for column in others}
    for block in blocks(text, _BLOCK_BYTES, start):
        table = _parse(block, delimiter, width, list(dict.fromkeys([*ends, *others])))
        if table is None:
            return None
        for column, found in chunks.items():
            found += table.column(str(column)).chunks
        # Encoding the known texts first keeps their numbers.
        cells = pa.chunked_array([*known, *table.column(0).chunks, *table.column(1).chunks])
        encoded = cells.dictionary_encode().chunks
        places = np.concatenate([_as_numpy(chunk.indices) for chunk in encoded])[-2 * len(table) :]
        sources.append(places[: len(table)])
        targets.append(places[len(table) :])
        known = [encoded[-1].dictionary]
        if len(known[0]) > 2 * limits.MAX_NODES:  # twice, since "1" and " 1" are one node
            raise InputError(f"The file has more nodes than the limit of {limits.MAX_NODES:,}.")
    texts = list(map(str.strip, known[0].to_pylist()))
    if any(not cell or '"' in cell for cell in texts):
        return None
    coded = [Coded(texts, np.concatenate(sources)), Coded(texts, np.concatenate(targets))]
    for column in others:
        encoded = pa.chunked_array(chunks[column]).dictionary_encode().chunks
        texts = list(map(str.strip, encoded[-1].dictionary.to_pylist()))
        if any(cell.startswith('"') for cell in texts):
            return None
        coded.append(Coded(texts, np.concatenate([_as_numpy(chunk.indices) for chunk in encoded])))
    return coded


def _parse(block: bytes, delimiter: str, width: int, columns: Sequence[int]) -> pa.Table | None:
    block = block.strip(b"\n")
    if delimiter == " ":
        block = _single_spaced(block)
    if not block or block.count(b'"') % 2 or _may_have_comments(block):
        return None
    names = [str(column) for column in range(width)]
    wanted = [names[column] for column in columns]
    try:
        table = csv.read_csv(
            pa.BufferReader(block + b"\n"),
            csv.ReadOptions(column_names=names, use_threads=False),
            csv.ParseOptions(delimiter=delimiter),
            csv.ConvertOptions(include_columns=wanted, column_types=dict.fromkeys(wanted, pa.string())),
        )
    except pa.ArrowException:
        return None
    # With quotation marks about, fewer rows than lines may mean that a stray one swallowed some.
    return table if b'"' not in block or len(table) == block.count(b"\n") + 1 else None


def _single_spaced(block: bytes) -> bytes:
    if b'"' in block:
        return block
    block = block.replace(b"\t", b" ")
    while b"  " in block:
        block = block.replace(b"  ", b" ")
    if b"{" in block:
        block = (block + b"\n").replace(b" {}\n", b"\n")
    return block.replace(b" \n", b"\n").replace(b"\n ", b"\n").strip()


def _may_have_comments(block: bytes) -> bool:
    return any(
        mark[:1] in block and (block.startswith(mark) or b"\n" + mark in block or b" " + mark in block)
        for mark in (b"#", b"%", b"//", b"---", b"===")
    )


def _as_numpy(indices: pa.Array) -> Array:
    """Array.to_numpy would import pandas, which takes longer than reading most files."""
    return np.frombuffer(indices.buffers()[1], np.uint32, len(indices), 4 * indices.offset)
