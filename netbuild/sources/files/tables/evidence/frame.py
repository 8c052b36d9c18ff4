"""Where in a table a matrix's entries are, and the names above and beside them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from netbuild.sources.files.labels import parse_label
from netbuild.sources.files.tables.evidence.sample import Sample, once
from netbuild.sources.files.tables.roles import Roles
from netbuild.sources.files.unpacking.table import Row
from netbuild.sources.files.values import MISSING_CODES, TOTALS, entry_value

_JUDGED_ROWS = 200

Entries = list[list[float | None]]


class Frame(NamedTuple):
    """The entries are in `size` columns from `start` on. If `start` is not 0, each row begins with its name."""

    header: list[str] | None
    body: list[Row]
    start: int
    size: int

    @property
    def names(self) -> list[str]:
        return (self.header or [])[self.start : self.start + self.size]

    @property
    def roles(self) -> Roles:
        entries = range(self.start, self.start + self.size)
        others = tuple(column for column in range(1, len(self.header or ())) if column not in entries)
        return Roles((0,) if self.start else (), roster=tuple(entries), attributes=others)

    def entries(self) -> Entries:
        """Of the first rows, with 0 for a missing one."""
        rows = (row.cells[self.start : self.start + self.size] for row in self.body[:_JUDGED_ROWS])
        return [[0 if v != v or v in MISSING_CODES else v for v in map(entry_value, cells)] for cells in rows]

    def is_even(self, sample: Sample) -> bool:
        """A sheet leaves out the empty cells at a row's end; a text does not."""
        end = self.start + self.size
        is_short = sample.table.delimiter and any(len(row.cells) < end for row in self.body[:-1])
        return not is_short and all(row.extent <= max(end, len(self.header or ())) for row in self.body)

    def is_total(self, row: Row) -> bool:
        return self.start > 0 and row.cells[0].casefold() in TOTALS and row.cells[0] not in self.names


def loosely(name: str) -> str:
    """The same for a name and what R makes of it above a column.

    >>> loosely("X101") == loosely("101"), loosely("Ila.Voss") == loosely("ila voss")
    (True, True)
    """
    return re.sub(r"^x(?=[\d.])", "", re.sub(r"[\W_]", ".", str(parse_label(name)).casefold()))


def frame_of(sample: Sample, two_kinds: bool = False) -> Frame:
    frame = _frame(sample)
    heads = [row.cells[0] for row in frame.body]
    are_numbered = (
        frame.header and not frame.start and len(set(heads)) == len(heads) > 2 and not set(heads) <= {"0", "1"}
    )
    return frame._replace(start=1, size=frame.size - 1) if two_kinds and are_numbered else frame


@once
def _frame(sample: Sample) -> Frame:
    rows, header = sample.rows, sample.options.header
    top, below = rows[0], rows[1:]
    width = max(len(row.cells) for row in rows[:2])
    if all(len(row.cells) == width and not row.cells[-1] for row in rows):
        width -= 1  # every line ends with the delimiter
    texts_beside = any(entry_value(row.cells[0]) is None for row in below)
    if header is None:
        counting = [[str(first + place) for place in range(width)] for first in (0, 1)]
        header = (
            any(entry_value(cell) is None for cell in top.cells[texts_beside:])
            or (not top.cells[0] and all(row.cells[0] for row in below) and len(set(top.cells)) >= width)
            or (len(below) == width > 2 and top.cells[:width] in counting)
            or (texts_beside and width > 3 and top.cells[1:width] == counting[0][1:])
        )
    if not header:
        return Frame(None, list(rows), int(texts_beside), width - texts_beside)
    titles = top.cells[: top.extent]
    if below and all(len(row.cells) == len(top.cells) + 1 for row in below[:5]) and below[0].cells[-1]:
        titles = ["", *titles]  # R writes no title above its row names
    beside = set(map(loosely, {row.cells[0] for row in below})) - TOTALS
    above = list(map(loosely, titles))
    if not (texts_beside or not titles[0] or (beside <= set(above[1:]) and len(beside) > 2)):
        return Frame(titles, list(below), 0, len(titles))

    def is_aside(column: int) -> bool:
        """A total, or an attribute beside the entries."""
        is_text = 2 * sum(entry_value(row.cell(column)) is None for row in below[:_JUDGED_ROWS]) > len(
            below[:_JUDGED_ROWS]
        )
        return above[column] not in beside and (is_text or titles[column].casefold() in TOTALS)

    start, end = 1, len(titles)
    has_all_rows = len(beside) > 2 and beside <= set(above)
    while start < end - 1 and (is_aside(start) or (has_all_rows and above[start] not in beside)):
        start += 1
    while end - 1 > start and is_aside(end - 1):
        end -= 1
    frame = Frame(titles, list(below), start, end - start)
    return frame._replace(body=[row for row in below if not frame.is_total(row)])


def only_count(names: Sequence[str]) -> bool:
    """1, 2, 3 or V1, V2, V3: no names of their own."""
    numbers = [re.sub(r"^[VX]", "", name) for name in names]
    return numbers in ([str(first + place) for place in range(len(names))] for first in (0, 1))
