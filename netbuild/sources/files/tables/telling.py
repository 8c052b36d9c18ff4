"""A reading as the user sees it: the first rows with their roles, a sentence, notes, and the options for it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from netbuild.graph.signs import is_negative
from netbuild.sources.files import headers
from netbuild.sources.files.labels import is_number, quoted, short
from netbuild.sources.files.options import Preview, Scale, Way
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.tables import matrix
from netbuild.sources.files.tables.cells import member_cell, owner_name, shown
from netbuild.sources.files.tables.evidence.frame import frame_of
from netbuild.sources.files.tables.evidence.grids import LEAST_PEOPLE, asked_about, marked_template
from netbuild.sources.files.tables.evidence.nobody import is_among_codes
from netbuild.sources.files.tables.evidence.rejections import asks_for_rejections
from netbuild.sources.files.tables.evidence.sample import Sample
from netbuild.sources.files.tables.fit import LIKELY, PLAUSIBLE, Fit
from netbuild.sources.files.tables.guesses.chosen import settled
from netbuild.sources.files.tables.guesses.details import free_columns
from netbuild.sources.files.tables.roles import TWO_KINDS, Roles
from netbuild.sources.files.tables.ties import names_in
from netbuild.sources.files.unpacking.table import Row
from netbuild.sources.files.values import MARKERS, PLACEHOLDERS, entry_value
from netbuild.wording import Caution, count, listing

_PREVIEW_ROWS = 8


def preview(sample: Sample, fit: Fit) -> Preview:
    roles, names, rows, header = fit.roles, sample.column_names, sample.body, sample.header
    if fit.is_matrix:
        frame = frame_of(sample, fit.shape == "two-kinds")
        header, rows = frame.header, frame.body
        names = [
            Row(0, header or []).cell(c) or f"Column {c + 1}"
            for c in range(max(len(names), *(c + 1 for c in roles.roster)))
        ]
    of_column = {column: role for role, columns in sample.given.items() for column in columns} | roles.of_column
    if roles.spills:
        of_column |= dict.fromkeys(range(roles.members[-1], len(names)), "names")
    kinds = tuple(of_column.get(column, "ignore") for column in range(len(names)))
    questions = {c: found.question for c, name in enumerate(names) if (found := marked_template(name))}
    if fit.is_matrix:
        questions = dict.fromkeys(roles.roster, "")
    elif roles.person:
        questions |= {c: question for c, (question, _) in asked_about(sample, roles.roster, roles.person).items()}
    runs = (
        list(run)
        for (question, _), run in groupby(range(len(names)), lambda c: (questions.get(c), kinds[c]))
        if question is not None
    )
    return Preview(
        tuple(names),
        tuple(tuple(map(row.cell, range(len(names)))) for row in rows[:_PREVIEW_ROWS]),
        header is not None,
        kinds,
        tuple((run[0] + 1, run[-1] + 1) for run in runs if len(run) >= LEAST_PEOPLE),
        _scale(roles),
    )


def _scale(roles: Roles, only_unclear: bool = False) -> Scale:
    scales = sorted(roles.scales.values(), key=lambda scale: scale.is_clear)
    weights: dict[str, float] = {}
    for scale in (scale for scale in scales if not (only_unclear and scale.is_clear)):
        weights |= {answer: weight for answer, weight in scale.weights.items() if answer not in weights}
    return tuple(weights.items())


def unclear_answers(roles: Roles) -> str:
    return listing([quoted(answer) for answer, _ in _scale(roles, only_unclear=True)])


def ways(sample: Sample, fits: Sequence[Fit]) -> list[Way]:
    """Where several fit the same columns, each says what sets it apart."""
    found = []
    for fit in fits:
        roles, why = fit.roles, fit.why if fit.score >= PLAUSIBLE else ""
        if fit.is_matrix:
            title = "A matrix" if fit.shape == "matrix" else TWO_KINDS
            said = matrix.sentence(sample, fit.shape == "two-kinds")
            found.append(Way(title, said, why, replace(sample.options, shape=fit.shape)))
            continue
        title, options = roles.title, roles.options()
        if roles.spills:
            options = {"shape": "nominations"}
        elif (
            not roles.listing
            and settled(sample, Roles(roles.person, roles.names, roles.rejects, event=roles.event)).listing
        ):
            options["separator"] = ()
        if unclear := _scale(roles, only_unclear=True):
            options["scale"] = tuple((dict(sample.options.scale or ()) | dict(unclear)).items())
        alike = [other.roles for other in fits if other is not fit and other.roles.nodes == roles.nodes]
        if (
            any(other.weight != roles.weight and other.zero_denies for other in [*alike, roles])
            and alike
            and roles.title == alike[0].title
        ):
            title += f" by {sample.names(roles.weight)}" if roles.weight else ", every row"
            options["weight"] = roles.weight[0] + 1 if roles.weight else False
        if any(other.group != roles.group and other.title == roles.title for other in alike):
            title += f" within each {sample.names(roles.group)}" if roles.group else ", the same people throughout"
            options["group"] = tuple(column + 1 for column in roles.group)
        elif fit is not fits[0] and roles.title == fits[0].roles.title and not alike:
            title += f" in {sample.names(roles.members)}"
        found.append(Way(title, sentence(sample, roles), why, replace(sample.options, **options)))
    return found


def sentence(sample: Sample, roles: Roles) -> str:
    """What the reading makes of the first row of which it can say something."""
    asked = asked_about(sample, roles.roster, roles.person)
    return sample.say(lambda row: _of_pair(sample, roles, row) if roles.pair else _of_list(sample, roles, row, asked))


def _of_pair(sample: Sample, roles: Roles, row: Row) -> str:
    source, target = map(row.cell, roles.nodes)
    names = sample[roles.owner[0]].values
    is_nobody = any(not end or (end in MARKERS and not is_among_codes(end, names)) for end in (source, target))
    if is_nobody or (source == target and not roles.has_kinds):
        return ""
    kind = "".join(f" ({short(row.cell(column))})" for column in roles.relation if row.cell(column))
    verb, reason = "goes with" if roles.has_kinds else "is tied to", ""
    is_rejected = roles.rejects or any(asks_for_rejections(row.cell(column)) for column in roles.relation)
    for column in (*roles.weight, *roles.sign):
        if not (cell := row.cell(column)):
            return ""
        value = roles.scales[column].of(cell) if column in roles.scales else entry_value(cell)
        is_rejected = is_rejected or (is_negative(cell) if column in roles.sign else (value or 0) < 0)
        verb = "is not tied to" if value == 0 and roles.zero_denies and column in roles.weight else verb
        if value is None and column in roles.weight:
            continue
        is_amount = value and is_number(cell) and (headers.is_weight(sample[column].title) or not roles.zero_denies)
        decides = column in roles.sign or is_rejected or not is_amount
        reason = reason or (f", as {sample.name(column)} is " if decides else ", with a weight of ") + short(cell)
    return f"{_owner(sample, roles, row)} {'rejects' if is_rejected else verb} {short(target)}{kind}{reason}"


def _of_list(sample: Sample, roles: Roles, row: Row, asked: dict[int, tuple[str, str]]) -> str:
    named: dict[bool, list[str]] = {False: [], True: []}
    for column in roles.members:
        if column in asked:
            question, name = asked[column]
            if weight := roles.scales[column].of(row.cell(column)) if column in roles.scales else 0:
                named[weight < 0 or asks_for_rejections(question)].append(name)
        else:
            named[column in roles.rejects] += names_in(roles, member_cell(roles, row, column))
    owner = owner_name(sample, roles, row)
    verbs = "goes with" if roles.has_kinds else "names" if sample.header else "is tied to", "rejects"
    clauses = [
        f"{verb} {listing(kept, 5)}"
        for verb, names in zip(verbs, named.values(), strict=True)
        if (
            kept := [
                short(name) for name in dict.fromkeys(names) if name.casefold() not in PLACEHOLDERS and name != owner
            ]
        )
    ]
    return f"{_owner(sample, roles, row)} {', and '.join(clauses)}" if owner and clauses else ""


def _owner(sample: Sample, roles: Roles, row: Row) -> str:
    group = ", ".join(f"{sample.title(column)} {row.cell(column)}" for column in roles.group)
    return short(owner_name(sample, roles, row)) + (f" of {short(group)}" if group else "")


def notes(sample: Sample, fit: Fit, graph: RawGraph) -> Iterator[str]:
    """On the columns that were guessed and dropped, and on a first row that may be a header."""
    roles = fit.roles
    dropped = free_columns(sample, roles)
    also = f"{count(len(dropped), 'other column')} ({sample.names(dropped)})"
    if not (ends := roles.pair):
        yield from [f"Dropped {also}."] if dropped else []
        return
    is_guessed = len(sample.content) > 2 and not (sample.has_chosen_nodes or sample.titled_ends)
    if dropped or is_guessed:
        verb = "Guessed" if is_guessed else "Took"
        yield f"{verb} the people from {sample.names(sorted(ends))}{f'; dropped {also}' if dropped else ''}."
    first, second = (sample[column] for column in ends)
    if (
        fit.shape == "edges"
        and fit.score < LIKELY
        and first.is_numeric != second.is_numeric
        and not sample.overlap(*ends)
    ):
        yield Caution("One column holds names and the other numbers; check that both are people.")
    if sample.header is None and sample.options.header is None and not roles.has_kinds:
        yield from _doubtful_first_row(sample, ends, graph)


def _doubtful_first_row(sample: Sample, columns: tuple[int, int], graph: RawGraph) -> Iterator[str]:
    row, edges = sample.body[0], graph.edges
    ends = [row.cell(column) for column in columns]
    if len(edges) < 2 or not all(ends):
        return
    if all(map(is_number, ends)):
        doubtful = ends[1] == str(len(edges) - 1) and ends[0] in (str(len(graph.places) - 1), str(len(graph.places)))
        other = "gives the numbers of people and ties"
    else:
        first = (edges.sources[0], edges.targets[0])
        doubtful = not (np.isin(edges.sources[1:], first).any() or np.isin(edges.targets[1:], first).any())
        other = "names the columns"
    if doubtful:
        yield f"Took {sample.table.where(row).lower()} ({shown(row)}) as a tie. If it {other}, switch the header on."
