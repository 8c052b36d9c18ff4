"""The user's own word on where the nodes are. What it leaves open is still guessed."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from netbuild.errors import InputError
from netbuild.sources.files import headers
from netbuild.sources.files.options import NODE_ROLES
from netbuild.sources.files.tables.evidence.ends import Ends
from netbuild.sources.files.tables.evidence.listing import WHOLE, Listing, merged
from netbuild.sources.files.tables.evidence.naming import listing_of
from netbuild.sources.files.tables.evidence.sample import Sample
from netbuild.sources.files.tables.fit import DOUBTFUL, EVIDENT, LIKELY, OFFERED, PLAUSIBLE, Fit
from netbuild.sources.files.tables.guesses import members, nominations, pairs
from netbuild.sources.files.tables.roles import Columns, Roles

_WHY = "you chose the columns"
_INCOMPLETE = "A network needs a column of people, and one that names others or holds their events."


def by_columns(sample: Sample) -> Iterator[Fit]:
    """The option `columns` says where the nodes are, but not whether they are listed, or of two kinds."""
    owner, others = sample.chosen[0], sample.chosen[1:]
    listing = merged(listing_of(sample, (owner,), column) for column in others)
    if len(others) == 1:
        yield from pairs.fits_between(sample, Ends((owner, others[0]), LIKELY, _WHY))
    yield Fit("nominations", EVIDENT if len(others) > 1 else OFFERED, _WHY, Roles((owner,), others))
    if any(nominations.list_between(sample, owner, column) for column in others):
        yield Fit("lists", EVIDENT + 2, _WHY, Roles((owner,), others, listing=listing))
    elif sample.options.shape == "lists":
        yield Fit("lists", OFFERED, _WHY, Roles((owner,), others, listing=nominations.any_listing(sample, others)))
    if listing or len(others) > 1:
        yield Fit(
            "two-kinds", LIKELY + 8 if listing else OFFERED, _WHY, members.of_owner(sample, owner, others, listing)
        )


def by_roles(sample: Sample, guesses: Iterable[Fit]) -> Fit:
    given = Roles().having({role: columns for role, columns in sample.given.items() if role in NODE_ROLES})
    if given.event and (given.names or given.rejects or given.roster):
        return Fit(
            None, DOUBTFUL, "People either name others or share events; a table cannot be read both ways.", given
        )
    roles = settled(sample, given)
    if not roles.is_complete or (roles.by_event and not given.event):
        for guess in guesses:
            filled = settled(sample, _filled(sample, given, guess.roles))
            if filled.is_complete and (guess.roles.person == given.person or not roles.is_complete):
                why = guess.why if guess.score < PLAUSIBLE else _WHY
                return Fit(guess.shape or "edges", guess.score, why, filled)
    return Fit("edges", EVIDENT, _WHY, roles) if roles.is_complete else Fit(None, DOUBTFUL, _INCOMPLETE, given)


def _filled(sample: Sample, given: Roles, guess: Roles) -> Roles:
    """The guess, in the roles of which the user has said nothing."""
    if given.event or (guess.event and (given.names or given.rejects or given.roster)):
        guess = Roles(guess.person if guess.person != given.event else guess.members)
    elif given.person and given.person == guess.names:
        guess = Roles(names=guess.person)
    open_roles = [role for role in NODE_ROLES if role not in sample.given]
    return given.having(
        {role: tuple(c for c in getattr(guess, role) if c not in given.of_column) for role in open_roles}
    )


def settled(sample: Sample, roles: Roles) -> Roles:
    """From the columns of nodes: who owns each row, and how the cells split."""
    person, event = roles.person, roles.event
    is_one = len(person) == 1 or headers.are_name_parts([sample[column].title for column in person])
    if not person:
        return roles
    if len(person) == 2 and not (is_one or roles.members):
        roles = Roles(person[:1], person[1:])
    elif event or not roles.members:
        listing = _listing(sample, event[:1], person)
        if listing or not is_one:
            if len(event) > 1:
                raise InputError("Where a row lists several people, only one column can hold its event.")
            return replace(roles, listing=listing, by_event=True)
    listed = [column for column in roles.members if column not in roles.roster]
    last = max(listed, default=0)
    spills = len(listed) > 1 and last == roles.members[-1] >= sample.width - 1 and last >= len(sample.header or ())
    listing = _listing(sample, roles.person, listed)
    if (senders := listing_of(sample, (), roles.person[0])).addresses and listed:
        listing = merged([listing, senders])
    return replace(roles, listing=listing, spills=spills)


def _listing(sample: Sample, owner: Columns, columns: Iterable[int]) -> Listing:
    return WHOLE if sample.options.shape == "edges" else merged(listing_of(sample, owner, column) for column in columns)
