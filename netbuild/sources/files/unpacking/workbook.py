"""The sheets of an xlsx workbook, as tables."""

import datetime
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from itertools import islice
from typing import Any

from netbuild import limits
from netbuild.errors import InputError
from netbuild.progress import Cancelled, OutOfTime, checkpoint
from netbuild.sources.files.unpacking.archives import Members
from netbuild.sources.files.unpacking.safe_xml import XmlReader
from netbuild.sources.files.unpacking.table import Row, Table

_MARGIN_ROWS = 200
_MOST_ROWS = 2**20
_MOST_COLUMNS = 2**14
_MOST_CELLS = 30_000_000
# openpyxl keeps each part but the cells and their texts as a tree, many times its size.
_MOST_TREE_BYTES = 2**24


def is_workbook(members: Members) -> bool:
    return "xl/workbook.xml" in members


def sheets(data: bytes, members: Members) -> dict[str, Table]:
    """The sheets that hold anything. Hidden ones are left out, unless all are hidden."""
    import openpyxl

    _check_parts(members)
    with _reporting_damage(), warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=True, keep_links=False)
        visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        tables = {sheet.title: _Sheet(sheet) for sheet in visible or book.worksheets}
    filled: dict[str, Table] = {title: table for title, table in tables.items() if any(table.rows())}
    if not filled:
        raise InputError("The workbook is empty.")
    return filled


class _PartCheck(XmlReader):
    """Bounds what openpyxl would hold at once."""

    def __init__(self) -> None:
        super().__init__()
        self._in_record = 0
        self._records = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("row", "si"):
            self._in_record = 0
            self._records += 1
        self._in_record += 1
        if self._in_record > 64 * _MOST_COLUMNS or self._records > 4 * limits.MAX_NODES:
            raise InputError("The workbook is past the limits of a spreadsheet; save the edges as CSV.")


def _check_parts(members: Members) -> None:
    for name, unpack in members.items():
        part = unpack()
        holds_cells = name.startswith("xl/worksheets/") or name in (
            "xl/sharedStrings.xml",
            "xl/calcChain.xml",
        )
        if not part[:100].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<") or name.endswith(".vml"):
            continue
        if len(part) > (limits.MAX_FILE_BYTES if holds_cells else _MOST_TREE_BYTES) and "pivot" not in name:
            raise InputError("The workbook is too large to open; save the edges as CSV.")
        if not name.startswith("xl/media/"):
            _PartCheck().parse(part, encoding=None)


class _Sheet(Table):
    format = "xlsx"
    row_word = "Row"

    def __init__(self, sheet: Any) -> None:
        # The size that a sheet declares is often wrong, in either direction.
        sheet.reset_dimensions()
        self._sheet = sheet
        # A table may start in any column.
        self._margin = 0
        self._margin = min(map(_first_filled, islice(self.rows(), _MARGIN_ROWS)), default=0)

    def rows(self) -> Iterator[Row]:
        width = spanned = 0
        with _reporting_damage():
            for number, values in enumerate(self._sheet.iter_rows(values_only=True), 1):
                if number > _MOST_ROWS:
                    raise InputError(f"The sheet has more than the {_MOST_ROWS:,} rows that xlsx allows.")
                spanned += len(values)
                if spanned > _MOST_CELLS:
                    raise InputError(f"The sheet spans more cells than the limit of {_MOST_CELLS:,}.")
                if not number % 256:
                    checkpoint()
                row = Row(number, [_cell_text(value) for value in values])
                if any(row.cells) and not row.cells[0].startswith(("# ", "% ")):
                    if any(row.cells[: self._margin]):
                        raise InputError(f"Row {number} has a cell to the left of the table.")
                    cells = row.cells[self._margin : row.extent]
                    width = max(width, len(cells))
                    yield Row(number, cells + [""] * (width - len(cells)))


def _first_filled(row: Row) -> int:
    return next(column for column, cell in enumerate(row.cells) if cell)


def _cell_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, bool):
        return str(value).upper()
    return "" if value is None else str(value).strip()


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except (InputError, Cancelled, OutOfTime):
        raise
    except Exception as error:  # openpyxl raises whatever its parsing happens to meet
        raise InputError("The workbook is damaged; open it in a spreadsheet and save it again.") from error
