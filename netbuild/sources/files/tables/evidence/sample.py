"""A table's first rows, column by column, with what the user has said about it."""

import re
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property, wraps
from itertools import pairwise
from typing import Any, TypeVar

from netbuild.errors import InputError
from netbuild.sources.files import headers
from netbuild.sources.files.labels import parse_label, quoted
from netbuild.sources.files.options import ReadOptions
from netbuild.sources.files.tables.evidence import top
from netbuild.sources.files.unpacking.table import Row, Table, preview
from netbuild.sources.files.values import MARKERS, number
from netbuild.wording import count, listing

MOST_COLUMNS = 200
_KONECT = re.compile(r"%\s*(sym|asym|bip)\b(?:\s+\w+)?\s*")
_KONECT_SIZE = re.compile(r"%\s*(\d{1,30})\s+\d+\s+\d+\s*")
_SNAP_SIZE = re.compile(r"#\s*Nodes:\s*\d+\s+Edges:\s*(\d{1,30})\s*")
_Found = TypeVar("_Found")


def key(cell: str) -> Hashable:
    """Equal for cells that may well be one name."""
    return parse_label(cell.casefold())


class Column:
    def __init__(self, title: str, cells: list[str]) -> None:
        self.title = title
        self.cells = cells
        self.values = [cell for cell in cells if cell and cell not in MARKERS]

    @cached_property
    def keys(self) -> set[Hashable]:
        return set(map(key, set(self.values)))

    @cached_property
    def is_numeric(self) -> bool:
        return top.are_numbers(self.values)

    @cached_property
    def is_whole(self) -> bool:
        return bool(self.keys) and all(isinstance(value, int) for value in self.keys)

    @property
    def distinct(self) -> float:
        """1 if each row has a value of its own."""
        return len(self.keys) / len(self.cells)

    @cached_property
    def never_falls(self) -> bool:
        numbers = [value for value in map(number, self.values) if value is not None]
        return self.is_numeric and all(a <= b for a, b in pairwise(numbers))


class Sample:
    def __init__(self, table: Table, options: ReadOptions) -> None:
        self.table = table
        self.options = options
        self.konect = self._comment(_KONECT)
        self.declared_edges = self._comment(_KONECT_SIZE if self.konect else _SNAP_SIZE)
        self.rows, self.title_notes = top.below_titles(table)
        self.header, self.body, header_notes = top.split_header(table, self.rows, options)
        self.notes = self.title_notes + header_notes
        self.width = max(row.extent for row in self.body)
        self.titles = [Row(0, self.header or []).cell(column) for column in range(min(self.width, MOST_COLUMNS))]
        self.used = [column for column in range(len(self.titles)) if any(row.cell(column) for row in self.body)]
        self.chosen = tuple(map(self.find, options.columns or ()))
        if options.columns and len(set(self.chosen)) < max(len(self.chosen), 2):
            raise InputError("Choose two different columns for the two ends of an edge.")
        self._columns: dict[int, Column] = {}
        self.findings: dict[object, Any] = {}

    def __getitem__(self, column: int) -> Column:
        if column not in self._columns:
            title = Row(0, self.header or []).cell(column)
            self._columns[column] = Column(title, [row.cell(column) for row in self.body])
        return self._columns[column]

    def _comment(self, pattern: re.Pattern[str]) -> str | None:
        return next((match[1] for line in self.table.top_comments if (match := pattern.fullmatch(line))), None)

    @cached_property
    def content(self) -> list[int]:
        """The columns in use, without one that only numbers the rows."""
        has_index = self.header and len(self.used) > 2 and headers.is_index(self.header[0])
        return self.used[1:] if has_index and top.counts_rows(self.body) else self.used

    @cached_property
    def titled_ends(self) -> list[tuple[int, int]]:
        return headers.node_pairs(self.header or ())

    def name(self, column: int) -> str:
        return quoted(self[column].title) if self[column].title else f"column {column + 1}"

    def names(self, columns: Sequence[int]) -> str:
        return listing([self.name(column) for column in columns])

    def find(self, choice: str | int) -> int:
        """The column that the user means by a title, or by a number from 1."""
        width = max(len(self.header or ()), *(len(row.cells) for row in self.body))
        place = parse_label(str(choice))
        if isinstance(place, int) and 1 <= place <= width:
            return place - 1
        titles = preview(self.header, self.body, None).column_names
        column = top.column_named(choice, titles) if isinstance(choice, str) else None
        if column is None:
            names = f": {listing([quoted(title) for title in titles], 12)}" if self.header else ""
            raise InputError(
                f"The table has no column {quoted(choice)}. It has {count(width, 'column')}, numbered from 1{names}."
            )
        return column

    def overlap(self, first: int, second: int) -> float:
        """Two node columns share names, since most nodes have several edges."""
        a, b = self[first].keys, self[second].keys
        return len(a & b) / len(a | b) if len(a | b) > 2 else 0

    def differ(self, first: int, second: int) -> bool:
        """Whether they are more than two copies of one column."""
        return 2 * sum(a != b for a, b in zip(self[first].cells, self[second].cells, strict=True)) > len(self.body)

    def say(self, sentence: Callable[[Row], str]) -> str:
        """What a reading makes of the first row of which it can say something."""
        return next((f"{self.table.where(row)}: {said}." for row in self.body if (said := sentence(row))), "")


def once(find: Callable[[Sample], _Found]) -> Callable[[Sample], _Found]:
    """Several readings ask the same of a sample."""

    @wraps(find)
    def remembered(sample: Sample) -> _Found:
        if find not in sample.findings:
            sample.findings[find] = find(sample)
        return sample.findings[find]

    return remembered
