"""Choosing the two sides. Each has a workspace of its own, so that the app's pickers work on it."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from netbuild.merging.dividing import by_attribute, by_components, values_of
from netbuild.merging.sides import LETTERS, Sides
from netbuild.sources.files.labels import quoted
from netbuild.ui.parts import picker, pieces, widgets
from netbuild.ui.state.network_requests import Loaded
from netbuild.ui.state.plan import FIRST_RECIPES, WAYS, Plan
from netbuild.ui.state.workspace import Workspace, settle
from netbuild.ui.text import notice
from netbuild.wording import count, listing

MOST_COMPONENTS = 50


class Choice(NamedTuple):
    source: Hashable  # who is on which side
    make: Callable[[], Sides]
    with_ties: Callable[[], Sides] | None = None  # the same sides with the cross ties that `make` drops


def load(space: Workspace) -> list[Loaded] | None:
    """The networks that the sides come from, once they are open."""
    plan = space.plan
    # A file goes through the app's own workspace, so that the Network page can show and change how it is read.
    if space.failure or space.warnings or (space.pending and space.pending.upload):
        picker.everyone(space)
    elif space.current is None:
        settle(space)  # with no network to keep, a failed upload would be forgotten
    if space.own and space.own is not plan.own:
        for number, side in enumerate(space.sides):
            follows = plan.uploading_to is None and side.own is plan.own
            if number == plan.uploading_to or (follows and side.recipe is None):
                side.pending = None
                side.adopt(space.own)
            elif follows or side.own is None:
                side.own = space.own
        plan.own, plan.uploading_to, space.offers_advice = space.own, None, False
    found = []
    for side in space.sides[: 2 if plan.way == "networks" else 1]:
        settle(side)
        if side.failure:
            notice("error", str(side.failure))
        if side.pending is None and side.current:
            if side.current.network is None:
                notice("info", f"{side.current.title} has no ties yet.")
            elif plan.way != "networks":
                found.append(side.current)
            elif piece := pieces.chosen(side, side.current.network, of=side.current.title):
                found.append(replace(side.current, network=piece))
    return found if len(found) == (2 if plan.way == "networks" else 1) else None


def network_pickers(space: Workspace) -> None:
    plan = space.plan
    options = {"options": list(WAYS), "format_func": WAYS.get, "filter_mode": None, "width": 215}
    widgets.bound(st.selectbox, "Merge", "way", plan.way, partial(_set_way, plan), **options)
    for number, side in enumerate(space.sides[: 2 if plan.way == "networks" else 1]):
        picker.network_picker(side, f"Network {LETTERS[number]}" if plan.way == "networks" else "Network")
        picker.generator_form(side)
        with st.popover("Upload", icon=":material/upload:", key=f"upload-{side.name}"):
            picker.file_picker(space, f"{side.name}-file", partial(setattr, plan, "uploading_to", number))


def _set_way(plan: Plan, way: str) -> None:
    plan.way, plan.chosen = way, ()


def choice(plan: Plan, sources: list[Loaded]) -> Choice | str:
    """Shows the controls of the chosen way. A text says why it gives no two sides."""
    if plan.way == "networks":
        return _two_networks(plan, *sources)
    found = (_two_groups if plan.way == "attribute" else _two_components)(plan, sources[0])
    lack = "has no attribute that groups its nodes" if plan.way == "attribute" else "is in one piece"
    return found or f"{sources[0].title} {lack}. To merge it with another, choose “{WAYS['networks']}” under Merge."


def _two_networks(plan: Plan, a: Loaded, b: Loaded) -> Choice:
    assert a.network and b.network
    networks, titles = (a.network, b.network), (a.title, b.title)
    source = "networks", *(network.fingerprint for network in networks), titles, a.network.notes, b.network.notes
    _forget_unless(plan, source)
    same_people = bool(plan.same_people)
    return Choice((source, same_people), partial(Sides, *networks, (), same_people, titles))


def _two_groups(plan: Plan, loaded: Loaded) -> Choice | None:
    draft, groups = loaded.draft, [name for name, value in loaded.choices.values if value]
    attributes = [name for name in dict.fromkeys(groups) if groups.count(name) > 1 and name in draft.details.attributes]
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


def _two_components(plan: Plan, loaded: Loaded) -> Choice | None:
    draft, sizes = loaded.draft, loaded.draft.component_sizes[:MOST_COMPONENTS]
    if len(sizes) < 2:
        return None
    chosen = _two_of(plan, {str(number): f"{number}: {count(size, 'node')}" for number, size in enumerate(sizes, 1)})
    _forget_unless(plan, source := ("components", draft.fingerprint, draft.notes, chosen))
    return Choice(source, partial(by_components, draft, *(int(number) - 1 for number in chosen)))


def _two_of(plan: Plan, titles: dict[str, str]) -> tuple[str, ...]:
    """Choosing one side's value for the other swaps them."""
    chosen = plan.chosen if len(set(plan.chosen) & titles.keys()) == 2 else tuple(titles)[:2]

    def choose(side: int, value: str) -> None:
        other = chosen[side] if value == chosen[1 - side] else chosen[1 - side]
        plan.chosen = (other, value) if side else (value, other)

    for side, letter in enumerate(LETTERS):
        options = {"options": list(titles), "format_func": titles.get, "width": 150}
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
