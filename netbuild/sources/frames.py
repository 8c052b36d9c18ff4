"""Networks that a program holds as a pandas table or a SciPy matrix."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from netbuild.errors import InputError
from netbuild.graph.details import Edges
from netbuild.graph.draft import Draft
from netbuild.sources.files import ReadOptions, parse_label
from netbuild.sources.files.cautions import cautions
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.tables.chooser import read_table
from netbuild.sources.files.unpacking.table import Coded, Row, Table


def from_sparse(matrix: Any) -> Draft:
    """Nodes 0 to n−1; each entry that is not 0 is an edge and its weight."""
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"The matrix has the shape {matrix.shape}; an adjacency matrix is square.")
    graph = RawGraph("SciPy")
    graph.number_nodes(matrix.shape[0], first=0)
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    edges = Edges(entries.row.astype(np.uint32), entries.col.astype(np.uint32), entries.data.real.astype(float))
    graph.edges = edges.only((entries.data != 0) & ~np.isnan(entries.data))
    graph.fold_mirrored()
    return graph.to_draft()


def from_frame(frame: Any, options: ReadOptions) -> Draft:
    """Read as a table from a file is. Only what pandas holds as missing is nobody, and texts stay texts."""
    if frame.empty:
        raise InputError("The DataFrame is empty.")
    if set(frame.index) == set(frame.columns) and frame.shape[0] > 2:  # an adjacency matrix
        frame = frame.reset_index(names="", allow_duplicates=True)
    table = _FrameTable(frame)
    graph, _, _ = read_table(table, options)
    draft = graph.to_draft()
    own = [table.originals.get(label, label) for label in draft.labels]
    if own != list(draft.labels) and len(set(own)) == len(own):
        draft = Draft.of(own, draft.rows, draft.details.attributes, draft.notes)
    return draft.noting(*cautions(draft, from_table=True))


class _FrameTable(Table):
    format = "DataFrame"
    row_word = "Row"
    starts_at_once = True

    def __init__(self, frame: Any) -> None:
        self._titles = [str(title).strip() for title in frame.columns]
        self._columns: list[Coded] = []
        self.originals: dict[object, object] = {}
        for _, values in frame.items():
            try:
                places, distinct = values.factorize()
            except TypeError:  # cells that hold lists
                places, distinct = values.map(str, na_action="ignore").factorize()
            texts = [str(value).strip() for value in distinct.tolist()]
            if distinct.dtype.kind == "f":
                texts = [text.removesuffix(".0") for text in texts]
            elif distinct.dtype.kind == "O":
                self.originals = dict(zip(map(parse_label, texts), distinct.tolist(), strict=True)) | self.originals
            self._columns.append(Coded([*texts, ""], np.where(places < 0, len(texts), places).astype(np.uint32)))

    def rows(self) -> Iterator[Row]:
        yield Row(-1, self._titles)
        cells = (map(column.texts.__getitem__, column.places) for column in self._columns)
        yield from (Row(line, list(row)) for line, row in enumerate(zip(*cells, strict=True)) if any(row))

    def columns(self, first: Row, ends: tuple[int, int], others: Sequence[int]) -> list[Coded] | None:
        known: dict[str, int] = {}
        places = []
        for texts, cells in (self._columns[end] for end in ends):
            places.append(np.array([known.setdefault(text, len(known)) for text in texts], np.uint32)[cells])
        return [*(Coded(list(known), end) for end in places), *(self._columns[column] for column in others)]
