"""An adjacency matrix, with or without names above and beside it; or people beside and events above one."""

from collections.abc import Iterator

from netbuild.sources.files import headers
from netbuild.sources.files.labels import parse_label
from netbuild.sources.files.tables.evidence.contents import holds
from netbuild.sources.files.tables.evidence.ends import find_ends, titled_kinds
from netbuild.sources.files.tables.evidence.frame import Entries, Frame, frame_of, loosely, only_count
from netbuild.sources.files.tables.evidence.sample import MOST_COLUMNS, Sample
from netbuild.sources.files.tables.fit import EVIDENT, OFFERED, PLAUSIBLE, Fit

SCORE = EVIDENT + 10
_LESS = 4  # for two kinds


def fits(sample: Sample) -> Iterator[Fit]:
    if sample.titled_ends and sample.options.shape != "matrix":
        return
    frame = frame_of(sample)
    why = "" if sample.konect or sample.declared_edges else _why(frame)
    is_square = len(frame.body) == frame.size > 2 and frame.is_even(sample)
    if why or (is_square and not any(None in row for row in frame.entries())) or sample.options.shape == "matrix":
        yield Fit("matrix", SCORE if why else OFFERED, why, frame.roles, is_matrix=True)
    yield from _of_two_kinds(sample)


def _of_two_kinds(sample: Sample) -> Iterator[Fit]:
    frame = frame_of(sample, two_kinds=True)
    if sample.titled_ends or sample.konect or not frame.body:
        return
    heads = [row.cells[0] for row in frame.body]
    if not frame.is_even(sample):
        return
    values = [value for row in frame.entries() for value in row]
    if frame.size < 2 or 10 * values.count(None) > len(values) or (frame.start and len(set(heads)) < 0.9 * len(heads)):
        return
    is_text = not all(isinstance(parse_label(head), int) for head in heads)
    binary = set(values) <= {0, 1}
    used = [value for column in zip(*frame.entries(), strict=False) if any(column) for value in column]
    is_sparse = 4 * used.count(0) >= len(used) and (is_text or frame.size > 3) and None not in values
    is_measured = any(headers.is_weight(name) or (not binary and _is_no_event(name)) for name in frame.names)
    # True and False beside amounts are separate facts about a row, not entries of one matrix.
    is_measured |= not binary and any(holds(sample[column]) for column in frame.roles.roster[:MOST_COLUMNS])
    score = OFFERED
    is_framed = frame.header and (frame.start or (binary and frame.size > 2))
    if is_framed and any(values) and (binary or is_sparse) and not is_measured:
        # A column of text beside the entries may be the other end of a pair.
        has_text = frame.start > 1 or not (binary or is_text)
        if not has_text:
            score = SCORE - _LESS
        elif not sample.overlap(*find_ends(sample).columns) and not titled_kinds(sample):
            score = PLAUSIBLE + 2 * _LESS
    elif not (binary or find_ends(sample).score < PLAUSIBLE):
        return
    if is_text and set(map(loosely, heads)) <= set(map(loosely, frame.names)):
        return
    yield Fit("two-kinds", score, "other names are above it than beside it", frame.roles, is_matrix=True)


def _is_no_event(title: str) -> bool:
    return headers.refers_to_someone(title) or headers.is_id(title)


def _why(frame: Frame) -> str:
    """Empty if it does not look like an adjacency matrix."""
    if frame.size < 2 or not frame.body or headers.node_pairs(frame.header or ()):
        return ""
    values, height = frame.entries(), len(frame.body)
    # A few bad entries do not make it an edge table; reading it will point at them.
    bad_entries = sum(row.count(None) for row in values)
    if bad_entries * 10 > sum(map(len, values)):
        return ""
    square = [row for row in values[: frame.size] if len(row) == frame.size]
    is_hollow = not any(row[place] for place, row in enumerate(square))
    if frame.start and frame.header:
        beside = {loosely(row.cells[0]) for row in frame.body}
        shared = beside & set(map(loosely, frame.names))
        numbered = all(map(str.isdigit, beside))
        if height <= frame.size and shared == beside:
            # pandas numbers the rows and columns of a short edge table alike.
            may_be_edges = frame.size < 4 and numbered and not (is_hollow and len(square) == frame.size)
            return "" if may_be_edges else "the same names are above and beside it"
        if not all(map(str.isdigit, frame.names)) and 2 * len(shared) > len(beside):
            return "mostly the same names are above and beside it"
        if height != frame.size or not _names_by_place(frame, square, is_hollow):
            return ""
    if frame.header and values == [[0, 1], [1, 0]]:
        return "it is square"
    if bad_entries or frame.size < 3 or height < 2:
        return ""
    binary = all(value in (0, 1) for row in values for value in row)
    hollow = len(square) > 2 and is_hollow
    if height == frame.size:
        return "it is square" if binary or hollow or (_is_symmetric(square) and len(square) > 3) else ""
    if frame.header and height > frame.size + 1:
        return ""
    is_cut = (binary and not (frame.start and frame.size < 4)) or (hollow and height <= frame.size + 1)
    return "it holds only ties" if is_cut else ""


def _is_symmetric(square: Entries) -> bool:
    return all(row[b] == square[b][a] for a, row in enumerate(square) for b in range(a))


def _names_by_place(frame: Frame, square: Entries, is_hollow: bool) -> bool:
    """Whether other names above than beside, such as numbers or initials, still stand for the same nodes."""
    is_unnamed = only_count(frame.names) or only_count([row.cells[0] for row in frame.body])
    return is_hollow and (is_unnamed or _is_symmetric(square))
