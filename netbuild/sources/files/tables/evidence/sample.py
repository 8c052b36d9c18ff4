"""A table's first rows, column by column, with what the user has said about it."""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property, wraps
from itertools import pairwise
from typing import Any, TypeVar

from netbuild.errors import InputError
from netbuild.sources.files import headers
from netbuild.sources.files.labels import parse_label, quoted
from netbuild.sources.files.options import NODE_ROLES, ROLES, ReadOptions
from netbuild.sources.files.tables.evidence import top
from netbuild.sources.files.unpacking.table import Row, Table
from netbuild.sources.files.values import MARKERS, number
from netbuild.wording import count, listing

MOST_COLUMNS = 200
_MOST_WAVES = 8
_RANGE = re.compile(r"(\d{1,6})-(\d{1,6})")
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
        self.given = {role: self._all(said) for role in ROLES if (said := getattr(options, role)) is not None}
        self.has_chosen_roles = any(role in self.given for role in NODE_ROLES)
        self.has_chosen_nodes = self.has_chosen_roles or bool(self.chosen)
        if options.columns and len(set(self.chosen)) < max(len(self.chosen), 2):
            raise InputError("Choose two different columns for the two ends of a tie.")
        self._columns: dict[int, Column] = {}
        self.findings: dict[object, Any] = {}
        self._check_roles()

    def _check_roles(self) -> None:
        if self.chosen and self.has_chosen_roles:
            raise InputError("Give either the columns, or the roles person, names, rejects, roster and event.")
        roles: dict[int, str] = {}
        for role, columns in self.given.items():
            for column in columns:
                # A relation may be its own weight or sign.
                if roles.setdefault(column, role) != role and role != "relation":
                    raise InputError(f"{self.name(column)} cannot have two roles: {roles[column]} and {role}.")

    def __getitem__(self, column: int) -> Column:
        if column not in self._columns:
            title = Row(0, self.header or []).cell(column)
            self._columns[column] = Column(title, [row.cell(column) for row in self.body])
        return self._columns[column]

    def joined(self, columns: Sequence[int]) -> Column:
        """As first and last names make one."""
        if len(columns) == 1:
            return self[columns[0]]
        return Column("Name", [" ".join(filter(None, map(row.cell, columns))) for row in self.body])

    @cached_property
    def name_parts(self) -> list[tuple[int, int]]:
        return [pair for pair in pairwise(self.content) if headers.are_name_parts([self[c].title for c in pair])]

    def _comment(self, pattern: re.Pattern[str]) -> str | None:
        return next((match[1] for line in self.table.top_comments if (match := pattern.fullmatch(line))), None)

    @cached_property
    def content(self) -> list[int]:
        """The columns in use, without one that only numbers the rows and those that the user has set aside."""
        has_index = self.header and len(self.used) > 2 and headers.is_index(self.header[0])
        used = self.used[1:] if has_index and top.counts_rows(self.body) else self.used
        return [column for column in used if column not in self.aside]

    @cached_property
    def aside(self) -> set[int]:
        """The columns that hold no nodes, as the user has given them another role."""
        return {column for role, columns in self.given.items() if role not in NODE_ROLES for column in columns}

    @cached_property
    def titled_ends(self) -> list[tuple[int, int]]:
        return [pair for pair in headers.node_pairs(self.header or ()) if self.aside.isdisjoint(pair)]

    @cached_property
    def groupings(self) -> list[int]:
        """The columns that divide the rows, as classes and waves do: by their title, or by coming in blocks."""

        def divides(column: Column) -> bool:
            size = len(set(column.cells))
            if not 1 < size <= len(self.body) / 2:
                return False
            if headers.is_time(column.title):
                return size <= _MOST_WAVES
            is_in_blocks = sum(a != b for a, b in pairwise(column.cells)) < size <= len(self.body) / 3
            return headers.is_group(column.title) or is_in_blocks

        found = [column for column in self.content if len(self.content) > 2 and divides(self[column])]
        return [*self.given.get("group", ()), *found]

    def own_rows(self, column: int) -> float:
        """1 if each row has a value of its own, at least within its class or wave."""
        others = [self[other].cells for other in self.groupings if other != column]
        if not others or column in self.groupings or self[column].distinct > 0.97:
            return self[column].distinct
        return len({cells for cells in zip(self[column].cells, *others, strict=True) if cells[0]}) / len(self.body)

    @cached_property
    def column_names(self) -> list[str]:
        """Distinct ones, for all the columns."""
        names: dict[str, None] = {}
        for column in range(max(len(self.header or ()), *(len(row.cells) for row in self.body))):
            name = self.title(column)
            while name in names:
                name += f" ({column + 1})"
            names[name] = None
        return list(names)

    def title(self, column: int) -> str:
        return Row(0, self.header or []).cell(column) or f"Column {column + 1}"

    def name(self, column: int) -> str:
        return quoted(self[column].title) if self[column].title else f"column {column + 1}"

    def names(self, columns: Sequence[int]) -> str:
        return listing([self.name(column) for column in columns])

    def find(self, choice: str | int) -> int:
        """The column that the user means by a title, or by a number from 1."""
        titles = self.column_names
        width = len(titles)
        place = parse_label(str(choice))
        if isinstance(place, int) and 1 <= place <= width:
            return place - 1
        column = top.column_named(choice, titles) if isinstance(choice, str) else None
        if column is None:
            names = f": {listing([quoted(title) for title in titles], 12)}" if self.header else ""
            raise InputError(
                f"The table has no column {quoted(choice)}. It has {count(width, 'column')}, numbered from 1{names}."
            )
        return column

    def _all(self, choices: Any) -> tuple[int, ...]:
        """Of one choice or several, among which "5-9" is a range."""
        found: list[int] = []
        for choice in () if choices is False else choices if isinstance(choices, tuple) else (choices,):
            if (ends := _RANGE.fullmatch(str(choice))) and choice not in self.column_names:
                found += range(self.find(ends[1]), self.find(ends[2]) + 1)
            else:
                found.append(self.find(choice))
        return tuple(dict.fromkeys(found))

    def sided(self, ends: tuple[int, int], columns: Iterable[int]) -> list[tuple[int, int, str]]:
        """Those that describe one end of an edge, such as source_team: each with its side, and the attribute's name."""
        titles = {column: self[column].title for column in columns}
        return list(headers.sided_titles(self[ends[0]].title, self[ends[1]].title, titles))

    def overlap(self, first: int, second: int) -> float:
        """Two node columns share names, since most nodes have several edges."""
        a, b = self[first].keys, self[second].keys
        return len(a & b) / len(a | b) if len(a | b) > 2 else 0

    def loops(self, first: int, second: int) -> int:
        """The rows with the same in both."""
        return sum(a == b != "" for a, b in zip(self[first].cells, self[second].cells, strict=True))

    def differ(self, first: int, second: int) -> bool:
        """Whether they are more than two copies of one column."""
        return 2 * sum(a != b for a, b in zip(self[first].cells, self[second].cells, strict=True)) > len(self.body)

    def say(self, sentence: Callable[[Row], str]) -> str:
        """What a reading makes of the first row of which it can say something."""
        return next(
            (f"{self.table.where(row)}: {said.removesuffix('.')}." for row in self.body if (said := sentence(row))), ""
        )


def once(find: Callable[[Sample], _Found]) -> Callable[[Sample], _Found]:
    """Several readings ask the same of a sample."""

    @wraps(find)
    def remembered(sample: Sample) -> _Found:
        if find not in sample.findings:
            sample.findings[find] = find(sample)
        return sample.findings[find]

    return remembered
