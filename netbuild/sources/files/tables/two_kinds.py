"""Two kinds of node, such as people and events: as pairs, as lists of members, or as a matrix."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from netbuild.sources.files import headers
from netbuild.sources.files.labels import parse_label
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.tables import matrix, nominations, pairs, valued
from netbuild.sources.files.tables.evidence.ends import find_ends
from netbuild.sources.files.tables.evidence.naming import Naming, names_in, owner_of, separators, series
from netbuild.sources.files.tables.evidence.sample import Sample
from netbuild.sources.files.tables.fit import EVIDENT, LIKELY, OFFERED, PLAUSIBLE, Fit
from netbuild.sources.files.tables.links import to_graph

_TITLE = "Two kinds of node"
_OPTIONS: dict[str, object] = {"shape": "two-kinds", "weight": None}
_BONUS = 4  # over pairs of one kind, with or without a value
_VERB = "goes with"


def fits(sample: Sample) -> Iterator[Fit]:
    """Those of the one form that suits the table best."""
    forms = [list(form(sample)) for form in (_as_matrix, _as_lists, _as_pairs)]
    return iter(max(forms, key=lambda found: found[0].score if found else -1))


def _kinds(first: str, second: str, otherwise: tuple[str, str]) -> tuple[str, str]:
    kinds = headers.kind_name(first) or otherwise[0], headers.kind_name(second) or otherwise[1]
    return otherwise if kinds[0] == kinds[1] else kinds


def _as_pairs(sample: Sample) -> Iterator[Fit]:
    ends = find_ends(sample)
    if len(sample.chosen) > 2 or (ends.score < PLAUSIBLE and sample.options.shape != "two-kinds"):
        return
    first, second = (sample[column] for column in ends.columns)
    why, is_certain = _why_pairs(sample)
    is_asked = sample.options.shape == "two-kinds"
    are_alike = headers.twin_pairs(sample.titles) or headers.refers_to_someone(second.title)
    may_be_two = not are_alike and ((first.is_whole and second.is_whole) or first.keys.isdisjoint(second.keys))
    if not (why or is_asked or (may_be_two and pairs.is_even(sample))):
        return

    def read(value: valued.Value | None) -> RawGraph:
        links = valued.gather(sample, value)
        shared = np.intersect1d(links.edges.sources, links.edges.targets)
        if not (is_certain or is_asked) and any(links.texts[text] for text in shared):
            return pairs.read(sample, links)  # the first rows misled
        kinds = _kinds(first.title, second.title, ("left", "right"))
        return to_graph(sample, links, pairs.format_of(sample), kinds)

    sentence = sample.say(lambda row: pairs.tie_sentence(sample, row, _VERB))
    values: Sequence[valued.Value | None] = valued.best_values(sample) if why or is_asked else []
    for value in values or [None]:
        title, options = _TITLE, _OPTIONS
        if value and len(values) > 1:
            title, options = f"{_TITLE}, by {sample.name(value.column)}", _OPTIONS | {"weight": value.column + 1}
        yield Fit(
            title, ends.score + _BONUS if why else OFFERED, why, sentence, options, ends.columns, partial(read, value)
        )


def _why_pairs(sample: Sample) -> tuple[str, bool]:
    """Why the two columns hold two kinds, if they seem to; and whether that holds even for ids that both have."""
    if sample.konect:
        return "the top comment says so" if sample.konect == "bip" else "", True
    ends = find_ends(sample).columns
    first, second = (sample[column] for column in ends)
    titles = [first.title, second.title]
    kinds = set(map(headers.kind_of, titles))
    if not all(titles) or headers.node_pairs(titles) or headers.twin_pairs(titles) or "role" in kinds:
        return "", False
    if headers.kind_word(first.title) == headers.kind_word(second.title) != "":
        return "", False
    by_titles = f"of the titles {sample.names(ends)}"
    if kinds in ({"person", "thing"}, {"thing"}) and (first.is_whole or sample.overlap(*ends) < 0.2):
        return by_titles, True
    # Nobody is their own friend, but person 1 may well go to event 1.
    loops = sum(a == b for a, b in zip(first.cells, second.cells, strict=True))
    are_ids = all(map(headers.is_id, titles)) and not all(
        headers.is_title(headers.kind_name(title)) for title in titles
    )
    if are_ids and "person" in kinds and None in kinds and 20 * loops >= len(first.cells):
        return by_titles, True
    is_alike = first.is_numeric == second.is_numeric or "thing" in kinds
    if is_alike and first.keys.isdisjoint(second.keys) and min(first.distinct, second.distinct) < 1:
        return f"no name is in both {sample.names(ends)}", False
    return "", False


def _as_lists(sample: Sample) -> Iterator[Fit]:
    if not (found := _naming(sample)):
        return
    naming, score = found
    kinds = _kinds(sample[naming.owner].title, sample[naming.members[0]].title, ("group", "member"))

    def read() -> RawGraph:
        links = nominations.gather(sample, naming)
        return to_graph(sample, links, f"Lists of members, {sample.table.format}", kinds)

    why = f"the names in {sample.names(naming.members)} are not those in {sample.name(naming.owner)}"
    sentence = nominations.naming_sentence(sample, naming, _VERB)
    yield Fit(_TITLE, score, why, sentence, _OPTIONS, (naming.owner, *naming.members), read)


def _naming(sample: Sample) -> tuple[Naming, int] | None:
    if sample.chosen:
        naming = Naming(sample.chosen[0], sample.chosen[1:], separators(sample, *sample.chosen[:2]))
        if naming.separators:
            return naming, LIKELY + 2 * _BONUS
        return (naming, OFFERED) if len(naming.members) > 1 else None
    if sample.titled_ends or not sample.header:
        return None
    singles = [[column] for column in sample.content]
    for members in sorted(
        series(sample) + singles, key=lambda group: headers.kind_of(sample[group[0]].title) != "person"
    ):
        first = sample[members[0]]
        kind = headers.kind_of(first.title)
        owner = owner_of(sample, members, "thing" if kind == "person" else "person")
        if (
            owner is None
            or kind == "role"
            or (kind is None and len(sample.content) > 2 and not headers.is_plural(first.title))
        ):
            continue
        signs = separators(sample, owner, members[0])
        names = names_in(first, signs)
        are_kinds = {kind, headers.kind_of(sample[owner].title)} == {"person", "thing"}
        if not (
            are_kinds
            if first.is_numeric or sample[owner].is_numeric
            else 5 * len(names & sample[owner].keys) < len(names)
        ):
            continue
        if (
            len(members) > 1
            and kind
            and names - {1}
            and (len(members) > 2 or (kind == "thing" and are_kinds and sample[owner].distinct == 1))
        ):
            return Naming(owner, tuple(members), signs), EVIDENT - _BONUS
        if len(members) == 1 and signs:
            # Authors are a paper's point, whereas skills may be a mere attribute beside a manager.
            return Naming(
                owner, tuple(members), signs
            ), EVIDENT + _BONUS if are_kinds and kind == "person" else LIKELY - _BONUS
    return None


def _as_matrix(sample: Sample) -> Iterator[Fit]:
    frame = matrix.frame_of(sample)
    if sample.chosen or sample.titled_ends or sample.konect or not frame.body:
        return
    heads = [row.cells[0] for row in frame.body]
    if frame.header and not frame.start and len(set(heads)) == len(heads) > 2 and not set(heads) <= {"0", "1"}:
        frame = frame._replace(start=1, size=frame.size - 1)  # people by their numbers
    if not frame.is_even(sample):
        return
    values = [value for row in frame.entries() for value in row]
    if frame.size < 2 or 10 * values.count(None) > len(values) or (frame.start and len(set(heads)) < 0.9 * len(heads)):
        return
    is_text = not all(isinstance(parse_label(head), int) for head in heads)
    binary = set(values) <= {0, 1}
    is_sparse = 4 * values.count(0) >= len(values) and (is_text or frame.size > 3) and None not in values
    is_measured = any(headers.is_weight(name) for name in frame.names)
    score = OFFERED
    is_framed = frame.header and (frame.start or (binary and frame.size > 2))
    if is_framed and any(values) and (binary or is_sparse) and not is_measured:
        # A column of text beside the entries may be the other end of a pair.
        has_text = frame.start > 1 or not (binary or is_text)
        if not has_text:
            score = matrix.SCORE - _BONUS
        elif not sample.overlap(*find_ends(sample).columns):
            score = PLAUSIBLE + 2 * _BONUS
    elif not (binary or find_ends(sample).score < PLAUSIBLE):
        return
    if is_text and set(map(matrix.loosely, heads)) <= set(map(matrix.loosely, frame.names)):
        return
    why = "other names are above it than beside it"
    sentence = matrix.matrix_sentence(sample, frame, _VERB)
    yield Fit(_TITLE, score, why, sentence, _OPTIONS, (), partial(_read_matrix, sample, frame), frame.header or [])


def _read_matrix(sample: Sample, frame: matrix.Frame) -> RawGraph:
    graph, rows = matrix.read_entries(sample, frame, "Matrix")
    kinds = _kinds(frame.header[0] if frame.header and frame.start else "", "", ("row", "column"))
    beside = [row.cells[0] if frame.start else str(place) for place, row in enumerate(rows, 1)]
    above = frame.names or [str(place + 1) for place in range(frame.size)]
    graph.number_nodes(len(beside) + len(above))
    if not set(beside).isdisjoint(above):
        beside, above = (
            [f"{kind} {name}" for name in names] for kind, names in zip(kinds, (beside, above), strict=True)
        )
    graph.names = dict(enumerate(beside + above))
    graph.edges = replace(graph.edges, targets=graph.edges.targets + np.uint32(len(rows)))
    matrix.describe_rows(graph, frame, rows, range(len(rows)))
    graph.set_kinds(len(rows), kinds)
    return graph
