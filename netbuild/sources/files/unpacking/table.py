"""Rows of cells, whether they come from delimited text or from a sheet."""

from abc import ABC, abstractmethod
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from netbuild import limits
from netbuild.errors import InputError
from netbuild.kernels.compiling import Array

_SAMPLE_ROWS = 2000
_SAMPLE_CELLS = 100_000
_MOST_COLUMNS = 50_000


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


class Coded(NamedTuple):
    """A column, as places in its distinct `texts`."""

    texts: list[str]
    places: Array

    def where(self, holds: Callable[[str], object]) -> Array:
        """For each row, whether this holds of its cell."""
        return np.array([bool(holds(text)) for text in self.texts])[self.places]


class Coder:
    """Builds a `Coded` column cell by cell. Columns of nodes share their texts."""

    def __init__(self, sharing: "Coder | None" = None) -> None:
        self._known: dict[str, int] = sharing._known if sharing else {}
        self._are_nodes = sharing is not None
        self._places = array("I")

    def add(self, cell: str) -> None:
        self._places.append(self._known.setdefault(cell, len(self._known)))
        if self._are_nodes and not len(self._places) & 0xFFFF:
            limits.check_size(nodes=len(self._known) // 2, edges=len(self._places) // 2)

    def coded(self) -> Coded:
        return Coded(list(self._known), np.frombuffer(self._places, np.uint32))


class Table(ABC):
    format: str
    row_word = "Line"
    delimiter: str | None = None
    suffix = ""  # of the file's name
    starts_at_once = False  # no titles can be above it
    is_longer_than_sample = False
    top_comments: Sequence[str] = ()
    # The number of the last line, if it has no line end: the only line that can have been cut.
    open_line: int | None = None

    @abstractmethod
    def rows(self) -> Iterator[Row]:
        """The rows that hold something, with trimmed cells."""

    def notes(self) -> list[str]:
        """What the last pass over the rows skipped."""
        return []

    def columns(self, first: Row, ends: tuple[int, int], others: Sequence[int]) -> list[Coded] | None:
        """These columns from row `first` on, if there is a quicker way than row by row. The ends share their texts."""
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
                self.is_longer_than_sample = True
                break
        if not sample:
            raise InputError("The file has no ties: it holds only comments or empty rows.")
        return sample

    def rows_from(self, first: Row) -> Iterator[Row]:
        return (row for row in self.rows() if row.line >= first.line)

    def where(self, row: Row) -> str:
        return f"{self.row_word} {row.line}"


def usual(widths: Iterable[int]) -> int:
    """The most common width; among equals, the one seen last, since titles come first."""
    return Counter(reversed(list(widths))).most_common(1)[0][0]
