"""Which two columns hold the ends of each row's edge."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from netbuild.errors import InputError
from netbuild.sources.files import headers
from netbuild.sources.files.labels import is_number, quoted
from netbuild.sources.files.tables.evidence.contents import (
    FEW_CODES,
    are_lists,
    is_more_than_numbers,
    may_be_nodes,
    may_hold,
)
from netbuild.sources.files.tables.evidence.sample import Sample, once
from netbuild.sources.files.tables.evidence.top import counts_rows
from netbuild.sources.files.tables.fit import DOUBTFUL, LIKELY, PLAUSIBLE
from netbuild.sources.files.unpacking.table import Row, usual
from netbuild.wording import count

_COMPARED_COLUMNS = 30
_FEW_ROWS = 50  # too few for overlaps to mean much
_FEW_NAMES = 6
NODE_TABLE = "This looks like a node table: it describes people, and goes beside a table of their ties."

Pair = tuple[int, int]


class Ends(NamedTuple):
    columns: Pair
    score: int
    why: str


@once
def find_ends(sample: Sample) -> Ends:
    if sample.konect:
        return Ends((0, 1), LIKELY, "the top comment is KONECT's")
    if sample.table.suffix == ".sif" and sample.width > 2 and not sample.header:
        return Ends((0, 2), LIKELY, "the file's name ends in .sif")
    if len(sample.titled_ends) == 1:
        return Ends(sample.titled_ends[0], LIKELY, f"of the titles {sample.names(sample.titled_ends[0])}")
    used = sample.content
    if len(used) < 2:
        raise InputError("The table has only one column with anything in it; a tie needs two people.")
    doubt = _doubt(sample, used[:_COMPARED_COLUMNS])
    compared = _compared(sample)
    if not doubt and len(used) == 2:
        return Ends((used[0], used[1]), PLAUSIBLE, "there are two columns")
    if not doubt and not sample.titled_ends and (ends := _among_several(sample, compared)):
        return ends
    suggestion = sample.titled_ends[0] if sample.titled_ends else _best_pair(sample, compared) or compared
    size = f"{count(len(used), 'column')}{' and only one row' * (len(sample.rows) == 1)}"
    return Ends((suggestion[0], suggestion[1]), DOUBTFUL, doubt or f"The table has {size}.")


def subject(sample: Sample, ends: Pair) -> int | None:
    """In a table with a row for each person, such as a staff list with managers: the column of those people."""
    titles = [sample[column].title for column in ends]
    if not sample.header or headers.node_pairs(titles) or headers.twin_pairs(titles) or not sample.overlap(*ends):
        return None
    by_role = sorted(ends, key=lambda column: headers.kind_of(sample[column].title) == "role")
    if headers.refers_to_someone(sample[by_role[1]].title) and sample.own_rows(by_role[0]) > 0.97:
        return by_role[0]
    return next((column for column in by_role if sample[column].distinct > 0.97), None)


def _compared(sample: Sample) -> list[int]:
    """Where there are too many, those with a few codes are the first to go."""
    return sorted(sorted(may_be_nodes(sample), key=lambda column: _are_codes(sample, column))[:_COMPARED_COLUMNS])


def _are_codes(sample: Sample, column: int) -> bool:
    cells = sample[column]
    return bool(cells.title) and may_hold(cells) == FEW_CODES and not headers.vouches_for_nodes(cells.title)


def is_node_table(sample: Sample) -> bool:
    """An id and a name, and no sign of ties."""
    key, name = headers.id_and_name(sample.header or ())
    if key is None or name is None or sample.titled_ends or titled_kinds(sample):
        return False
    pair = _best_pair(sample, sample.content[:_COMPARED_COLUMNS])
    # Years of birth and of death meet by chance.
    return not pair or (sample[pair[0]].is_numeric and headers.tells_who(sample[pair[0]].title))


def _doubt(sample: Sample, columns: Sequence[int]) -> str:
    header, body = sample.header, sample.body
    if is_node_table(sample):
        return NODE_TABLE
    if header is None and is_ragged(body):
        common = usual(row.extent for row in body if row.extent > 1)
        odd = next(row for row in body if 1 < row.extent != common)
        return f"The rows differ in length, as line {odd.line} does; a name may need quotation marks."
    if header and len(columns) == 2:
        # A weight among the two, or a node column left empty.
        for column, title in enumerate(header):
            if headers.is_weight(title) if column in columns else column < columns[1] and not headers.is_detail(title):
                return f"The column {quoted(title)} does not seem to hold people."
    return ""


def is_ragged(body: Sequence[Row]) -> bool:
    """Rows of several lengths are adjacency lists or split names, unless only a weight is optional."""
    if len({len(row.cells) for row in body if len(row.cells) > 1}) < 2:
        return False
    if len({row.extent for row in body if row.extent > 1}) < 2:
        return False
    numbered = all(is_number(row.cell(0)) for row in body)
    extras = [cell for row in body for cell in row.cells[2:] if cell]
    return not all(map(is_number, extras)) or (numbered and all(map(str.isdigit, extras)))


def _among_several(sample: Sample, columns: Sequence[int]) -> Ends | None:
    twins = _twins(sample)
    # U1 and U2 may be anything, and yield to a title that speaks of people.
    is_bare = twins and not headers.vouches_for_nodes(sample[twins[0]].title)
    if pair := (None if is_bare else twins) or _reference(sample, may_be_nodes(sample)):
        return Ends(pair, LIKELY, f"of the titles {sample.names(pair)}")
    left, titled, kinds = _left_by_details(sample), twins or _opposed(sample), titled_kinds(sample)
    pair = titled or (left if left and sample.overlap(*left) else _sharing(sample, columns))
    if kinds and pair and _may_meet_by_chance(sample, pair):
        return Ends(kinds, PLAUSIBLE, f"of the titles {sample.names(kinds)}")
    if titled and is_bare and _has_rival(sample, titled, columns):
        return None
    if titled:
        return Ends(titled, LIKELY, f"of the titles {sample.names(titled)}")
    if pair:
        return Ends(pair, LIKELY, f"{sample.names(pair)} hold the same names")
    # "Id" may number the rows, or be one end of each edge.
    if left and headers.id_and_name(sample.header or ())[0] is not None and _best_pair(sample, columns):
        return None
    if pair := left or kinds or _leading(sample, columns):
        return Ends(pair, PLAUSIBLE, "no other columns look like people")
    return None


def _may_meet_by_chance(sample: Sample, pair: Pair) -> bool:
    """As two columns of small counts do, or of a few codes."""
    is_titled = any(headers.vouches_for_nodes(sample[end].title) for end in pair)
    return not is_titled and all(sample[end].is_numeric or _are_codes(sample, end) for end in pair)


def _has_rival(sample: Sample, pair: Pair, columns: Sequence[int]) -> bool:
    """Two other columns that share many names, though never in one row."""
    others = combinations([column for column in columns if column not in pair], 2)
    return any(sample.overlap(*o) > 0.5 and _size(sample, o) > _FEW_NAMES and not sample.loops(*o) for o in others)


def _size(sample: Sample, pair: Pair) -> int:
    return len(sample[pair[0]].keys | sample[pair[1]].keys)


def _twins(sample: Sample) -> Pair | None:
    """Of `id1 id2` and `class1 class2`, the pair that tells more nodes apart; names before numbers."""
    twins = [
        pair
        for pair in headers.twin_pairs(sample.titles)
        if headers.may_be_twin_ends(sample[pair[0]].title)
        and all(sample[end].values and (sample[end].is_whole or not sample[end].is_numeric) for end in pair)
    ]
    return _most_telling(sample, twins)


def _opposed(sample: Sample) -> Pair | None:
    """Such as home_team and away_team, if they share their names."""
    likely = set(may_be_nodes(sample))
    pairs = [pair for pair in headers.opposed_pairs(sample.titles) if likely.issuperset(pair)]
    return _most_telling(sample, [pair for pair in pairs if sample.overlap(*pair) >= 0.3])


def _most_telling(sample: Sample, pairs: Sequence[Pair]) -> Pair | None:
    def rank(pair: Pair) -> tuple[bool, int, bool]:
        first = sample[pair[0]]
        return is_more_than_numbers(first), _size(sample, pair), not first.is_numeric

    return max(pairs, key=rank, default=None)


def _reference(sample: Sample, columns: Sequence[int]) -> Pair | None:
    """A column such as ReportsTo, and the one that lists the people whom it refers to."""
    roles = [column for column in columns if headers.refers_to_someone(sample[column].title) and sample[column].keys]
    found = [
        (people, role)
        for role in roles
        for people in columns
        if people not in roles
        and sample.own_rows(people) >= 0.9
        and (headers.is_id(sample[people].title) or not headers.is_detail(sample[people].title))
        and 2 * len(sample[role].keys & sample[people].keys) >= len(sample[role].keys)
    ]
    # Manager and ManagerId say the same; two roles are for the reading of nominations.
    if len({headers.kind_name(sample[role].title) for _, role in found}) != 1:
        return None

    def rank(pair: Pair) -> tuple[int, ...]:
        people, role = (sample[column] for column in pair)
        return is_more_than_numbers(people), len(people.keys & role.keys), -pair[0]

    return max(found, key=rank)


def _left_by_details(sample: Sample) -> Pair | None:
    if sample.header is None:
        return None
    others = [column for column in sample.content if not headers.is_detail(sample[column].title)]
    if len(others) == 2 and sum(not sample[column].title for column in sample.content) < 2:
        return others[0], others[1]
    twins = headers.twin_pairs(sample.header)
    texts = [column for column in others[:_COMPARED_COLUMNS] if not sample[column].is_numeric]
    # Goals1 and Goals2 do not count beside two columns of teams.
    is_outdone = any(sample.overlap(*pair) for pair in combinations(texts, 2) if pair not in twins)
    return twins[0] if len(twins) == 1 and not is_outdone else None


def titled_kinds(sample: Sample) -> Pair | None:
    """One column of people and one of events, in which people recur as they would not in a list of staff."""
    columns = _compared(sample)
    people, things = ([c for c in columns if headers.kind_of(sample[c].title) == kind] for kind in ("person", "thing"))
    people = [column for column in people if may_hold(sample[column]) != FEW_CODES] or people
    things = [column for column in things if not are_lists(sample[column].values)]
    if len(people) == len(things) == 1 and sample[people[0]].distinct < 1:
        return min(*people, *things), max(*people, *things)
    return None


def _sharing(sample: Sample, columns: Sequence[int]) -> Pair | None:
    """The two columns that share far more names than any others."""

    def share(a: int, b: int) -> bool:
        first, second = sample[a], sample[b]
        if first.is_numeric or second.is_numeric:
            is_measure = any(column.title and headers.is_detail(column.title) for column in (first, second))
            return first.is_whole and second.is_whole and not is_measure and sample.overlap(a, b) >= 0.3
        return sample.overlap(a, b) > 0 and 3 * len(first.keys & second.keys) >= min(len(first.keys), len(second.keys))

    pairs = [pair for pair in combinations(columns, 2) if share(*pair) and sample.differ(*pair)]
    pairs = [pair for pair in pairs if sample.header and _are_people(sample, pair)] or pairs
    pairs.sort(key=lambda pair: -_size(sample, pair))
    if not pairs or (len(pairs) > 1 and _size(sample, pairs[0]) < 2 * _size(sample, pairs[1])):
        return None
    best, lead = pairs[0], sample[columns[0]]
    if sample[best[0]].is_numeric and best != (columns[0], columns[1]):
        # Small numbers meet by chance, so only a column of times may come before them.
        is_time = headers.is_time(lead.title) or (lead.never_falls and len(lead.keys - sample[best[0]].keys) > 1)
        return best if is_time and best[0] != columns[0] and sample.overlap(columns[0], best[0]) < 0.2 else None
    return best


def _are_people(sample: Sample, pair: Pair) -> bool:
    """Unlike counts, codes and keywords: many single names, and never the same in one row."""
    first = sample[pair[0]]
    are_names = not first.is_numeric and not are_lists(first.values)
    return are_names and _size(sample, pair) > _FEW_NAMES and not sample.loops(*pair)


def _best_pair(sample: Sample, columns: Sequence[int]) -> Pair | None:
    """Where several would do: names before numbers, and then those that tie nobody to themselves."""
    overlaps = {pair: sample.overlap(*pair) for pair in combinations(columns, 2)}
    overlaps = {pair: overlap for pair, overlap in overlaps.items() if overlap and sample.differ(*pair)}
    good = [pair for pair, overlap in overlaps.items() if 2 * overlap >= max(overlaps.values())]

    def rank(pair: Pair) -> tuple[bool, bool, float]:
        are_names = not sample[pair[0]].is_numeric and not _are_codes(sample, pair[0])
        return are_names, not sample.loops(*pair), overlaps[pair]

    return max(good, key=rank, default=None)


def _leading(sample: Sample, columns: Sequence[int]) -> Pair | None:
    """The first two columns, unless others have a claim."""
    first = (columns[0], columns[1])
    texts = [column for column in columns if not sample[column].is_numeric]
    shared = [pair for pair in combinations(texts, 2) if sample.overlap(*pair)]
    if shared == [first] or (texts == list(first) and len(columns) <= 4):
        return first
    if len(shared) == 1 and len(texts) == 2 == len(columns) - 1:
        return shared[0]
    if shared or not sample[first[0]].is_whole or not sample[first[1]].is_numeric:
        return None
    overlap = sample.overlap(*first)
    # Under titles a count may stand anywhere, and its small numbers pass for ids.
    if sample.header and any(2 * sample.overlap(*pair) > overlap for pair in combinations(columns, 2) if pair != first):
        return None
    rival = max((sample.overlap(a, b) for a, b in combinations(columns[1:], 2) if sample[b].is_whole), default=0)
    if not rival:
        return first if overlap or len(columns) == 3 else None
    if len(sample.body) > 3 and counts_rows(sample.body, first[0]):
        # An index, unless each node has one edge onward, as on a path.
        return first if overlap >= 0.6 >= rival else None
    tops = [max((value for value in sample[end].keys if isinstance(value, int)), default=0) for end in first]
    # Unlike times before the nodes.
    same_range = tops[0] <= 2 * tops[1] and len(sample.body) < _FEW_ROWS and (overlap or not sample.header)
    return first if same_range or 2 * overlap >= rival else None
