"""Choosing the two sides. Each has a workspace of its own, so that the app's pickers work on it."""

from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from netbuild.merging.dividing import by_attribute, by_components, values_of
from netbuild.merging.sides import LETTERS, Sides
from netbuild.sources.files.labels import quoted
from netbuild.ui.network import reading
from netbuild.ui.parts import picker, pieces, widgets
from netbuild.ui.state.network_requests import Loaded
from netbuild.ui.state.origins import Origin
from netbuild.ui.state.plan import FIRST_RECIPES, WAYS, Plan
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.text import as_label, notice
from netbuild.wording import listing


class Choice(NamedTuple):
    source: Hashable  # who is on which side
    make: Callable[[], Sides]
    with_ties: Callable[[], Sides] | None = None  # the same sides with the cross ties that `make` drops


def load(space: Workspace) -> list[Loaded] | None:
    """The networks that the sides come from, once they are open."""
    plan, current = space.plan, picker.opened(space)
    if plan.follows:
        if current is None:
            return None
        _start_from(current, space)
    found = [loaded for side in _in_use(space) if (loaded := _side(space, side))]
    return found if len(found) == len(_in_use(space)) else None


def _in_use(space: Workspace) -> list[Workspace]:
    return space.sides[: 2 if space.plan.way == "networks" else 1]


def _start_from(current: Loaded, space: Workspace) -> None:
    """The current network if it can be split. If not, the opening story, and the offer of the user's own as a side."""
    first, split = space.sides[0], first_split(current)
    wanted = current.origin if split else Origin(FIRST_RECIPES[0])
    if not wanted.is_version_of(first.origin) or (split and split[0] != space.plan.way):
        space.plan.way, space.plan.attribute = split or ("attribute", None)
        space.plan.chosen, space.plan.keeps_ties = (), None
    if first.origin != wanted:
        first.adopt(current) if split else first.open(wanted)

    def take() -> None:
        first.open(current.origin)
        _set_way(space.plan, "networks")

    if not split and current.network and not current.recipe:
        label = as_label(f"Merge yours, {current.title}, with another network")
        st.button(label, icon=":material/merge:", type="tertiary", on_click=take)


def first_split(loaded: Loaded) -> tuple[str, str | None] | None:
    """The way and the attribute: that with the fewest groups, if these are more than pairs on average; else pieces."""
    if loaded.network is None:
        return None
    groups = {} if loaded.choices.kinds else _groups(loaded)  # two kinds have no tie within a kind
    if groups and 2 * min(groups.values()) < loaded.network.node_count:
        return "attribute", min(groups, key=groups.__getitem__)
    return None if loaded.network.is_connected or loaded.network.piece_sizes[1] < 2 else ("components", None)


def _groups(loaded: Loaded) -> dict[str, int]:
    """For each attribute that divides the people, into how many groups."""
    counts = Counter(name for name, value in loaded.choices.values if value)
    return {name: groups for name, groups in counts.items() if groups > 1 and name in loaded.draft.details.attributes}


def _side(space: Workspace, side: Workspace) -> Loaded | None:
    latest = None if side.recipe else side.latest(side.origin)
    if latest and latest != side.origin and not side.failure:
        side.open(latest)  # it was read another way, or edited, on the Network page
    loaded = picker.opened(side, asks_here=True)
    reading.ask(side, side.name)
    if loaded is None:
        return None
    if side.offers_advice and space.recipe:
        space.adopt(loaded)  # a new file takes the place of a sample on the other pages, but not of the user's work
    side.offers_advice = False
    if loaded.network is None:
        notice("info", f"{loaded.title} has no ties yet.")
        return None
    if space.plan.way != "networks":
        return loaded
    piece = pieces.chosen(side, loaded.network, of=loaded.title)
    return replace(loaded, network=piece) if piece else None


def network_pickers(space: Workspace) -> None:
    plan = space.plan
    options = {"options": list(WAYS), "format_func": WAYS.get, "filter_mode": None, "width": 215}
    widgets.bound(st.selectbox, "Merge", "way", plan.way, partial(_set_way, plan), **options)
    for letter, side in zip(LETTERS, _in_use(space), strict=False):
        label = f"Network {letter}" if plan.way == "networks" else "Network"
        picker.source(side, label, partial(_take, plan, side))


def _take(plan: Plan, side: Workspace, origin: Origin) -> None:
    """A file that is open already comes as the user has it, with their reading options and edits."""
    side.open(origin if origin.recipe else side.latest(origin) or origin)
    plan.follows = False


def _set_way(plan: Plan, way: str) -> None:
    plan.way, plan.chosen, plan.follows = way, (), False


def choice(plan: Plan, sources: list[Loaded]) -> Choice | str:
    """Shows the controls of the chosen way. A text says why it gives no two sides."""
    if plan.way == "networks":
        return _two_networks(plan, *sources)
    found = (_two_groups if plan.way == "attribute" else _two_pieces)(plan, sources[0])
    lack = "has no attribute that groups its people" if plan.way == "attribute" else "is in one piece"
    return found or f"{sources[0].title} {lack}. To merge it with another, choose “{WAYS['networks']}” under Merge."


def _two_networks(plan: Plan, a: Loaded, b: Loaded) -> Choice:
    assert a.network and b.network
    networks, titles = (a.network, b.network), (a.title, b.title)
    source = "networks", *(network.fingerprint for network in networks), titles, a.network.notes, b.network.notes
    _forget_unless(plan, source)
    same_people = bool(plan.same_people)
    return Choice((source, same_people), partial(Sides, *networks, (), same_people, titles))


def _two_groups(plan: Plan, loaded: Loaded) -> Choice | None:
    draft, attributes = loaded.draft, list(_groups(loaded))
    if not attributes:
        return None
    attribute = plan.attribute if plan.attribute in attributes else attributes[0]
    options = {"options": attributes, "width": 150}
    widgets.bound(st.selectbox, "Grouped by", "by", attribute, partial(setattr, plan, "attribute"), **options)
    if len(values := values_of(draft, attribute)) < 2:
        return None
    chosen = _two_of(plan, {value: value for value in values})
    _forget_unless(plan, source := ("attribute", draft.fingerprint, draft.notes, attribute, chosen))
    # The opening story is the club's reunion.
    keeps = loaded.recipe != FIRST_RECIPES[0] if plan.keeps_ties is None else plan.keeps_ties
    widgets.bound(st.toggle, "Keep the ties that cross", "keep", keeps, partial(setattr, plan, "keeps_ties"))
    make = partial(by_attribute, draft, attribute, chosen)
    return Choice((source, keeps), partial(make, keep=keeps), None if keeps else make)


def _two_pieces(plan: Plan, loaded: Loaded) -> Choice | None:
    draft, whole = loaded.draft, loaded.network
    if whole is None or whole.is_connected:
        return None
    ranks = range(min(len(whole.piece_sizes), pieces.MOST_OFFERED))
    chosen = _two_of(plan, {str(rank + 1): pieces.title(whole, rank) for rank in ranks}, width=290)
    _forget_unless(plan, source := ("components", draft.fingerprint, draft.notes, chosen))
    return Choice(source, partial(by_components, draft, *(int(number) - 1 for number in chosen)))


def _two_of(plan: Plan, titles: dict[str, str], width: int = 150) -> tuple[str, ...]:
    """Choosing one side's value for the other swaps them."""
    chosen = plan.chosen if len(set(plan.chosen) & titles.keys()) == 2 else tuple(titles)[:2]

    def choose(side: int, value: str) -> None:
        other = chosen[side] if value == chosen[1 - side] else chosen[1 - side]
        plan.chosen = (other, value) if side else (value, other)

    for side, letter in enumerate(LETTERS):
        options = {"options": list(titles), "format_func": titles.get, "width": width}
        widgets.bound(st.selectbox, f"Side {letter}", f"side-{letter}", chosen[side], partial(choose, side), **options)
    return chosen


def _forget_unless(plan: Plan, source: Hashable) -> None:
    if plan.made_for not in (None, source):
        plan.delta, plan.same_people = None, None
    plan.made_for = source


def ask_about_namesakes(plan: Plan, sides: Sides, bar: DeltaGenerator) -> None:
    if not sides.namesakes:
        return
    # That two networks both count from 0 is no cause for alarm.
    if plan.same_people is None and not all(isinstance(label, int) for label in sides.namesakes):
        names = listing([quoted(label) for label in sides.namesakes], 3)
        notice("warning", f"Both sides have {names}. Is such a name one person? Until you say so above, it is two.")
    titles = {False: "two people", True: "one person"}
    options = {"options": list(titles), "format_func": titles.get, "horizontal": True}
    with bar:
        widgets.field(st.radio, "A name on both sides is", plan, "same_people", **options)
