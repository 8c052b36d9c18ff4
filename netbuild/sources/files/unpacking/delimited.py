"""Text split into rows and cells: CSV and its relatives."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from netbuild import limits
from netbuild.errors import InputError
from netbuild.sources.files.headers import node_pairs
from netbuild.sources.files.labels import is_number, quoted
from netbuild.sources.files.unpacking.table import Coded, Row, Table, usual
from netbuild.sources.files.unpacking.text import numbered_lines
from netbuild.wording import count

# In the order of trust: a name is likelier to hold a comma than a tab.
DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces", ":": "colons"}
_COMMENT_MARKS = ("#", "%", "//")
_SNIFFED_LINES = 300
_BULK_BYTES = 2**18
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
_OPENS_CELL = re.compile(r'(?:^|[,;\t|])"(?:[^"]|"")*$')
_WIDE = 8  # columns
_WHOLLY_QUOTED = re.compile(r'"(?:[^"]|"")*" *')
_QUOTED = re.compile(r'"[^"]*"')
# What follows the nodes in NetworkX's edge lists: an attribute dictionary or a comment.
_TAIL = re.compile(r"\s(?:\{(?:['\"].*)?\}$|#\s.*)")
_DECIMAL_COMMA_ROW = re.compile(r"[^\s,]+ +[^\s,]+ +-?\d+(,\d+)?")
_HEAD_AND_COLON = re.compile(r"[^:,;|\t{]+:(?:\s[^:]*)?")  # Ila: Oren, Pax
_RULE_LINE = re.compile(r"[-=+|:\s]*(?:---|===)[-=+|:\s]*")


class DelimitedTable(Table):
    def __init__(self, text: bytes, delimiter: str | None = None, suffix: str = "") -> None:
        if delimiter is not None and delimiter not in DELIMITERS:
            raise InputError(f"The delimiter must be a comma, semicolon, tab, bar, space or colon, not {delimiter!r}.")
        line_ends = text.count(b"\n")
        if line_ends > 2 * limits.MAX_EDGES + _SNIFFED_LINES:  # each edge may be there in both directions
            raise InputError(f"{line_ends:,} lines is past the limit of {limits.MAX_EDGES:,} edges.")
        self._text = text
        self.suffix = suffix
        self.starts_at_once = suffix in (".adjlist", ".adj", ".sif")
        self._first_line = 1
        lines = list(islice(_filled(numbered_lines(text)), _SNIFFED_LINES))
        if lines and (declared := _SEP_LINE.fullmatch(lines[0][1])):
            delimiter = delimiter or declared[1]
            self._first_line = lines.pop(0)[0] + 1
        plain = [line for _, line in lines if not _is_marked(line)]
        if not plain:
            plain = list(islice(_unmarked(text, self._first_line), _SNIFFED_LINES))
        plain = _records(plain)
        tagged = [line for _, line in lines if line[1:2].isalnum()]
        self.delimiter: str = delimiter or _guess_delimiter(plain or tagged)
        self.format = f"separated by {DELIMITERS.get(self.delimiter, quoted(self.delimiter))}"
        self.open_line = None if text.endswith(b"\n") else line_ends + 1
        if b"NA" in text and _quotes_all_text(plain, self.delimiter):
            # R quotes every name, so that a bare NA is a missing one even beside Namibia's "NA".
            edge = re.escape(self.delimiter).encode() + b"\n"
            self._text = re.sub(b"NA(?<![^%b]NA)(?![^%b])" % (edge, edge), b"<NA>", text)

        # Hashtags start like comments. The other rows tell which is likelier.
        split = [self._rough_cells(line) for line in plain or tagged] or [[""]]
        self._width = usual(map(len, split))
        self._has_numbered_nodes = sum(is_number(cells[0]) for cells in split) * 2 >= len(split)
        self._has_tags = any(re.match(r"[#%]\w", cell) for cells in split for cell in cells[1:])
        self._top_end = next((number for number, line in lines if not _is_marked(line)), 0)
        self.top_comments = [line for number, line in lines if self._first_line <= number < self._top_end]
        self._comments = self._tagged_rows = 0

    def rows(self) -> Iterator[Row]:
        self._comments = self._tagged_rows = 0
        delimiter = self.delimiter
        lines = numbered_lines(self._text)
        for number, line in lines:
            if number < self._first_line:
                continue
            if not line[0].isalnum() and self._skips(number, line):
                continue
            if delimiter == " " and ("{" in line or "#" in line):
                line = _without_tail(line)
            if '"' in line and not self._is_unquoted(line):
                cells = self._quoted_cells(number, line, lines)
            elif delimiter == " ":
                cells = line.split()
            else:
                cells = [cell.strip() for cell in line.split(delimiter)]
            if any(cells):
                yield Row(number, cells)

    def notes(self) -> list[str]:
        notes = []
        if self._comments:
            notes.append(f"Skipped {count(self._comments, 'comment line')}.")
        if self._tagged_rows:
            notes.append(
                f"Read {count(self._tagged_rows, 'line')} starting with # or % as data. "
                "A space after the sign makes a line a comment."
            )
        return notes

    def columns(self, first: Row, ends: tuple[int, int], others: Sequence[int]) -> list[Coded] | None:
        if len(self._text) < _BULK_BYTES or first.line > _SNIFFED_LINES:
            return None
        from netbuild.sources.files.unpacking.bulk import read_columns

        start = 0
        for _ in range(first.line - 1):
            start = self._text.index(b"\n", start) + 1
        found = read_columns(self._text, start, self.delimiter, len(first.cells), ends, others)
        if found is not None:
            next(self.rows_from(first))  # counts the comments above the first row
        return found

    def _skips(self, number: int, line: str) -> bool:
        line = line.strip()
        if not _is_marked(line):
            return len(line) < 1000 and _RULE_LINE.fullmatch(line) is not None
        cells = self._rough_cells(line)
        if len(cells) == self._width > 1 and (line[0] == "#" == cells[0] or line[1:2].isalnum()):
            at_top = number < self._top_end
            if at_top and cells[0] == "#" and node_pairs(cells):
                return False
            likely = self._has_tags or not (at_top or self.delimiter == " " or self._has_numbered_nodes)
            if likely and not node_pairs(cells):
                self._tagged_rows += 1
                return False
        self._comments += 1
        return True

    def _is_unquoted(self, line: str) -> bool:
        """Wide exports with tabs quote nothing, so a title may start with a mark that it never closes."""
        if self.delimiter != "\t" or self._width < _WIDE or line.count("\t") + 1 < self._width:
            return False
        return any(cell[:1] == '"' and not _WHOLLY_QUOTED.fullmatch(cell) for cell in line.split("\t")[:-1])

    def _rough_cells(self, line: str) -> list[str]:
        line = _QUOTED.sub("q", line)
        if self.delimiter == " ":
            return _without_tail(line).split() or [""]
        return [cell.strip() for cell in line.split(self.delimiter)]

    def _quoted_cells(self, number: int, line: str, rest: Iterator[tuple[int, str]]) -> list[str]:
        if self.delimiter == " ":
            line = line.replace("\t", " ").strip()
        taken = [line + "\n"]
        unclosed = f"Line {number}: a quotation mark is never closed; the file is damaged or cut short."

        def record() -> Iterator[str]:
            yield taken[0]
            for _, more in rest:
                taken.append(more + "\n")
                yield taken[-1]
            raise InputError(unclosed)

        try:
            cells = next(csv.reader(record(), delimiter=self.delimiter, skipinitialspace=True))
            if len(taken) > 1:
                # A stray mark swallows the lines up to the next one, which strict rules notice.
                next(csv.reader(taken, delimiter=self.delimiter, skipinitialspace=True, strict=True))
        except csv.Error as error:
            too_long = len(taken) == 1 and "limit" in str(error)
            raise InputError(f"Line {number}: a cell is too long." if too_long else unclosed) from None
        return [cell.strip() for cell in cells]


def _filled(lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    return ((number, line[:100_000].strip(" ")) for number, line in lines if line.strip(" \t,;|"))


def _records(lines: list[str]) -> list[str]:
    """With the lines of a quoted cell, such as a message's text, joined again."""
    records: list[str] = []
    is_open = False
    for line in lines:
        if is_open:
            records[-1] += f" {line}"
        else:
            records.append(line)
        if line.count('"') % 2:
            is_open = not is_open and _OPENS_CELL.search(line) is not None
    return records[:-1] or lines if is_open else records


def _is_marked(line: str) -> bool:
    return line.lstrip().startswith(_COMMENT_MARKS)


def _unmarked(text: bytes, first_line: int) -> Iterator[str]:
    lines = islice(_filled(numbered_lines(text)), 100_000)
    return (line for number, line in lines if number >= first_line and not _is_marked(line))


def _without_tail(line: str) -> str:
    tail = _TAIL.search(line) if len(line) < 10_000 else None
    if tail and line.count('"', 0, tail.start()) % 2 == 0:
        return line[: tail.start()]
    return line


def _quotes_all_text(lines: list[str], delimiter: str) -> bool:
    cells = {cell.strip() for line in lines for cell in _QUOTED.sub('"', line).split(delimiter)}
    return '"' in cells and all(cell in ('"', "", "NA", "TRUE", "FALSE") or cell[0] in "-0123456789" for cell in cells)


def _guess_delimiter(lines: list[str]) -> str:
    """The sign that splits the most lines, and splits them most evenly."""
    if not lines:
        return ","
    bare = [_QUOTED.sub("q", line) for line in lines]
    for line in bare[:20]:
        for delimiter in DELIMITERS:
            if node_pairs(line.split(delimiter)[:100]) and delimiter in bare[-1] and delimiter != " ":
                return delimiter
    if len(bare) > 1 and all(_HEAD_AND_COLON.fullmatch(line) for line in bare):
        return ":"
    words = [len(_without_tail(line).split()) for line in bare]
    if all(count == 2 for count in words) and all(line.endswith("}") for line in bare):
        return " "
    if len(bare) > 1 and all(_DECIMAL_COMMA_ROW.fullmatch(line) for line in bare[1:]) and words[0] == 3:
        return " "

    def fit(delimiter: str) -> tuple[float, int]:
        counts = [line.count(delimiter) for line in bare]
        split = [count for count in counts if count]
        return len(split) / len(bare), split.count(usual(split)) if split else 0

    best = max("\t;|,", key=fit)
    share, even = fit(best)
    if best == "\t" and even < len(bare) and min(words) == max(words) > 1:
        return " "  # columns lined up with tabs and spaces alike
    if share >= 0.5 or (share and min(words) < 2 and sum(count > 1 for count in words) < share * len(bare)):
        return best
    return " "
