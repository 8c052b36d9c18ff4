"""Which people and ties to work on, and what to call the people."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import streamlit as st

from netbuild.sources.files.labels import quoted, short
from netbuild.sources.selection import EVERYTHING, Choices, Selection
from netbuild.ui.state import network_requests
from netbuild.ui.state.network_requests import Loaded
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.text import as_label, small
from netbuild.wording import count, listing


class Offer(NamedTuple):
    label: str
    icon: str
    hint: str
    selection: Selection


def offers(space: Workspace) -> None:
    """The changes that the file seems to call for, a click each. Mostly there are none."""
    loaded = space.current
    if loaded is None or not (found := list(likely_changes(loaded))):
        return
    with st.container(horizontal=True, gap="xsmall"):
        for label, icon, hint, selection in found:
            request = network_requests.selected(loaded, selection)
            st.button(
                as_label(label), f"offer-{icon}", as_label(hint), space.request, (request,), icon=f":material/{icon}:"
            )


def likely_changes(loaded: Loaded) -> Iterator[Offer]:
    choices, now = loaded.choices, loaded.selection
    if choices.better_name and now.label is None:
        label, hint = f"Name people by {_naming(choices.better_name)}", "They go by ids now."
        yield Offer(label, "badge", hint, replace(now, label=choices.better_name))
    if loaded.mixes_kinds:
        kind, other = map(short, choices.kinds)
        label = f"Tie {_plural(kind)} who share {'an' if other[0].lower() in 'aeiou' else 'a'} {other}"
        hint = f"The network has two kinds of member now, and this leaves out the {_plural(other)}."
        yield Offer(label, "group", hint, replace(now, project=choices.kinds[0]))
    if choices.look_alikes and not now.merge_names:
        kept, other = choices.look_alikes[0]
        label, hint = (
            f"Merge {count(len(choices.look_alikes), 'similar name')}",
            f"Such as {quoted(other)} and {quoted(kept)}.",
        )
        yield Offer(label, "merge", hint, replace(now, merge_names=True))


def _plural(kind: str) -> str:
    """
    >>> [_plural(kind) for kind in ("author", "person", "company", "Staff members", "0")]
    ['the authors', 'the people', 'the companies', 'the Staff members', 'those of kind 0']
    """
    irregular = {"person": "people", "woman": "women", "man": "men", "child": "children"}
    if not kind[-1].isalpha():
        return f"those of kind {kind}"
    if kind.endswith("y") and kind[-2:-1] not in "aeiou":
        return f"the {kind[:-1]}ies"
    return f"the {irregular.get(kind.lower()) or kind.removesuffix('s') + 's'}"


def _naming(label: str | tuple[str, ...]) -> str:
    return listing([quoted(name) for name in ([label] if isinstance(label, str) else label)])


def controls(space: Workspace, loaded: Loaded) -> None:
    """For a toolbar: a form with every filter that the network allows, and the way back."""
    if loaded.choices.has_filters:
        with st.popover("Names and filters", icon=":material/filter_alt:"):
            _form(space, loaded, f"selection-{loaded.whole.fingerprint}-{hash(loaded.selection)}")
    if loaded.selection != EVERYTHING:
        request = network_requests.selected(loaded, EVERYTHING)
        st.button("Reset", icon=":material/undo:", on_click=space.request, args=(request,))


def effect(loaded: Loaded) -> None:
    before, after = loaded.whole.graph, loaded.draft.graph
    if (before.size, before.edge_count) != (after.size, after.edge_count):
        people, ties = count(after.size, "person"), count(after.edge_count, "tie")
        small(f"{before.size:,} → {people}, {before.edge_count:,} → {ties}.", "With your filters:")


def _form(space: Workspace, loaded: Loaded, key: str) -> None:
    choices, now = loaded.choices, loaded.selection

    def apply() -> None:
        names = ("label", "project", "min_weight", "types", "mutual", "negative_ties")
        fields = {name: st.session_state[f"{key}-{name}"] for name in names if f"{key}-{name}" in st.session_state}
        where: dict[str, list[str]] = {}
        for place in st.session_state.get(f"{key}-where", ()):
            name, value = choices.values[place]
            where.setdefault(name, []).append(value)
        fields |= {"project": fields.get("project") or False, "types": fields.get("types") or None}
        selection = Selection.of(where=where, merge_names=now.merge_names, **fields)
        space.request(network_requests.selected(loaded, selection))

    with st.form(key, border=False, width=420):
        if choices.attributes:
            labels = dict.fromkeys(filter(None, [choices.better_name, *choices.attributes]))
            titles = {label: label if isinstance(label, str) else listing(label) for label in labels}
            _one_of("Name people by", titles, now.label, "As in the file", f"{key}-label")
        if choices.kinds:
            label = "Keep one kind, and tie those who share the other"
            _one_of(label, {kind: kind for kind in choices.kinds}, now.project, "Both", f"{key}-project")
        if choices.weights or choices.kinds:
            hint = "From {:g} to {:g}".format(*choices.weights) if choices.weights else "How many they share"
            options: dict[str, Any] = {"step": 1.0, "format": "%g", "placeholder": hint, "key": f"{key}-min_weight"}
            st.number_input("Keep ties of at least this weight", value=now.min_weight, **options)
        if choices.types:
            st.multiselect("Keep ties of type", choices.types, now.types, placeholder="Any", key=f"{key}-types")
        if choices.values:
            _values(choices, now, f"{key}-where")
        if choices.has_direction:
            st.checkbox("Keep only mutual ties: each names the other", now.mutual, key=f"{key}-mutual")
        if choices.rejections:
            label = f"Count the {count(choices.rejections, 'negative row')} as ties too"
            st.checkbox(label, now.negative_ties, key=f"{key}-negative_ties")
        st.form_submit_button("Apply", type="primary", on_click=apply)


def _one_of(label: str, titles: dict[Any, str], chosen: object, otherwise: str, key: str) -> None:
    # Only a list that starts empty can be cleared, so the way back is an option of its own.
    titles = {None: otherwise} | titles
    st.selectbox(
        label, list(titles), list(titles).index(chosen) if chosen in titles else 0, titles.__getitem__, key=key
    )


def _values(choices: Choices, now: Selection, key: str) -> None:
    wanted = {(name, value) for name, values in now.where for value in values}
    titles = [f"{short(name)}: {value or '(missing)'}" for name, value in choices.values]
    chosen = [place for place, pair in enumerate(choices.values) if pair in wanted]
    st.multiselect("Keep people with", range(len(titles)), chosen, titles.__getitem__, placeholder="Any", key=key)
