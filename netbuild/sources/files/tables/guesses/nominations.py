"""A respondent and those whom they name: a cell each, or listed in one. An adjacency list is that without a header."""

from collections import Counter
from collections.abc import Iterator, Sequence

from netbuild.sources.files import headers
from netbuild.sources.files.labels import is_number
from netbuild.sources.files.tables.evidence.ends import find_ends, is_ragged
from netbuild.sources.files.tables.evidence.listing import Listing
from netbuild.sources.files.tables.evidence.naming import among_owners, listing_of, names_in, owner_of, series
from netbuild.sources.files.tables.evidence.sample import Sample, key
from netbuild.sources.files.tables.fit import EVIDENT, OFFERED, PLAUSIBLE, Fit
from netbuild.sources.files.tables.roles import Roles
from netbuild.sources.files.unpacking.table import Row
from netbuild.sources.files.values import MARKERS

_BONUS = 2  # of lists over nominations, which take the same cells whole


def fits(sample: Sample) -> Iterator[Fit]:
    shape = sample.options.shape
    if found := _adjacency(sample) or _survey(sample):
        yield Fit("nominations", EVIDENT, found[1], found[0])
    elif shape == "nominations":
        yield Fit(shape, OFFERED, "", Roles((sample.content[0],), tuple(sample.content[1:]), spills=True))
    if roles := _lists_among_owners(sample) or _lists_between_ends(sample):
        yield Fit("lists", EVIDENT + _BONUS, f"the cells of {sample.names(roles.names)} split into names", roles)
    elif shape == "lists":
        owner, member = find_ends(sample).columns
        yield Fit(shape, OFFERED, "", Roles((owner,), (member,), listing=any_listing(sample, (member,))))


def any_listing(sample: Sample, columns: Sequence[int]) -> Listing:
    """For a user who says that there are lists, where nothing shows it."""
    return Listing.first_in(
        "\0".join(cell for column in columns for cell in sample[column].values), sample.options.separator
    )


def _survey(sample: Sample) -> tuple[Roles, str] | None:
    if sample.titled_ends or sample.konect:
        return None
    if roles := among_owners(sample):
        is_series = any(set(group) <= set(roles.names) for group in series(sample))
        has_own_rows = (len(roles.person) > 1 or sample.own_rows(roles.person[0]) >= 0.9) and len(sample.body) > 2
        if len(roles.nodes) > 2 and not roles.listing and (is_series or has_own_rows):
            return roles, f"{sample.names(roles.names)} name the people in {sample.names(roles.person)}"
    for group in series(sample):
        owner = owner_of(sample, group, "person")
        if owner is not None and headers.refers_to_someone(sample[group[0]].title):
            is_alike = sample[owner].is_numeric == sample[group[0]].is_numeric
            if is_alike and (len(group) > 2 or headers.kind_of(sample[owner].title) == "person"):
                return Roles((owner,), tuple(group)), f"of the titles {sample.names(group)}"
    return None


def _lists_among_owners(sample: Sample) -> Roles | None:
    roles = None if sample.titled_ends else among_owners(sample)
    return roles if roles and roles.listing else None


def _lists_between_ends(sample: Sample) -> Roles | None:
    ends = find_ends(sample)
    if ends.score < PLAUSIBLE:
        return None
    return list_between(sample, *ends.columns) or list_between(sample, *ends.columns[::-1])


def list_between(sample: Sample, owner: int, member: int) -> Roles | None:
    listing = listing_of(sample, (owner,), member)
    if not listing or not any(listing.split(cell) != [cell] for cell in sample[member].values):
        return None
    # Otherwise the owners are one kind of node and the names another.
    titles = [sample[column].title for column in (owner, member)]
    is_titled = not sample.header or headers.node_pairs(titles) or headers.refers_to_someone(titles[1])
    if is_titled or not sample[owner].keys.isdisjoint(names_in(sample[member], listing)):
        return Roles((owner,), (member,), listing=listing)
    return None


def _adjacency(sample: Sample) -> tuple[Roles, str] | None:
    """Rows as long as they need to be. Cytoscape's SIF has the relation in the second cell."""
    if sample.konect or sample.declared_edges:
        return None
    suffix, header, body = sample.table.suffix, sample.header, sample.body
    plain, sif = Roles((0,), (1,), spills=True), Roles((0,), (2,), relation=(1,), spills=True)
    if (
        header is None
        and suffix in (".adjlist", ".adj", ".sif")
        and (suffix != ".sif" or (sample.width > 2 and {row.extent for row in body} != {3}))
    ):
        return sif if suffix == ".sif" else plain, f"the file's name ends in {suffix}"
    if header:
        last = Row(0, header).extent - 1
        spills = last == 1 and sample.width > 2 and not headers.is_detail(header[last])
        return (plain, "the rows go on with more names") if spills and _are_lists(body, 1) else None
    lengths = {row.extent for row in body}
    if is_ragged(body) and 2 not in lengths and _is_relation(sample) and _are_lists(body, 2, repeats=True):
        return sif, "each row has a relation and then names"
    is_uneven = is_ragged(body) or len(lengths) > 2
    if (is_uneven or sample.width > 3) and _are_lists(body, 1, least=0.6 if is_uneven else 0.95):
        return plain, "each row starts with another person, and goes on with names from other rows"
    return None


def _is_relation(sample: Sample) -> bool:
    names = {key(cell) for row in sample.body for cell in (row.cells[0], *row.cells[2:])}
    return not sample[1].is_numeric and sample[1].keys.isdisjoint(names) and sample[1].distinct <= 0.5


def _are_lists(body: Sequence[Row], start: int, least: float = 0.6, repeats: bool = False) -> bool:
    """Unlike weights, or names split at a space, the cells turn up in other rows and not twice in one."""
    heads = {row.cells[0] for row in body}
    padding = {"", "0", *MARKERS} - heads
    lists = [[cell for cell in row.cells[start:] if cell not in padding] for row in body]
    uses = Counter(name for names in lists for name in names)
    later = [name for names in lists for name in names[1:]]
    if not later or (not repeats and len(heads) < 0.9 * len(body)):
        return False
    if {is_number(name) for name in later} != {is_number(head) for head in heads}:
        return False
    doubled = sum(len({row.cells[0], *names}) <= len(names) for row, names in zip(body, lists, strict=True))
    known = sum(name in heads or (used > 1 and least < 0.9) for name, used in uses.items())
    is_varied = len({len(names) for names in lists}) > 3 and least < 0.9
    return 10 * doubled <= len(body) and (is_varied or known >= least * len(uses))
