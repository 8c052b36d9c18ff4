"""Rows of cells, whether they come from delimited text or from a sheet."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from netbuild.errors import InputError
from netbuild.graph.csr import Array
from netbuild.sources.files.options import Preview

_SAMPLE_ROWS = 2000
_SAMPLE_CELLS = 100_000
_MOST_COLUMNS = 50_000
_PREVIEW_ROWS = 8
_PREVIEW_COLUMNS = 200


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def extent(self) -> int:
        """The width without the empty cells at the end."""
        extent = len(self.cells)
        while extent and not self.cells[extent - 1]:
            extent -= 1
        return extent


class NodeColumns(NamedTuple):
    """Two columns as places in `texts`."""

    texts: list[str]
    sources: Array
    targets: Array


class Table(ABC):
    format: str
    row_word = "Line"
    delimiter: str | None = None
    top_comments: Sequence[str] = ()
    # The number of the last line, if it has no line end: the only line that can have been cut.
    open_line: int | None = None

    @abstractmethod
    def rows(self) -> Iterator[Row]:
        """The rows that hold something, with trimmed cells."""

    def notes(self) -> list[str]:
        """What the last pass over the rows skipped."""
        return []

    def node_columns(self, first: Row, columns: tuple[int, int]) -> NodeColumns | None:
        """Two columns from row `first` on, if there is a quicker way to them than row by row."""
        return None

    @cached_property
    def sample(self) -> list[Row]:
        """The first rows, on which all guesses rest."""
        sample, cells = [], 0
        for row in self.rows():
            if len(row.cells) > _MOST_COLUMNS:
                raise InputError(f"{self.where(row)} has more columns than the limit of {_MOST_COLUMNS:,}.")
            sample.append(row)
            cells += len(row.cells)
            if len(sample) >= _SAMPLE_ROWS or (cells > _SAMPLE_CELLS and len(sample) > 4):
                break
        if not sample:
            raise InputError("The file has no edges: it holds only comments or empty rows.")
        return sample

    def rows_from(self, first: Row) -> Iterator[Row]:
        return (row for row in self.rows() if row.line >= first.line)

    def where(self, row: Row) -> str:
        return f"{self.row_word} {row.line}"


def usual(widths: Iterable[int]) -> int:
    """The most common width; among equals, the one seen last, since titles come first."""
    return Counter(reversed(list(widths))).most_common(1)[0][0]


def preview(header: Sequence[str] | None, rows: Sequence[Row], columns: tuple[int, int] | None) -> Preview:
    shown = rows[:_PREVIEW_ROWS]
    width = min(max([len(header or ()), *(len(row.cells) for row in shown)]), _PREVIEW_COLUMNS)
    width = max(width, max(columns) + 1) if columns else width
    titles = Row(0, list(header or ()))
    names: dict[str, None] = {}
    for column in range(width):
        name = titles.cell(column) or f"Column {column + 1}"
        while name in names:
            name += f" ({column + 1})"
        names[name] = None
    return Preview(
        tuple(names),
        tuple(tuple(row.cell(column) for column in range(width)) for row in shown),
        header is not None,
        (columns[0] + 1, columns[1] + 1) if columns else None,
    )
