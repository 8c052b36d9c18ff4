"""The sheets of a workbook, as tables."""

import datetime
import json
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from itertools import islice

from netbuild import limits
from netbuild.errors import InputError
from netbuild.progress import Cancelled, OutOfTime, checkpoint
from netbuild.sources.files.unpacking.apart import read_apart
from netbuild.sources.files.unpacking.archives import Members
from netbuild.sources.files.unpacking.safe_xml import XmlReader
from netbuild.sources.files.unpacking.table import Row, Table
from netbuild.wording import Caution, count

_MARGIN_ROWS = 200
_MOST_ROWS = 2**20
_MOST_COLUMNS = 2**14
_MOST_CELLS = 30_000_000
# openpyxl keeps each part but the cells and their texts as a tree, many times its size.
_MOST_TREE_BYTES = 2**24
_STRICT_NAMESPACES = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"http://purl.oclc.org/ooxml/officeDocument/": b"http://schemas.openxmlformats.org/officeDocument/2006/",
}
_TOO_LARGE = "The workbook is past the limits of a spreadsheet; save the ties as CSV."
_DAMAGED = "The workbook is damaged; open it in a spreadsheet and save it again."


def is_xls(data: bytes) -> bool:
    streams = (f"{name}\0".encode("utf-16-le") for name in ("Workbook", "Book"))
    return data.startswith(b"\xd0\xcf\x11\xe0") and any(stream in data for stream in streams)


def is_workbook(members: Members) -> bool:
    if "content.xml" in members and "mimetype" in members:
        return b"spreadsheet" in members["mimetype"]()
    return "xl/workbook.xml" in members or "xl/workbook.bin" in members


def sheets(data: bytes, members: Members) -> dict[str, Table]:
    """The sheets that hold anything. Hidden ones are left out, unless all are hidden."""
    tables = _xlsx_sheets(data, members) if "xl/workbook.xml" in members else _other_sheets(data, members)
    filled: dict[str, Table] = {title: table for title, table in tables.items() if any(table.rows())}
    if not filled:
        unstored = [note for table in tables.values() for note in table.notes()]
        raise InputError(" ".join(["The workbook is empty.", *unstored[:1]]))
    return filled


def _xlsx_sheets(data: bytes, members: Members) -> dict[str, "_Sheet"]:
    import openpyxl

    unstored = _check_parts(members)
    if b"purl.oclc.org/ooxml" in members["xl/workbook.xml"]():
        data = _without_strictness(members)
    with _reporting_damage(), warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=True, keep_links=False)
        tables = {}
        for sheet in [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"] or book.worksheets:
            sheet.reset_dimensions()  # the size that a sheet declares is often wrong, in either direction
            values = partial(sheet.iter_rows, values_only=True)
            tables[sheet.title] = _Sheet("xlsx", values, unstored.get(sheet._worksheet_path, 0))
        return tables


def _without_strictness(members: Members) -> bytes:
    """Strict xlsx differs in its namespaces, which openpyxl does not know."""
    data = BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, unpack in members.items():
            part = unpack()
            for strict, usual in _STRICT_NAMESPACES.items():
                part = part.replace(strict, usual)
            archive.writestr(name, part)
    return data.getvalue()


def _other_sheets(data: bytes, members: Members) -> dict[str, "_Sheet"]:
    format = "ods" if "content.xml" in members else "xlsb" if members else "xls"
    found = read_apart("workbooks.py", data, "workbook", _MOST_CELLS)
    return {title: _Sheet(format, rows.__iter__) for title, rows in map(json.loads, found.splitlines())}


class _PartCheck(XmlReader):
    """Bounds what openpyxl would hold at once, and counts the formulas that have no stored value."""

    def __init__(self) -> None:
        super().__init__()
        self._in_record = 0
        self._records = 0
        self.unstored = 0
        self._is_formula = self._has_value = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("row", "si"):
            self._in_record = 0
            self._records += 1
        self._in_record += 1
        if self._in_record > 64 * _MOST_COLUMNS or self._records > 4 * limits.MAX_NODES:
            raise InputError(_TOO_LARGE)
        if tag == "c":
            # A formula that gave the empty text has this type, and may have no value.
            self._is_formula, self._has_value = False, attributes.get("t") == "str"
        self._is_formula |= tag == "f"

    def text(self, text: str) -> None:
        self._has_value |= self.path[-1] != "f"

    def end(self, tag: str) -> None:
        self.unstored += tag == "c" and self._is_formula and not self._has_value


def _check_parts(members: Members) -> dict[str, int]:
    """Returns how many formulas in each part have no value."""
    unstored = {}
    for name, unpack in members.items():
        part = unpack()
        holds_cells = name.startswith("xl/worksheets/") or name in (
            "xl/sharedStrings.xml",
            "xl/calcChain.xml",
        )
        if not part[:100].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<") or name.endswith(".vml"):
            continue
        if len(part) > (limits.MAX_FILE_BYTES if holds_cells else _MOST_TREE_BYTES) and "pivot" not in name:
            raise InputError("The workbook is too large to open; save the ties as CSV.")
        if not name.startswith("xl/media/"):
            check = _PartCheck()
            check.parse(part, encoding=None)
            unstored[name] = check.unstored
    return unstored


class _Sheet(Table):
    row_word = "Row"

    def __init__(self, format: str, values: Callable[[], Iterable[Sequence[object]]], unstored: int = 0) -> None:
        self.format = format
        self._values = values
        self._unstored = unstored
        # A table may start in any column.
        self._margin = 0
        self._margin = min(map(_first_filled, islice(self.rows(), _MARGIN_ROWS)), default=0)

    def notes(self) -> list[str]:
        note = (
            f"Found no stored value in {count(self._unstored, 'formula')}, and read them as empty. "
            "Open the file in a spreadsheet and save it, which stores the values."
        )
        return [Caution(note)] if self._unstored else []

    def rows(self) -> Iterator[Row]:
        width = spanned = 0
        with _reporting_damage():
            for number, values in enumerate(self._values(), 1):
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
        raise InputError(_DAMAGED) from error
