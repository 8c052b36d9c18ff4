"""Each row is an edge between two of its cells, of one kind of node or of two."""

from collections.abc import Iterator

from netbuild.sources.files import headers
from netbuild.sources.files.tables.evidence.ends import Ends, find_ends
from netbuild.sources.files.tables.evidence.sample import Sample
from netbuild.sources.files.tables.fit import OFFERED, PLAUSIBLE, Fit
from netbuild.sources.files.tables.roles import Roles

_BONUS = 4  # of two kinds over one


def fits(sample: Sample) -> Iterator[Fit]:
    return fits_between(sample, find_ends(sample))


def fits_between(sample: Sample, ends: Ends) -> Iterator[Fit]:
    first, second = (sample[column] for column in ends.columns)
    source, target = ((column,) for column in ends.columns)
    is_reversed = headers.is_superior(first.title) and headers.kind_of(second.title) == "person" and not sample.chosen
    yield Fit("edges", ends.score, ends.why, Roles(target, source) if is_reversed else Roles(source, target))

    is_asked = sample.options.shape == "two-kinds"
    if ends.score < PLAUSIBLE and not is_asked:
        return
    why, is_certain = _why_two_kinds(sample, ends.columns)
    are_alike = headers.twin_pairs(sample.titles) or headers.refers_to_someone(second.title)
    may_be_two = not are_alike and ((first.is_whole and second.is_whole) or first.keys.isdisjoint(second.keys))
    if why or is_asked or may_be_two:
        kinds = [headers.kind_name(column.title) for column in (first, second)]
        person, event = (source, target) if headers.people_first(kinds) == kinds else (target, source)
        roles = Roles(person, event=event, if_apart=not (is_certain or is_asked))
        yield Fit("two-kinds", ends.score + _BONUS if why else OFFERED, why, roles)


def _why_two_kinds(sample: Sample, ends: tuple[int, int]) -> tuple[str, bool]:
    """Why the two columns hold two kinds, if they seem to; and whether that holds even for ids that both have."""
    if sample.konect:
        return "the top comment says so" if sample.konect == "bip" else "", True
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
    loops = sample.loops(*ends)
    are_ids = all(map(headers.is_id, titles)) and not all(
        headers.is_title(headers.kind_name(title)) for title in titles
    )
    if are_ids and "person" in kinds and None in kinds and 20 * loops >= len(first.cells):
        return by_titles, True
    is_alike = first.is_numeric == second.is_numeric or "thing" in kinds
    if is_alike and first.keys.isdisjoint(second.keys) and min(first.distinct, second.distinct) < 1:
        return f"no name is in both {sample.names(ends)}", False
    return "", False
