"""What a column holds when it holds no nodes: dates, years, measurements, answers, codes."""

import re
from collections.abc import Callable, Sequence

from netbuild.sources.files import headers
from netbuild.sources.files.labels import is_number
from netbuild.sources.files.tables.evidence.sample import Column, Sample, once
from netbuild.sources.files.tables.evidence.scales import MOST_ANSWERS, step_of
from netbuild.sources.files.values import entry_value, is_date

FEW_CODES = "a few codes"
_JUDGED = 200
_YEARS = range(1900, 2036)
_CLOCK = range(900_000_000, 2_000_000_000)  # seconds since 1970
_MOST_CODES = 5
_LIST_SIGNS = re.compile(r"[;|\n]|, | and ")


def _mostly(values: Sequence[str], holds: Callable[[str], object]) -> bool:
    return 5 * sum(bool(holds(value)) for value in values) >= 4 * len(values)


def holds(column: Column) -> str:
    """In words that follow "look like"; empty if the cells may well be nodes, whatever the title says."""
    values = list(dict.fromkeys(column.values))[:_JUDGED]
    if not values:
        return ""
    if _mostly(values, is_date):
        return "dates or times"
    if column.is_numeric:
        return ""
    is_few = len(values) <= MOST_ANSWERS and 2 * len(values) <= len(column.values)
    if is_few and all(entry_value(value) in (0, 1) for value in values) and max(map(len, values)) > 1:
        return "yes and no"
    return (
        "answers on a scale"
        if is_few and 1 < len(set(map(step_of, values))) == len(values) and None not in map(step_of, values)
        else ""
    )


def may_hold(column: Column) -> str:
    """As `holds`, for a column whose title does not vouch for it."""
    values = list(dict.fromkeys(column.values))[:_JUDGED]
    if not values:
        return ""
    is_time = headers.is_time(column.title)
    if column.is_whole:
        numbers = [key for key in column.keys if isinstance(key, int)]
        if all(value in _YEARS for value in numbers):
            return "years"
        if is_time or (all(value in _CLOCK or value // 1000 in _CLOCK for value in numbers) and column.never_falls):
            return "dates or times"
        if headers.is_quantity(column.title) or (min(numbers) < -1 and max(numbers) > 0):
            return "counts or scores"
    elif column.is_numeric:
        return "measurements" if len({len(value) for value in values}) > 1 or len(values[0]) < 8 else ""
    elif _mostly(values, lambda value: value.count(" ") > 5):
        return "sentences"
    if len(column.keys) <= _MOST_CODES and len(column.values) >= 6 * max(len(column.keys), 2):
        return FEW_CODES
    return ""


@once
def may_be_nodes(sample: Sample) -> list[int]:
    """The columns that are left to choose among when dates, counts, answers and prose are set aside."""

    def may_be(column: Column) -> bool:
        is_vouched_for = headers.vouches_for_nodes(column.title)
        return not holds(column) and (is_vouched_for or may_hold(column) in ("", FEW_CODES))

    found = [c for c in sample.content if may_be(sample[c])] if sample.header and len(sample.content) > 2 else []
    return found if len(found) > 1 else sample.content


def is_more_than_numbers(column: Column) -> bool:
    """Counts meet the ids of another column by chance, so they yield to names, and to numbers titled as people."""
    return not column.is_numeric or headers.vouches_for_nodes(column.title)


def are_lists(names: Sequence[str]) -> bool:
    """An address or a gene's id has the same signs throughout, whereas lists differ in length."""
    sizes = [len(_LIST_SIGNS.findall(name)) for name in names[:_JUDGED] if not is_number(name)]
    listed = sum(size > 2 or bool(re.search("[;|]", name)) for size, name in zip(sizes, names, strict=False))
    return len(set(sizes)) > 1 and listed > 1 and 5 * listed > len(sizes)
