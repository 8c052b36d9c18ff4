"""Where an edge table starts, whether it has a header, and which columns hold the nodes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

from netbuild.errors import InputError
from netbuild.sources.files import headers
from netbuild.sources.files.labels import is_number, parse_label, quoted
from netbuild.sources.files.options import ReadOptions, UnclearColumns
from netbuild.sources.files.unpacking.table import Row, Table, preview, usual
from netbuild.wording import count, listing

_MOST_TITLE_ROWS = 30
_COMPARED_COLUMNS = 16
_FEW_ROWS = 50  # too few for overlaps to mean much
_MISSING = frozenset({"", "NA", "N/A", "NaN", "nan", "\\N", "null", "NULL", "None", "-"})

Pair = tuple[int, int]


@dataclass(frozen=True)
class Layout:
    header: list[str] | None
    body: list[Row]
    columns: Pair
    notes: list[str]


def find_layout(table: Table, options: ReadOptions, nodes_come_first: bool = False) -> Layout:
    rows, notes = below_titles(table)
    if max(row.extent for row in rows) < 2:
        raise InputError(
            f"The table has only one column, starting with {quoted(rows[0].cells[0])}; an edge needs two "
            "nodes. If a row holds both, set the delimiter."
        )
    if all(re.fullmatch(r"[(\[][^)\]]*", row.cells[0]) for row in rows):
        raise InputError("The edges are in brackets, as in (1, 2). Write each on its own line without them.")
    has_header = options.header
    if has_header is None:
        has_header = _names_columns(rows[0], options) or _is_header(rows[0], rows[1:])
        certain = headers.node_pairs(rows[0].cells) and not _recurs(rows[0], rows[1:])
        if has_header and not certain and not _names_columns(rows[0], options):
            notes.append(
                f"Took {table.where(rows[0]).lower()} ({quoted(', '.join(rows[0].cells))}) as a header. "
                "If it is an edge, switch the header off."
            )
    header, body = (list(rows[0].cells), rows[1:]) if has_header else (None, rows)
    if not body:
        raise InputError("The table has a header but no edges below it.")
    if header is None and options.header is None:
        header = _commented_header(table, body[0])
    if header and len(body) > 1 and _lacks_row_name_title(header, body):
        header.insert(0, "")

    if options.columns:
        columns = _chosen_columns(options.columns, header, body)
    elif nodes_come_first:
        columns = (0, 1)
    else:
        columns = _guess_columns(header, body)
    return Layout(header, body, columns, notes)


def below_titles(table: Table) -> tuple[list[Row], list[str]]:
    """The sample without the titles above it, and a note on them."""
    rows = table.sample
    top = rows[:_MOST_TITLE_ROWS]
    width = usual(len(row.cells) for row in rows)
    start = 0
    while start < len(top) - 1 and _is_title(rows[start], rows[start + 1 :], width):
        start += 1
    for place, row in enumerate(top[start:], start):
        below = rows[place + 1 :]
        if len(row.cells) >= width - 1 and _is_plainly_header(row, place - start) and _is_header(row, below):
            if not any(_is_data(above, below) or above.cells == row.cells for above in top[start:place]):
                start = place
            break
    if not start or max(row.extent for row in rows[start:]) < 2:
        return rows, []
    title = quoted(" ".join(rows[0].cells))
    return rows[start:], [f"Skipped {count(start, 'title line')} above the table, starting with {title}."]


def _is_plainly_header(row: Row, rows_above: int) -> bool:
    if headers.node_pairs(row.cells):
        return True
    return rows_above < 3 and row.extent > 1 and sum(map(headers.sounds_like_nodes, row.cells[:200])) > 1


def _is_data(row: Row, below: Sequence[Row]) -> bool:
    return _recurs(row, below) or all(map(is_number, row.cells[:2]))


def _is_title(row: Row, below: Sequence[Row], width: int) -> bool:
    if sum(map(bool, row.cells)) == 1:
        return not (len(row.cells) > 1 and _recurs(row, below))
    if len(row.cells) == width:
        # Group titles, as merged cells leave them, above the header proper.
        return "" in row.cells[1:] and not _is_data(row, below) and _is_header(below[0], below[1:])
    if _is_data(row, below):
        return False
    if _is_header(below[0], below[1:]):
        return True
    if len(row.cells) == width - 1 and _is_header(row, below):
        return False
    numbered = all(is_number(lower.cell(0)) for lower in below)
    return numbered and not (_is_plainly_header(row, 0) or headers.twin_pairs(row.cells))


def _recurs(row: Row, below: Sequence[Row]) -> bool:
    """Whether a name in the row turns up again, as a node's would."""
    names = {cell for cell in row.cells if cell and not is_number(cell)}
    return any(lower.cells != row.cells and not names.isdisjoint(lower.cells) for lower in below)


def _names_columns(row: Row, options: ReadOptions) -> bool:
    wanted = [column for column in options.columns or () if not is_number(str(column).strip())]
    return any(_column_named(str(column), row.cells) is not None for column in wanted)


def _is_header(row: Row, below: Sequence[Row]) -> bool:
    cells = row.cells[:200]
    below = [lower for lower in below if lower.cells != row.cells]
    if pairs := headers.node_pairs(cells):
        ends = [cells[column] for column in pairs[0]]
        # A flow network may well have nodes called "source" and "target".
        has_more_titles = row.extent > 2 and not any(map(is_number, cells))
        return has_more_titles or not all(any(end in lower.cells for lower in below) for end in ends)
    if not below:
        return False
    # pandas's index has no title, and its default column names are numbers.
    if not cells[0] and len(cells) > 2 and all(cells[1:]) and _counts_rows(below):
        return True
    if cells == list(map(str, range(len(cells)))):
        return not any(is_number(cell) for lower in below for cell in lower.cells[:2])
    details = Row(row.line, [cell for cell in cells[2:] if cell and headers.is_detail(cell)])
    if _recurs(row, below):
        return bool(details.cells) and not _recurs(details, below)  # "Friend" may be a title and a type
    above_numbers = [cell for column, cell in enumerate(cells) if cell and _holds_numbers(below, column)]
    if any(map(is_number, above_numbers)):
        return False
    if any(cell not in _MISSING for cell in above_numbers):
        return True
    patterns = {_pattern(cell) for lower in below for cell in lower.cells[:_COMPARED_COLUMNS]}
    if any(_pattern(cell) in patterns for cell in cells if cell):
        return False  # "Node 1" above "Node 7"
    telling = [headers.sounds_like_nodes(cell) or headers.is_detail(cell) for cell in cells if cell]
    return bool(headers.twin_pairs(cells)) or 2 * sum(telling) >= len(telling)


def _pattern(cell: str) -> str:
    return re.sub(r"\d+|(?<=[ _])[A-Za-z]$", "#", cell)


def _values(rows: Sequence[Row], column: int) -> list[str]:
    return [row.cells[column] for row in rows if column < len(row.cells) and row.cells[column]]


def _holds_numbers(rows: Sequence[Row], column: int) -> bool:
    values = [value for value in _values(rows, column) if value not in _MISSING]
    # A few cells such as "#DIV/0!" or "1 000" do not make it a column of names.
    return bool(values) and 5 * sum(map(is_number, values)) >= 4 * len(values)


def _counts_rows(rows: Sequence[Row], column: int = 0) -> bool:
    """Whether a column only rises, as an index does."""
    numbers = [parse_label(row.cell(column)) for row in rows]
    whole = [number for number in numbers if isinstance(number, int)]
    return len(whole) == len(numbers) and all(a < b for a, b in pairwise(whole))


def _lacks_row_name_title(header: list[str], body: Sequence[Row]) -> bool:
    """R writes no title above its row names."""
    return all(row.extent == len(header) + 1 for row in body) and _counts_rows(body) and body[0].cells[0] == "1"


def _commented_header(table: Table, first: Row) -> list[str] | None:
    """SNAP and NumPy write the header as the last comment."""
    if not table.top_comments:
        return None
    line = table.top_comments[-1].lstrip("#%/ \t")
    cells = [cell.strip() for cell in line.split(None if table.delimiter == " " else table.delimiter)]
    return cells if len(cells) == len(first.cells) and headers.node_pairs(cells) else None


def _column_named(name: str, header: Sequence[str]) -> int | None:
    for cells, wanted in (
        (header, name.strip()),
        ([cell.casefold() for cell in header], name.strip().casefold()),
    ):
        if wanted in cells:
            return cells.index(wanted)
    return None


def _chosen_columns(chosen: Sequence[str | int], header: list[str] | None, body: Sequence[Row]) -> Pair:
    width = max(len(header or ()), *(len(row.cells) for row in body))
    shown = preview(header, body, None)

    def find(choice: str | int) -> int:
        number = parse_label(str(choice))
        if isinstance(number, int) and 1 <= number <= width:
            return number - 1
        column = _column_named(str(choice), shown.column_names) if isinstance(choice, str) else None
        if column is None:
            names = f": {listing([quoted(name) for name in shown.column_names], 12)}" if header else ""
            raise InputError(
                f"The table has no column {quoted(choice)}. It has {count(width, 'column')}, numbered from 1{names}."
            )
        return column

    if len(chosen) != 2 or find(chosen[0]) == find(chosen[1]):
        raise InputError("Choose two different columns for the two ends of an edge.")
    return find(chosen[0]), find(chosen[1])


def _guess_columns(header: list[str] | None, body: Sequence[Row]) -> Pair:
    width = max(row.extent for row in body)
    named = headers.node_pairs(header or ())
    if len(named) == 1:
        return named[0]
    used = [column for column in range(min(width, 200)) if any(row.cell(column) for row in body)]
    if header and len(used) > 2 and headers.is_index(header[0]) and _counts_rows(body):
        del used[0]
    if len(used) < 2:
        raise InputError("The table has only one column with anything in it; an edge needs two nodes.")
    content = _Content(body, used[:_COMPARED_COLUMNS])
    reason = f"The table has {count(len(used), 'column')}."
    if header and None not in headers.id_and_name(header) and not content.best_pair():
        reason = "The header is that of a node table, which names nodes but has no edges."
    elif header is None and _is_ragged(body):
        common = usual(row.extent for row in body if row.extent > 1)
        odd = next(row for row in body if 1 < row.extent != common)
        reason = f"The rows differ in length, as line {odd.line} does; a name may need quotation marks."
    elif header and len(used) == 2 and (odd_title := _unfit_title(header, used)):
        reason = f"The column {quoted(odd_title)} does not seem to hold nodes."
    elif len(used) == 2:
        return used[0], used[1]
    elif not named:
        pair = _by_titles(header, used)
        # "Id" may number the rows, or be one end of each edge.
        has_id = headers.id_and_name(header or ())[0] is not None
        if pair and (content.overlap(pair) or not (has_id and content.best_pair())):
            return pair
        if not pair and (pair := content.safe_pair()):
            return pair
    suggestion = named[0] if named else content.best_pair() or (used[0], used[1])
    raise UnclearColumns(f"{reason} Which two columns hold the nodes?", preview(header, body, suggestion))


def _unfit_title(header: list[str], used: Sequence[int]) -> str | None:
    """With two filled columns: a title of a weight among them, or of a column left empty."""
    for column, title in enumerate(header):
        if headers.is_weight(title) if column in used else column < max(used) and not headers.is_detail(title):
            return title
    return None


def _is_ragged(body: Sequence[Row]) -> bool:
    """Rows of several lengths are adjacency lists or split names, unless only a weight is optional."""
    if len({len(row.cells) for row in body if len(row.cells) > 1}) < 2:
        return False
    if len({row.extent for row in body if row.extent > 1}) < 2:
        return False
    numbered = all(is_number(row.cell(0)) for row in body)
    extras = [cell for row in body for cell in row.cells[2:] if cell]
    return not all(map(is_number, extras)) or (numbered and all(map(str.isdigit, extras)))


def _by_titles(header: list[str] | None, used: Sequence[int]) -> Pair | None:
    if header is None:
        return None
    titles = Row(0, header)
    others = [column for column in used if not headers.is_detail(titles.cell(column))]
    if len(others) == 2 and sum(not titles.cell(column) for column in used) < 2:
        return others[0], others[1]
    twins = headers.twin_pairs(header)
    return twins[0] if len(twins) == 1 else None


class _Content:
    """Two node columns share names, since most nodes have several edges."""

    def __init__(self, body: Sequence[Row], columns: Sequence[int]) -> None:
        self._body = body
        self._columns = columns
        self._numeric = {column for column in columns if _holds_numbers(body, column)}
        self._sets = {column: set(map(parse_label, _values(body, column))) for column in columns}

    def overlap(self, pair: Pair) -> float:
        first, second = (self._sets.get(column, set()) for column in pair)
        if len(first | second) < 3:
            return 0
        return len(first & second) / len(first | second)

    def best_pair(self) -> Pair | None:
        """Names before numbers, where both would do."""
        pairs = [pair for pair in combinations(self._columns, 2) if self.overlap(pair) and self._differ(pair)]
        best = max(map(self.overlap, pairs), default=0)
        good = [pair for pair in pairs if self.overlap(pair) >= best / 2]
        return max(good, key=lambda pair: (pair[0] not in self._numeric, self.overlap(pair)), default=None)

    def _differ(self, pair: Pair) -> bool:
        return 2 * sum(row.cell(pair[0]) != row.cell(pair[1]) for row in self._body) > len(self._body)

    def safe_pair(self) -> Pair | None:
        first = (self._columns[0], self._columns[1])
        texts = [column for column in self._columns if column not in self._numeric]
        shared = [pair for pair in combinations(texts, 2) if self.overlap(pair)]
        numbered = self._numeric.issuperset(first)
        if shared == [first] or (texts == list(first) and len(self._columns) <= 4):
            return first
        if len(shared) == 1 and len(texts) == 2 == len(self._columns) - 1:
            return shared[0]
        if not numbered or shared or not all(isinstance(value, int) for value in self._sets[first[0]]):
            return None
        rivals = [
            pair
            for pair in combinations(self._columns[1:], 2)
            if self.overlap(pair) and all(isinstance(value, int) for value in self._sets[pair[1]])
        ]
        if not rivals:
            return first if self.overlap(first) or len(self._columns) == 3 else None
        best_rival = max(map(self.overlap, rivals))
        if len(self._body) > 3 and _counts_rows(self._body, first[0]):
            # An index, unless each node has one edge onward, as on a path.
            return first if self.overlap(first) >= 0.6 >= best_rival else None
        return first if self._same_range(first) or 2 * self.overlap(first) >= best_rival else None

    def _same_range(self, pair: Pair) -> bool:
        """Unlike a column of times before the nodes."""
        first, second = ([value for value in self._sets[column] if isinstance(value, int)] for column in pair)
        return max(first) <= 2 * max(second, default=0) and len(self._body) < _FEW_ROWS
