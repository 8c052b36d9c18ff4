"""Which nodes and edges to work on, and what to call them."""

from dataclasses import replace
from typing import Any

import streamlit as st

from netbuild.sources.files.labels import quoted, short
from netbuild.sources.selection import EVERYTHING, Choices, Selection
from netbuild.ui.state import network_requests
from netbuild.ui.state.network_requests import Loaded, Requester
from netbuild.ui.text import as_label, small
from netbuild.wording import count


def controls(request: Requester, loaded: Loaded, key: str = "") -> None:
    """For a toolbar: the changes that are likely to be wanted, a click each, and a form with all of them."""
    choices, now = loaded.choices, loaded.selection

    def offer(label: str, icon: str, hint: str, /, **changes: Any) -> None:
        change = network_requests.selected(loaded, replace(now, **changes))
        st.button(as_label(label), f"{key}-{icon}", as_label(hint), request, (change,), icon=f":material/{icon}:")

    if choices.has_filters:
        with st.popover("Names and filters", icon=":material/filter_alt:"):
            _form(request, loaded, f"{key}-selection-{loaded.whole.fingerprint}-{hash(now)}")
    if choices.look_alikes and not now.merge_names:
        kept, other = choices.look_alikes[0]
        hint = f"Such as {quoted(other)} and {quoted(kept)}."
        offer(f"Merge {count(len(choices.look_alikes), 'similar name')}", "merge", hint, merge_names=True)
    if choices.better_name and now.label is None:
        hint = "The nodes are numbered, and this attribute tells them apart."
        offer(f"Name them by {quoted(choices.better_name)}", "badge", hint, label=choices.better_name)
    if choices.kinds and not now.project:
        kind, other = choices.kinds
        hint = f"Two of kind {quoted(kind)} are then tied if they share one of kind {quoted(other)}."
        offer(f"Keep only kind {quoted(kind)}", "group", hint, project=kind)
    if now != EVERYTHING:
        st.button(
            "Reset",
            f"{key}-reset",
            None,
            request,
            (network_requests.selected(loaded, EVERYTHING),),
            icon=":material/undo:",
        )
        before, after = loaded.whole.graph, loaded.draft.graph
        if (before.size, before.edge_count) != (after.size, after.edge_count):
            small(
                f"{before.size:,} → {count(after.size, 'node')}, {before.edge_count:,} → "
                f"{count(after.edge_count, 'edge')}, in {count(len(loaded.draft.component_sizes), 'piece')}."
            )


def _form(request: Requester, loaded: Loaded, key: str) -> None:
    choices, now = loaded.choices, loaded.selection

    def apply() -> None:
        fields = {name: st.session_state.get(f"{key}-{name}") for name in ("label", "project", "min_weight", "types")}
        where: dict[str, list[str]] = {}
        for place in st.session_state.get(f"{key}-where", ()):
            name, value = choices.values[place]
            where.setdefault(name, []).append(value)
        fields |= {"project": fields["project"] or False, "types": fields["types"] or None}
        request(network_requests.selected(loaded, Selection.of(where=where, merge_names=now.merge_names, **fields)))

    with st.form(key, border=False, width=420):
        if choices.attributes:
            _one_of("Name the nodes by", choices.attributes, now.label, "As in the file", f"{key}-label")
        if choices.kinds:
            _one_of(
                "Keep one kind, and tie those who share the other", choices.kinds, now.project, "Both", f"{key}-project"
            )
        if choices.weights or choices.kinds:
            hint = "From {:g} to {:g}".format(*choices.weights) if choices.weights else "How many they share"
            options: dict[str, Any] = {"step": 1.0, "format": "%g", "placeholder": hint, "key": f"{key}-min_weight"}
            st.number_input("Keep edges of at least this weight", value=now.min_weight, **options)
        if choices.types:
            st.multiselect("Keep edges of type", choices.types, now.types, placeholder="Any", key=f"{key}-types")
        if choices.values:
            _values(choices, now, f"{key}-where")
        st.form_submit_button("Apply", type="primary", on_click=apply)


def _one_of(label: str, options: tuple[str, ...], chosen: object, otherwise: str, key: str) -> None:
    # Only a list that starts empty can be cleared, so the way back is an option of its own.
    listed = [None, *options]
    index = listed.index(chosen) if isinstance(chosen, str) and chosen in options else 0
    st.selectbox(label, listed, index, lambda option: otherwise if option is None else option, key=key)


def _values(choices: Choices, now: Selection, key: str) -> None:
    wanted = {(name, value) for name, values in now.where for value in values}
    titles = [f"{short(name)}: {value or '(missing)'}" for name, value in choices.values]
    chosen = [place for place, pair in enumerate(choices.values) if pair in wanted]
    st.multiselect("Keep nodes with", range(len(titles)), chosen, titles.__getitem__, placeholder="Any", key=key)
