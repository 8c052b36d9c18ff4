"""A log of messages: a sender, and the columns of those who got each one."""

from collections.abc import Iterator, Sequence

from netbuild.sources.files import headers
from netbuild.sources.files.tables.evidence.listing import WHOLE, Listing, addresses_in, merged
from netbuild.sources.files.tables.evidence.naming import listing_of, names_in, some_cells
from netbuild.sources.files.tables.evidence.sample import Sample
from netbuild.sources.files.tables.fit import EVIDENT, Fit
from netbuild.sources.files.tables.roles import Roles

SCORE = EVIDENT + 5


def fits(sample: Sample) -> Iterator[Fit]:
    found = [roles for roles in _by_titles(sample) if _overlap(sample, roles) or len(roles.names) > 1]
    roles = max(found, key=lambda roles: _overlap(sample, roles), default=None) or _by_addresses(sample)
    if roles and roles.pair not in sample.titled_ends:  # those are plain pairs, and may be of two kinds
        why = f"{sample.names(roles.person)} writes to {sample.names(roles.names)}"
        yield Fit("lists" if roles.listing else "edges" if roles.pair else "nominations", SCORE, why, roles)


def _by_titles(sample: Sample) -> Iterator[Roles]:
    """From (Name) goes with To (Name) and Cc (Name), and From (Address) with To (Address)."""
    parts = {column: found for column in sample.content if (found := headers.mail_part(sample[column].title))}
    for sender, (part, rest) in parts.items():
        others = [column for column, (other, _) in parts.items() if other != "from"]
        alike = [column for column in others if parts[column][1] == rest] or others
        readers = [column for column in alike if sample[column].is_numeric <= sample[sender].is_numeric]
        if part == "from" and any(parts[column][0] == "to" for column in readers):
            yield _roles(sample, sender, readers)


def _by_addresses(sample: Sample) -> Roles | None:
    """In any language: the first column with one address in each row, and later ones with some of the same."""
    found = {}
    for column in sample.content:
        cells = some_cells(sample[column])[:50]
        if 5 * sum(bool(addresses_in(cell)) and len(cell.split()) <= 6 * cell.count("@") for cell in cells) > 4 * len(
            cells
        ):
            found[column] = [set(addresses_in(cell)) for cell in sample[column].cells]
    for sender, rows in found.items():
        if 10 * sum(len(addresses) == 1 for addresses in rows) > 9 * len(rows) and not sample.titled_ends:
            senders = set().union(*rows)
            readers = [
                column
                for column, others in found.items()
                if any(addresses & senders for addresses in others)
                and 2 * sum(bool(a - b) for a, b in zip(others, rows, strict=True)) > sum(map(bool, others))
            ]
            if readers and sample.own_rows(sender) < 0.9:
                return _roles(sample, sender, readers)
    return None


def _roles(sample: Sample, sender: int, readers: Sequence[int]) -> Roles:
    listing = merged(listing_of(sample, (sender,), column) for column in (*readers, sender))
    if len(readers) > 1 and not listing and sample.options.separator is None:
        is_addressed = "@" in "".join(sample[sender].values[:5])
        listing = Listing((";",), addresses=is_addressed)  # a list may come only further down
    return Roles((sender,), tuple(readers), listing=listing or WHOLE)


def _overlap(sample: Sample, roles: Roles) -> int:
    readers = set().union(*(names_in(sample[column], roles.listing) for column in roles.names))
    return len(readers & names_in(sample[roles.person[0]], roles.listing))
