"""The top of a table: the titles above it, and whether it has a header."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from netbuild.errors import InputError
from netbuild.sources.files import headers
from netbuild.sources.files.labels import is_number, parse_label, quoted
from netbuild.sources.files.options import ROLES, ReadOptions
from netbuild.sources.files.unpacking.table import Row, Table, usual
from netbuild.sources.files.values import MARKERS, is_date
from netbuild.wording import count

_MOST_TITLE_ROWS = 30
_COMPARED_COLUMNS = 16
_BETWEEN_NAMES = re.compile(r"\s*[;|,]\s*| and ")


def split_header(table: Table, rows: list[Row], options: ReadOptions) -> tuple[list[str] | None, list[Row], list[str]]:
    """The header if there is one, the rows below it, and a note if that is in doubt."""
    if max(row.extent for row in rows) < 2:
        raise InputError(
            f"The table has only one column, starting with {quoted(rows[0].cells[0])}; a tie needs two "
            "people. If a row holds both, set the delimiter."
        )
    if all(re.fullmatch(r"[(\[][^)\]]*", row.cells[0]) for row in rows):
        raise InputError("The ties are in brackets, as in (1, 2). Write each on its own line without them.")
    if options.header is not False and (stacked := _stacked_header(rows)):
        return *stacked, []
    notes = []
    has_header = options.header
    if has_header is None:
        is_named = _names_columns(rows[0], options)
        has_header = is_named or is_header(rows[0], rows[1:])
        certain = headers.node_pairs(rows[0].cells) or sum(map(headers.is_title, rows[0].cells[:200])) > 2
        certain = (certain and not _recurs(rows[0], rows[1:])) or _stands_out(rows[0], rows[1:])
        if has_header and not is_named and not certain:
            notes.append(
                f"Took {table.where(rows[0]).lower()} ({quoted(', '.join(rows[0].cells))}) as a header. "
                "If it is a tie, switch the header off."
            )
    header, body = (list(rows[0].cells), rows[1:]) if has_header else (None, rows)
    if not body:
        raise InputError("The table has a header but no ties below it.")
    if header is None and options.header is None:
        header = commented_header(table, body[0])
    if header and len(body) > 1 and _lacks_row_name_title(header, body):
        header.insert(0, "")
    return header, body, notes


def _stacked_header(rows: list[Row]) -> tuple[list[str], list[Row]] | None:
    """Survey tools write codes above the questions and more below them, or each question once above its items."""
    if len(rows) < 3 or min(rows[0].extent, rows[1].extent) < 3:
        return None
    top, second = rows[:2]
    body = rows[3:] if re.match(r"""\{["']ImportId""", rows[2].cells[0]) else rows[2:]
    if len(body) < len(rows) - 2:
        return (list(second.cells), body) if body else None
    both = [(top.cell(column), second.cell(column)) for column in range(max(top.extent, second.extent))]
    if any(is_number(cell) or is_date(cell) for cell in top.cells) or any(map(is_date, second.cells)):
        return None
    if all(above and below for above, below in both):
        are_questions = sum(len(below) > len(above) + 8 and " " in below for above, below in both) >= 3
        return (list(second.cells), body) if are_questions and _stands_out(second, body) else None
    spanned = sum(not above and bool(below) for above, below in both)
    if spanned < 2 or not top.cells[0] or sum(bool(above) for above, _ in both) < 2 or _is_data(top, body):
        return None
    if second.cells[0] and not (is_header(second, body) and any(len(above) > 15 for above, _ in both)):
        return None
    titles, question = [], ""
    for above, below in both:
        question = above or question
        is_item = below and below not in ("Response", "Open-Ended Response")
        titles.append(f"{question} - {below}" if is_item else above)
    return titles, body


def _stands_out(row: Row, below: Sequence[Row]) -> bool:
    """Whether most cells are unlike their columns, which hold numbers, dates, addresses or a few answers."""
    unlike = alike = 0
    for column, cell in enumerate(row.cells[:200]):
        values = [value for lower in below[:100] if (value := lower.cell(column))]
        if not cell or not values:
            continue
        kind = next((kind for kind in (is_number, is_date, _is_address) if all(map(kind, values[:10]))), None)
        if cell in values or cell in MARKERS or (kind and kind(cell)):
            alike += 1
        else:
            unlike += bool(kind) or 2 * len(set(values)) <= len(values)
    return unlike >= max(3, 2 * alike)


def _is_address(cell: str) -> bool:
    return "@" in cell


def below_titles(table: Table) -> tuple[list[Row], list[str]]:
    """The sample without the titles above it, and a note on them."""
    rows = table.sample
    if table.starts_at_once or _stacked_header(rows):
        return rows, []
    top = rows[:_MOST_TITLE_ROWS]
    width = usual(len(row.cells) for row in rows)
    start = 0
    while start < len(top) - 1 and _is_title(rows[start], rows[start + 1 :], width):
        start += 1
    for place, row in enumerate(top[start:], start):
        below = rows[place + 1 :]
        if len(row.cells) >= width - 1 and _is_plainly_header(row, place - start) and is_header(row, below):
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
        return "" in row.cells[1:] and not _is_data(row, below) and is_header(below[0], below[1:])
    if _is_data(row, below):
        return False
    if is_header(below[0], below[1:]):
        return True
    if len(row.cells) == width - 1 and is_header(row, below):
        return False
    numbered = all(is_number(lower.cell(0)) for lower in below)
    return numbered and not (_is_plainly_header(row, 0) or headers.twin_pairs(row.cells))


def _recurs(row: Row, below: Sequence[Row]) -> bool:
    """Whether a name in the row turns up again, as a node's would."""
    names = {cell for cell in row.cells if cell and not is_number(cell) and cell not in MARKERS}
    return any(lower.cells != row.cells and not names.isdisjoint(lower.cells) for lower in below)


def _names_columns(row: Row, options: ReadOptions) -> bool:
    said = (getattr(options, role) for role in ("columns", *ROLES))
    given = [column for columns in said for column in (columns if isinstance(columns, tuple) else (columns,))]
    wanted = [column for column in given if isinstance(column, str) and not is_number(column.strip())]
    return any(column_named(str(column), row.cells) is not None for column in wanted)


def is_header(row: Row, below: Sequence[Row]) -> bool:
    cells = row.cells[:200]
    below = [lower for lower in below if lower.cells != row.cells]
    if pairs := headers.node_pairs(cells):
        ends = [cells[column] for column in pairs[0]]
        # A flow network may well have nodes called "source" and "target".
        has_more_titles = row.extent > 2 and not any(map(is_number, cells))
        return has_more_titles or not all(any(end in lower.cells for lower in below) for end in ends)
    if not below:
        return all(headers.kind_word(cell) and not cell[-1].isdigit() and cell[-2:-1] != " " for cell in cells)
    # pandas's index has no title, and its default column names are numbers.
    if not cells[0] and len(cells) > 2 and all(cells[1:]) and counts_rows(below):
        return True
    if cells == list(map(str, range(len(cells)))):
        return not any(is_number(cell) for lower in below for cell in lower.cells[:2])
    if _stands_out(row, below):
        return True
    details = Row(row.line, [cell for cell in cells[2:] if cell and headers.is_detail(cell)])
    if _recurs(row, below):
        return bool(details.cells) and not _recurs(details, below)  # "Friend" may be a title and a type
    above_numbers = [cell for column, cell in enumerate(cells) if cell and are_numbers([r.cell(column) for r in below])]
    if any(map(is_number, above_numbers)):
        return False
    if any(cell not in MARKERS for cell in above_numbers):
        return True
    if [cell.lower() for cell in cells] in (["a", "b"], ["i", "j"], ["u", "v"]):
        return all(len(cell) > 1 for lower in below for cell in lower.cells)
    patterns = {_pattern(cell) for lower in below for cell in lower.cells[:_COMPARED_COLUMNS]}
    if any(_pattern(cell) in patterns for cell in cells if cell):
        return False  # "Node 1" above "Node 7"
    if any(headers.is_authors_tag(cell) and ", " in below[0].cell(column) for column, cell in enumerate(cells)):
        return True
    telling = [headers.is_title(cell) for cell in cells if cell]
    if headers.twin_pairs(cells) or 2 * sum(telling) >= len(telling):
        return True
    return all(cells) and len(below) > (3 if len(cells) > 2 else 7) and _is_only_stranger(row, below)


def _is_only_stranger(row: Row, below: Sequence[Row]) -> bool:
    """In any language, a header is about the only row whose names, listed or not, are in no other."""
    names = [
        {name for cell in one.cells[:_COMPARED_COLUMNS] for name in _BETWEEN_NAMES.split(cell[:300]) if name}
        for one in (row, *below)
    ]
    uses = Counter(name for own in names for name in own)
    strangers = [place for place, own in enumerate(names) if all(uses[name] == 1 for name in own)]
    is_listed = len(names[0]) > len(row.cells)
    has_lists = any(len(own) > len(row.cells) for own in names)
    return strangers[:1] == [0] and not is_listed and len(strangers) <= 1 + has_lists * len(below) // 4


def _pattern(cell: str) -> str:
    return re.sub(r"\d+|(?<=[ _])[A-Za-z]$", "#", cell)


def are_numbers(cells: Sequence[str]) -> bool:
    values = [cell for cell in cells if cell and cell not in MARKERS]
    # A few cells such as "1 000" do not make it a column of names.
    return bool(values) and 5 * sum(map(is_number, values)) >= 4 * len(values)


def counts_rows(rows: Sequence[Row], column: int = 0) -> bool:
    """Whether a column only rises, as an index does."""
    numbers = [parse_label(row.cell(column)) for row in rows]
    whole = [number for number in numbers if isinstance(number, int)]
    return len(whole) == len(numbers) and all(a < b for a, b in pairwise(whole))


def _lacks_row_name_title(header: list[str], body: Sequence[Row]) -> bool:
    """R writes no title above its row names."""
    return all(row.extent == len(header) + 1 for row in body) and counts_rows(body) and body[0].cells[0] == "1"


def commented_header(table: Table, first: Row) -> list[str] | None:
    """SNAP and NumPy write the header as the last comment."""
    if not table.top_comments:
        return None
    line = table.top_comments[-1].lstrip("#%/ \t")
    cells = [cell.strip() for cell in line.split(None if table.delimiter == " " else table.delimiter)]
    return (
        cells
        if len(cells) == len(first.cells)
        and (headers.node_pairs(cells) or headers.twin_pairs(cells) or cells[0] in ("index", "id"))
        else None
    )


def column_named(name: str, header: Sequence[str]) -> int | None:
    for cells, wanted in (
        (header, name.strip()),
        ([cell.casefold() for cell in header], name.strip().casefold()),
    ):
        if wanted in cells:
            return cells.index(wanted)
    return None
