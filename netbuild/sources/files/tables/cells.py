"""The cells of the columns that have a role, from all the rows of a table."""

from collections.abc import Iterator, Sequence

from netbuild.errors import InputError
from netbuild.sources.files.labels import quoted
from netbuild.sources.files.raw_graph import check_listed_edges
from netbuild.sources.files.tables.evidence.ends import subject
from netbuild.sources.files.tables.evidence.sample import Sample
from netbuild.sources.files.tables.roles import Roles
from netbuild.sources.files.unpacking.table import Coded, Coder, Row
from netbuild.sources.files.values import TOTALS, number
from netbuild.wording import Caution, count

OWNER = -1  # in place of a column's number: the name of each row's owner
NEXT_CELL = "\0"  # between the cells that a last column spills into
_WIDE = 8  # columns; in such an export a stray cell is a flaw of one row, not a sign of a wrong delimiter
_TOTALS = {spell(word) for word in TOTALS for spell in (str.lower, str.upper, str.title, str.capitalize)}

Cells = dict[int, Coded]


def owner_name(sample: Sample, roles: Roles, row: Row) -> str:
    name = " ".join(filter(None, map(row.cell, roles.owner)))
    if roles.by_event:
        return name or sample.table.where(row)
    return next(iter(roles.listing.split(name)), "") if roles.listing.addresses and "@" in name else name


def member_cell(roles: Roles, row: Row, column: int) -> str:
    return NEXT_CELL.join(row.cells[column:]) if roles.spills and column == roles.members[-1] else row.cell(column)


def of_lists(sample: Sample, roles: Roles, others: Sequence[int], notes: list[str]) -> Cells:
    """Of the rows that have an owner."""
    owners, columns = Coder(), {column: Coder() for column in (*roles.members, *others)}
    last, nameless, listed = roles.members[-1], 0, 0
    for row in _rows(sample, len(sample.header) if sample.header and not roles.spills else None, notes):
        if not (owner := owner_name(sample, roles, row)):
            nameless += 1
            continue
        owners.add(owner)
        for column, coder in columns.items():
            coder.add(member_cell(roles, row, column) if column == last else row.cell(column))
        listed += 1
    if not listed:
        raise InputError(f"No row has anything in {sample.names(roles.owner)}.")
    if nameless:
        note = f"Skipped {count(nameless, 'row')} with nothing in {sample.names(roles.owner)}."
        notes.append(Caution(note) if nameless > listed else note)
    return {OWNER: owners.coded()} | {column: coder.coded() for column, coder in columns.items()}


def of_pairs(sample: Sample, ends: tuple[int, int], others: Sequence[int], notes: list[str]) -> Cells:
    """The two ends share their texts."""
    declared = int(sample.declared_edges or 0)
    check_listed_edges(declared)
    width = len(sample.body[0].cells)
    is_regular = max(*ends, *others, 0) < width and (sample.header is None or len(sample.header) == width)
    found = sample.table.columns(sample.body[0], ends, others) if is_regular else None
    if found is None or (sample.header and sample[ends[0]].title in found[0].texts):
        found = _pairs_by_row(sample, ends, others, notes)
    # Copies of SNAP's files often keep each edge in one direction only.
    if (listed := len(found[0].places)) < declared != 2 * listed:
        raise InputError(
            f"The file is cut short: its top comment declares {count(declared, 'tie')}, but it has {listed:,}. "
            "If that is meant, remove the comment."
        )
    return dict(zip((OWNER, ends[1], *others), found, strict=True))


def _pairs_by_row(sample: Sample, ends: tuple[int, int], others: Sequence[int], notes: list[str]) -> list[Coded]:
    table, header = sample.table, sample.header
    (first, second), needed = ends, max(ends) + 1
    narrowest = min((len(row.cells) for row in sample.body if row.line != table.open_line), default=0)
    may_be_ragged = header is None and (sample.has_chosen_nodes or bool(sample.konect))
    widest = None if may_be_ragged else len(header) if header else max(len(row.cells) for row in sample.body)
    may_end_empty = subject(sample, ends) is not None
    sources = Coder()
    targets, coders = Coder(sources), [(column, Coder()) for column in others]
    half_rows, first_half_row = 0, ""
    for row in _rows(sample, widest, notes):
        cells = row.cells
        if row.line == table.open_line and (len(cells) < narrowest or not (row.cell(needed - 1) or may_end_empty)):
            raise InputError(f"{table.where(row)} stops after {shown(row)}; the file seems cut short.")
        if len(cells) < needed and table.delimiter and not may_end_empty:
            raise InputError(f"{table.where(row)} has only {shown(row)}; a tie needs two people.")
        source, target = (cells[first], cells[second]) if len(cells) >= needed else map(row.cell, ends)
        if not (source and target):
            half_rows += 1
            first_half_row = first_half_row or table.where(row).lower()
        sources.add(source)
        targets.add(target)
        for column, coder in coders:
            coder.add(row.cell(column))
    if half_rows:
        notes.append(f"Found no tie in {count(half_rows, 'row')} with an empty name, from {first_half_row}.")
    return [coder.coded() for coder in (sources, targets, *(coder for _, coder in coders))]


def _rows(sample: Sample, widest: int | None, notes: list[str]) -> Iterator[Row]:
    """The rows below the header, which have at most `widest` cells."""
    table, header = sample.table, sample.header
    repeats, totals, strays, first_stray = 0, 0, 0, ""
    for listed, row in enumerate(table.rows_from(sample.body[0])):
        if widest and len(row.cells) > widest and row.extent > widest:
            flaw = f"{table.where(row)} has {row.extent} cells where the table has {widest} columns"
            strays, first_stray = strays + 1, first_stray or flaw
            if widest < _WIDE or strays > 2 + max(listed, len(sample.body)) // 20:
                raise InputError(f"{first_stray}. A cell with the delimiter in it needs quotation marks.")
        if row.cells == header:
            repeats += 1
        elif header and row.cells[0] in _TOTALS and _are_sums(row.cells[1:]):
            totals += 1
        else:
            yield row
    if repeats:
        notes.append(f"Skipped {count(repeats, 'repeat')} of the header.")
    if totals:
        notes.append(f"Skipped {count(totals, 'row')} of totals.")
    if strays:
        more = f", as {'does' if strays == 2 else 'do'} {strays - 1:,} more" if strays > 1 else ""
        notes.append(Caution(f"{first_stray}{more}. It was read from the left, so its cells may have slipped."))


def _are_sums(cells: Sequence[str]) -> bool:
    return any(cells) and all(number(cell) is not None for cell in cells if cell)


def shown(row: Row) -> str:
    return quoted(", ".join(filter(None, row.cells)))
