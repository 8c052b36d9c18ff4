"""Once it is known where the nodes are: what the other columns say of the ties, and of the people."""

from collections import Counter, defaultdict
from dataclasses import replace
from typing import NamedTuple

from netbuild.errors import InputError
from netbuild.graph.signs import SIGN_FIELDS, is_negative, is_rejecting
from netbuild.sources.files import headers
from netbuild.sources.files.options import SINGLE_ROLES
from netbuild.sources.files.tables.cells import owner_name
from netbuild.sources.files.tables.evidence.ends import subject
from netbuild.sources.files.tables.evidence.grids import asked_about, name_key
from netbuild.sources.files.tables.evidence.groups import restart
from netbuild.sources.files.tables.evidence.rejections import asks_for_rejections
from netbuild.sources.files.tables.evidence.sample import Column, Sample
from netbuild.sources.files.tables.evidence.scales import MOST_ANSWERS, Worth, step_of, worth_of
from netbuild.sources.files.tables.roles import Columns, Roles
from netbuild.sources.files.values import entry_value, number

_SIGN_WORDS = SIGN_FIELDS | {"vorzeichen", "signe", "signo", "segno", "sinal", "teken"}
_SIGNS = frozenset({"+", "-", "−", "positive", "negative", "pos", "neg", "neutral", "0", "+1", "-1", "1", ""})
_OPINIONS = frozenset({"rating", "score", "sentiment", "vote", "vot", "trust", "affect", "liking", "opinion"})
_FEW = 3  # untitled columns beside a pair; among more, nothing says which is a weight
_LONGEST_ATTRIBUTE = 300  # on average; longer ones are abstracts and messages


class _Value(NamedTuple):
    column: int
    zero_denies: bool
    blank_denies: bool
    has_zeros: bool


def completed(sample: Sample, roles: Roles) -> list[Roles]:
    """Several, if columns disagree on who is tied."""
    roles = roles.having({role: sample.given[role] for role in (*SINGLE_ROLES, "group") if role in sample.given})
    if "rejects" not in sample.given and "names" not in sample.given:
        rejects = tuple(column for column in roles.names if asks_for_rejections(sample[column].title))
        roles = replace(roles, names=tuple(c for c in roles.names if c not in rejects), rejects=roles.rejects + rejects)
    if "group" not in sample.given and (found := restart(sample, roles)) and found.sureness == "sure":
        roles = replace(roles, group=found.columns)
    if roles.roster:
        roles = replace(roles, scales=_roster_scales(sample, roles))
    if rows_are_ties(sample, roles):
        if "sign" not in sample.given:
            roles = replace(roles, sign=_sign(sample, roles))
        if "relation" not in sample.given and not roles.relation and len(roles.members) == 1:
            roles = replace(roles, relation=_relation(sample, roles))
    weighted = [_with_weight(sample, roles, value) for value in _best_values(sample, roles)] or [roles]
    return [replace(one, attributes=sample.given.get("attributes", _attributes(sample, one))) for one in weighted]


def rows_are_ties(sample: Sample, roles: Roles) -> bool:
    """Otherwise each row is about its owner, and so are its other cells."""
    if roles.pair:
        return True
    if roles.by_event or roles.roster or roles.spills:
        return False
    is_sender = (headers.mail_part(sample[roles.person[0]].title) or ("",))[0] == "from"
    return is_sender or bool(sample.titled_ends) or max(map(sample.own_rows, roles.person)) <= 0.5


def _is_about_people(sample: Sample, roles: Roles) -> bool:
    return roles.pair is not None and subject(sample, roles.pair) is not None


def free_columns(sample: Sample, roles: Roles) -> list[int]:
    """Those that have no role."""
    taken = roles.of_column
    return [c for c in sample.content if c not in taken and not (roles.spills and c > roles.members[-1])]


def _sign(sample: Sample, roles: Roles) -> Columns:
    free = free_columns(sample, roles)
    for column in free:
        cells, title = set(map(str.casefold, sample[column].cells)), sample[column].title
        is_titled = not _SIGN_WORDS.isdisjoint(headers.words_of(title)[-1:])
        is_signed = cells <= _SIGNS and any(map(is_negative, cells))
        if is_titled and (is_signed or cells <= {"1", "+1", "+"} or any(map(is_rejecting, cells))):
            return (column,)
        # A dash alone stands for a missing value, and a lone column of 1 and -1 is a weight.
        if is_signed and cells & {"+", "positive", "pos"} and not headers.is_relation(title):
            return (column,)
        if len(free) > 1 and is_signed and {"1", "-1"} <= cells <= {"1", "-1", "0"} and not headers.is_weight(title):
            return (column,)
        if asks_for_rejections(title) and all(entry_value(cell) is not None for cell in cells) and len(free) > 1:
            return (column,)
    return ()


def _relation(sample: Sample, roles: Roles) -> Columns:
    words = [c for c in free_columns(sample, roles) if not sample[c].is_numeric and len(sample[c].keys) <= 50]
    if not sample.header:
        return (words[0],) if len(words) == 1 and all(value[0].isalpha() for value in sample[words[0]].values) else ()
    titled = (column for column in free_columns(sample, roles) if headers.is_relation(sample[column].title))
    named = [column for column in titled if not all(map(headers.is_direction, sample[column].values))]
    is_about_people = _is_about_people(sample, roles)
    rejecting = [
        c for c in words if len(sample[c].keys) <= MOST_ANSWERS and not is_about_people and _rejects(sample[c])
    ]
    return tuple(rejecting or named)[:1]


def _rejects(column: Column) -> bool:
    values = set(column.values)
    is_repeated = 2 * len(values) <= len(column.values)
    return any(map(is_rejecting, values)) or (is_repeated and any(map(asks_for_rejections, values)))


def _best_values(sample: Sample, roles: Roles) -> list[_Value]:
    """The column that gives the weights; several if they disagree on who is tied."""
    for column in roles.weight:
        if not (value := _value(sample, roles, column)):
            if len(sample[column].keys) > MOST_ANSWERS or not sample[column].keys:
                raise InputError(f"The column {sample.name(column)} holds no weights: no numbers, and no few answers.")
            value = _Value(column, True, False, True)
        return [value._replace(zero_denies=True)]
    if "weight" in sample.given or not rows_are_ties(sample, roles):
        return []
    others = [column for column in free_columns(sample, roles) if not _is_time_or_id(sample, column)]
    values = [value for column in others if (value := _value(sample, roles, column))]
    weights = [value for value in values if headers.is_weight(sample[value.column].title)][:1]
    if not roles.pair:
        return weights
    if deciding := [value for value in values if value.zero_denies and value.has_zeros]:
        return list(dict.fromkeys(weights + deciding))
    numbers = [value for value in values if sample[value.column].is_numeric]
    opinions = [value for value in numbers if _is_signed_opinion(sample[value.column])]
    if titled := weights or opinions or [value for value in values if headers.is_tie_value(sample[value.column].title)]:
        return titled[:1]
    if not sample.header:
        return numbers[:1] if len(others) <= _FEW else []
    return numbers if len(numbers) == 1 and not _is_about_people(sample, roles) else []


def _is_signed_opinion(column: Column) -> bool:
    return not _OPINIONS.isdisjoint(headers.words_of(column.title)) and any(value[0] == "-" for value in column.values)


def _is_time_or_id(sample: Sample, column: int) -> bool:
    cells = sample[column]
    if headers.is_tie_value(cells.title):
        return False
    is_index = column == 0 and headers.is_index(cells.title)
    if is_index or any(test(cells.title) for test in (headers.is_time, headers.is_id, headers.is_group)):
        return True
    is_clock = cells.is_whole and all(len(value) >= 9 for value in cells.values)
    return is_clock or (cells.never_falls and "0" in cells.values and not cells.keys <= {0, 1})


def _value(sample: Sample, roles: Roles, column: int) -> _Value | None:
    cells = sample[column]
    entries = [entry_value(cell) for cell in cells.values]
    if not entries:
        return None
    if 5 * entries.count(None) > len(entries):
        steps = list(map(step_of, set(cells.values))) if len(cells.keys) <= MOST_ANSWERS else [None]
        is_about_people = _is_about_people(sample, roles)
        is_scale = None not in steps and len(set(steps)) == len(steps) > 1 and not is_about_people
        return _Value(column, True, False, 0 in steps) if is_scale and (0 in steps or len(steps) > 2) else None
    is_titled = headers.is_tie_value(cells.title)
    every_pair = roles.pair is not None and _lists_every_pair(sample, roles)
    yes_or_no = set(entries) <= {0, 1} and not (set(entries) == {1} and headers.is_weight(cells.title))
    zeros = entries.count(0) + (len(cells.cells) - len(entries)) * (yes_or_no or every_pair)
    # A stray 0 among many numbers is a time or a rating, whatever the pairs are.
    by_listing = every_pair and not sample.konect and not 0 < 20 * zeros < len(entries)
    return _Value(column, is_titled or by_listing, by_listing or (is_titled and yes_or_no), zeros > 0)


def _lists_every_pair(sample: Sample, roles: Roles) -> bool:
    """Then the rows alone say nothing, and some value has to."""
    groups = (
        zip(*(sample[column].cells for column in roles.group), strict=True) if roles.group else ((),) * len(sample.body)
    )
    rows = list(zip(groups, *(sample[end].cells for end in roles.nodes), strict=True))
    listed = {(source, target) for group, source, target in rows if group == rows[0][0]}
    sources, targets = ({pair[end] for pair in listed} for end in (0, 1))
    first, size = len(sources), len(sources | targets)
    if first < 2 or len(listed) < 4:
        return False
    if sources.isdisjoint(targets):
        return len(targets) > 1 and len(listed) >= 0.85 * first * len(targets)
    if sample.table.is_longer_than_sample:
        first -= 1  # the last one's rows are cut off
    unordered = {frozenset(pair) for pair in listed if pair[0] != pair[1]}
    return len(unordered) >= 0.85 * (first * (size - first) + first * (first - 1) / 2)


def _with_weight(sample: Sample, roles: Roles, value: _Value) -> Roles:
    column, scales = value.column, dict(roles.scales)
    is_worded = 5 * sum(entry_value(cell) is None for cell in sample[column].values) > len(sample[column].values)
    if is_worded or (sample.options.scale and not roles.roster):
        answers = Counter(row.cell(column) for row in sample.table.rows_from(sample.body[0]))
        # A pair that has no row is the lowest answer.
        answers[""] += 0 if roles.pair and _lists_every_pair(sample, roles) else answers.total()
        scales[column] = worth_of(answers, sample.options.scale)
    return replace(
        roles, weight=(column,), zero_denies=value.zero_denies, blank_denies=value.blank_denies, scales=scales
    )


def _roster_scales(sample: Sample, roles: Roles) -> dict[int, Worth]:
    """One for each question. A ticked box may hold the name that is in its title."""
    asked = asked_about(sample, roles.roster, roles.person)
    grids = defaultdict(list)
    for column, (question, name) in asked.items():
        grids[question].append((column, name, name_key(name)))
    answers: dict[str, Counter[str]] = {question: Counter() for question in grids}
    for row in sample.table.rows_from(sample.body[0]):
        own = name_key(owner_name(sample, roles, row))
        for question, grid in grids.items():
            cells = [cell for column, name, key in grid if key != own and (cell := row.cell(column)) != name]
            if own and any(cells) and row.cells != sample.header:
                answers[question].update(cells)
    scales = {}
    for question, grid in grids.items():
        if sum(number(answer) is None for answer in answers[question]) > 4 * MOST_ANSWERS:
            raise InputError(
                f"{sample.names([column for column, _, _ in grid])} hold free text, not a roster's answers."
            )
        worth = worth_of(answers[question], sample.options.scale)
        for column, name, _ in grid:
            scales[column] = worth._replace(ticked=name)
    return scales


def _attributes(sample: Sample, roles: Roles) -> Columns:
    """The columns that describe a node, not a tie."""
    free = [
        c
        for c in free_columns(sample, roles)
        if sum(map(len, sample[c].values)) <= _LONGEST_ATTRIBUTE * len(sample[c].values)
    ]
    if not (ends := roles.pair):
        return () if rows_are_ties(sample, roles) else tuple(free)
    if (person := subject(sample, ends)) is not None:
        other = headers.kind_name(sample[sum(ends) - person].title)
        return tuple(column for column in free if headers.kind_name(sample[column].title) != other)
    return tuple(sorted(column for column, _, _ in sample.sided(ends, free)))
