"""The control "What counts as close". It stays out of sight unless the file has something to say about that."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from netbuild.advice.question import WITH_TARGETS
from netbuild.graph.network import Network
from netbuild.graph.ways.measure import LONGEST
from netbuild.ui.advice.roster import Roster
from netbuild.ui.parts.widgets import bound
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.text import as_label, small
from netbuild.views.advice import measures

MOST_TYPES = 30
_DIRECTIONS = {
    "both": "Either way",
    "along": "Only the way they were named: whom can I reach?",
    "against": "Only backward: whose word reaches me?",
}


def control(space: Workspace, roster: Roster) -> None:
    wishes, network, offered = space.wishes, roster.network, roster.kinds_of_length
    if len(offered) == 1 and not network.has_direction:
        return
    is_set = wishes.goal in WITH_TARGETS and wishes != wishes.by_hops()
    icon = f":material/{'check_circle' if is_set else 'straighten'}:"
    with st.popover("What counts as close", icon=icon, key="advice-close"), st.container(width=400, gap="xsmall"):
        if wishes.goal not in WITH_TARGETS:
            small("This goal is the paper's, and counts every tie as one hop, either way.")
            st.button("Ask for the best few ties instead", on_click=lambda: space.wish(goal="closeness"))
            return
        if len(offered) > 1:
            _lengths(space, network, offered)
        if network.has_direction:
            options = {"options": list(_DIRECTIONS), "format_func": _DIRECTIONS.get}
            bound(
                st.radio, "Ties lead", "advice-way", wishes.direction, lambda way: space.wish(direction=way), **options
            )


def _lengths(space: Workspace, network: Network, offered: dict[str, str]) -> None:
    kind = space.wishes.kind_of_length if space.wishes.kind_of_length in offered else "hops"
    bound(
        st.radio,
        "How near is a tie?",
        "advice-lengths",
        kind,
        lambda kind: space.wish(lengths={"hops": None, "types": ()}.get(kind, kind)),
        options=list(offered),
        format_func=lambda kind: as_label(offered[kind][0].upper() + offered[kind][1:]),
    )
    if kind == "strength":
        small(measures.STRENGTH_SCALE)
    elif kind == "types":
        _type_table(space, network)


def _type_table(space: Workspace, network: Network) -> None:
    one_way = measures.one_way_types(network)
    titles = ("As listed", "The other way") if one_way else ("Length",)
    columns: Callable[[], Sequence[Any]] = partial(
        st.columns, [1.3, *(1 for _ in titles)], vertical_alignment="center", gap="xsmall"
    )
    for column, title in zip(columns(), ("Type", *titles), strict=True):
        with column:
            small("", title)
    for row, name in enumerate(network.type_names[:MOST_TYPES]):
        first, *fields = columns()
        with first:
            small(name)
        for way, field in enumerate(fields if name in one_way else fields[:1]):
            with field:
                bound(
                    st.number_input,
                    f"{titles[way]}: {as_label(name)}",
                    f"advice-length-{row}-{way}",
                    space.wishes.types.get(name, (1, 1))[way],
                    partial(_set_length, space, name, [way] if name in one_way else [0, 1]),
                    min_value=1,
                    max_value=LONGEST,
                    label_visibility="collapsed",
                )
    small("A new tie has length 1." + " So have the types not shown." * (len(network.type_names) > MOST_TYPES))


def _set_length(space: Workspace, name: str, ways: list[int], length: int) -> None:
    table = space.wishes.types
    along, against = (length if way in ways else old for way, old in enumerate(table.get(name, (1, 1))))
    space.wish(lengths=tuple((table | {name: (along, against)}).items()))
