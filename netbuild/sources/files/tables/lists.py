"""A list in a cell: a row's person is tied to each of the names in it."""

from collections.abc import Iterator

from netbuild.sources.files import headers
from netbuild.sources.files.tables.evidence.ends import find_ends
from netbuild.sources.files.tables.evidence.naming import SEPARATORS, Naming, among_owners, names_in, separators
from netbuild.sources.files.tables.evidence.sample import Sample
from netbuild.sources.files.tables.fit import EVIDENT, OFFERED, PLAUSIBLE, Fit
from netbuild.sources.files.tables.nominations import naming_fit

_TITLE = "Lists of names"
_BONUS = 2  # over nominations, which take the same cells whole


def fits(sample: Sample) -> Iterator[Fit]:
    if naming := _among_owners(sample) or _between_ends(sample):
        why = f"the cells of {sample.names(naming.members)} split into names"
        yield naming_fit(sample, _TITLE, "lists", EVIDENT + _BONUS, naming, why)
        return
    owner, *members = sample.chosen or find_ends(sample).columns
    cells = "\0".join(cell for column in members for cell in sample[column].values)
    signs = sample.options.separator or tuple(sign for sign in SEPARATORS if sign in cells)[:1]
    if signs or sample.options.shape == "lists":
        yield naming_fit(sample, _TITLE, "lists", OFFERED, Naming(owner, tuple(members), signs or (",", ";", "|")), "")


def _among_owners(sample: Sample) -> Naming | None:
    naming = None if sample.chosen or sample.titled_ends else among_owners(sample)
    return naming if naming and naming.separators else None


def _between_ends(sample: Sample) -> Naming | None:
    ends = find_ends(sample)
    if ends.score < PLAUSIBLE:
        return None
    for owner, *members in (sample.chosen,) if sample.chosen else (ends.columns, ends.columns[::-1]):
        signs = tuple(dict.fromkeys(sign for column in members for sign in separators(sample, owner, column)))
        if not signs or not any(sign in cell for sign in signs for c in members for cell in sample[c].values):
            continue
        # Otherwise the owners are one kind of node and the names another.
        titles = [sample[column].title for column in (owner, *members)]
        is_titled = not sample.header or headers.node_pairs(titles) or headers.refers_to_someone(titles[1])
        if is_titled or not sample[owner].keys.isdisjoint(names_in(sample[members[0]], signs)):
            return Naming(owner, tuple(members), signs)
    return None
