"""A roster: everyone is asked about everyone, so the people are in the columns' titles."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from netbuild.sources.files import headers
from netbuild.sources.files.tables.evidence.contents import holds, may_be_nodes
from netbuild.sources.files.tables.evidence.grids import (
    LEAST_PEOPLE,
    Template,
    marked_template,
    name_key,
    templates_around,
)
from netbuild.sources.files.tables.evidence.listing import WHOLE, is_full_name
from netbuild.sources.files.tables.evidence.naming import among_owners, owner_of
from netbuild.sources.files.tables.evidence.sample import Sample
from netbuild.sources.files.tables.evidence.scales import MOST_ANSWERS
from netbuild.sources.files.tables.fit import Fit
from netbuild.sources.files.tables.guesses.matrices import SCORE as MATRIX
from netbuild.sources.files.tables.roles import Columns, Roles
from netbuild.sources.files.values import TOTALS, entry_value

_LEAST_NUMBERED = 5
_ABOUT_PEOPLE = re.compile(
    r"\b(?:whom?|person|people|colleagues?|classmates?|friends?|we[mnr]|qui|quién|wie|chi)\b", re.I
)


def fits(sample: Sample) -> Iterator[Fit]:
    if not sample.header or len(sample.header) <= LEAST_PEOPLE or sample.titled_ends:
        return
    found = [(person, *_grids(sample, person)) for person in _respondents(sample)]
    person, columns, templates = max(found, key=lambda one: sum(one[2].values()), default=((), [], Counter()))
    if not columns:
        person, columns = _unmatched(sample)
    if not columns:
        return
    # The same people may be asked for by name in further columns.
    named = among_owners(sample) if len(sample.content) - len(columns) > 1 else None
    names = tuple(c for c in named.names if c not in columns) if named and named.person == person else ()
    roles = Roles(person, names, roster=tuple(columns), listing=named.listing if named and names else WHOLE)
    is_matrix = person == (0,) and len(templates) == 1 and len(next(iter(templates)).question) < 2
    entries = [entry_value(cell) for column in columns[:20] for cell in sample[column].cells[:20]]
    is_matrix &= 10 * entries.count(None) <= len(entries)
    yield Fit("nominations", MATRIX + (-2 if is_matrix else 2), "the titles name people", roles)


def _respondents(sample: Sample) -> list[Columns]:
    """The columns that may say whose row it is."""
    if given := sample.given.get("person"):
        return [given]
    singles = [(c,) for c in may_be_nodes(sample) if sample.own_rows(c) > 0.5 and len(sample[c].keys) > 1]
    return [*singles, *sample.name_parts]


def _grids(sample: Sample, person: Columns) -> tuple[list[int], Counter[Template]]:
    people = sample.joined(person).cells
    keys = list(map(name_key, people))
    are_numbers = sample[person[0]].is_numeric
    least = max(0.8 * len(set(keys)), _LEAST_NUMBERED) if are_numbers else min(len(set(keys)), LEAST_PEOPLE)
    columns: set[int] = set()
    templates: Counter[Template] = Counter()
    for template, size in templates_around(sample, people).most_common():
        if size < least:
            break
        names = {c: name for c, title in enumerate(sample.header or ()) if (name := template.name_in(title))}
        names = {c: name for c, name in names.items() if c not in person and c not in columns and c not in sample.aside}
        grid = _answered(sample, template, names, set(keys))
        if len(grid) >= LEAST_PEOPLE and (not are_numbers or _spares_the_self(sample, grid, names, keys)):
            columns.update(grid)
            templates[template] = size
    return sorted(columns), templates


def _answered(sample: Sample, template: Template, names: dict[int, str], keys: set[tuple[str, ...]]) -> list[int]:
    """The respondents' own columns, and those of the people who did not answer."""
    known = [column for column, name in names.items() if name_key(name) in keys]
    answers = {cell for column in known[:50] for cell in sample[column].values if cell != names[column]}
    if not known or (len(answers) > MOST_ANSWERS and None in map(entry_value, answers)):
        return []
    if len(template.question) > 1:
        return [column for column in names if len(sample[column].keys) <= MOST_ANSWERS or sample[column].is_numeric]

    def is_alike(column: int) -> bool:
        name, own = names.get(column, ""), set(sample[column].values)
        is_name = name and not headers.is_title(name) and name.casefold() not in TOTALS
        is_name = is_name and is_full_name(name) == is_full_name(names[known[0]])
        return bool(is_name) and (not own or not own.isdisjoint({*answers, name}))

    first, last = known[0], known[-1]
    while is_alike(first - 1):
        first -= 1
    while is_alike(last + 1):
        last += 1
    return [column for column in range(first, last + 1) if column in known or is_alike(column)]


def _spares_the_self(
    sample: Sample, grid: Sequence[int], names: dict[int, str], keys: Sequence[tuple[str, ...]]
) -> bool:
    """Unlike the items of a questionnaire, Q1_7 then has the same from respondent 7 as Q1_8 from respondent 8."""
    column_of = {name_key(names[column]): column for column in grid}
    own = {row.cell(column_of[key]) for row, key in zip(sample.body, keys, strict=True) if key in column_of}
    return len(own - {""}) <= 1 < len({cell for column in grid for cell in sample[column].cells})


def _unmatched(sample: Sample) -> tuple[Columns, list[int]]:
    """A question about people, though no column says which of them answered."""
    templates = {c: template for c, title in enumerate(sample.header or ()) if (template := marked_template(title))}
    sizes = Counter(templates.values())
    columns = [
        column
        for column, template in templates.items()
        if sizes[template] >= LEAST_PEOPLE
        and _ABOUT_PEOPLE.search(template.question)
        and is_full_name(template.name_in(sample[column].title))
        and len(sample[column].keys) <= MOST_ANSWERS
    ]
    others = [column for column in sample.content if column not in columns]
    if len(columns) < LEAST_PEOPLE or not others:
        return (), []
    owner = owner_of(sample, [*columns, *(column for column in others if holds(sample[column]))], "person")
    return (others[0] if owner is None else owner,), columns
