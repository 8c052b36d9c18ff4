"""Controls that several pages share."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from functools import partial
from typing import Any
from uuid import uuid4

import streamlit as st

from netbuild.algorithms.diameter import allowed_deltas
from netbuild.algorithms.steps import Goal
from netbuild.graph.network import Network
from netbuild.limits import MAX_SEED
from netbuild.ui.parts import keeping
from netbuild.ui.state.links import MOST_TIME_LIMIT
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.text import small
from netbuild.views.charts import Chart
from netbuild.views.picture import has_summary
from netbuild.views.verdict_text import GOAL_MEANINGS, GOAL_TITLES


@dataclass
class _Control:
    """One life of a widget in the browser. It ends when anything but the user changes what it should show."""

    value: Any
    choices: list[str]
    name: str


def bound(
    widget: Callable[..., Any], label: str, key: str, value: Any, store: Callable[[Any], None], **options: Any
) -> None:
    """A widget that shows `value` whenever it mounts, and hands `store` the user's changes and nothing else.

    The value goes in as the default, since Streamlit sends one set through session state only once, and a widget that
    mounts later never hears of it. Streamlit also calls `on_change` for an untouched widget that it has removed, if
    the browser still reports it. So each life of a widget has its own name, and remembers what it showed.
    """
    value = list(value) if widget is st.multiselect else value
    choices = [str(options.get("format_func", str)(option)) for option in options.get("options", ())]
    controls, place = st.session_state.setdefault("controls", {}), (st.session_state.get("open-page"), key)
    control = controls.get(place)
    if control is None or (control.value, control.choices) != (value, choices):
        control = controls[place] = _Control(value, choices, f"{key}-{uuid4().hex}")

    def deliver(shown: Any) -> bool:
        if shown == control.value:
            return False
        control.value = copy(shown)
        store(shown)
        return True

    def changed() -> None:
        deliver(st.session_state.get(control.name, control.value))

    # A rerun that overtakes the callback cancels it for good; the change is then found here.
    if deliver(widget(label, key=control.name, on_change=changed, **_default(widget, value, options), **options)):
        st.rerun()


def _default(widget: Callable[..., Any], value: Any, options: dict[str, Any]) -> dict[str, Any]:
    if widget in (st.selectbox, st.radio):
        return {"index": None if value is None else list(options["options"]).index(value)}
    if widget in (st.multiselect, st.segmented_control, st.pills):
        return {"default": value}
    return {"value": float(value) if isinstance(options.get("min_value"), float) and value is not None else value}


def field(widget: Callable[..., Any], label: str, holder: object, name: str, **options: Any) -> None:
    bound(widget, label, f"field-{name}", getattr(holder, name), lambda value: setattr(holder, name, value), **options)


def kept(widget: Callable[..., Any], label: str, key: str, first: Any, **options: Any) -> Any:
    """The value of a control that has no other home. It starts as `first`, and outlasts the page."""
    values = st.session_state.setdefault("kept", {})
    bound(widget, label, key, values.setdefault(key, first), partial(values.__setitem__, key), **options)
    return values[key]


def file_input(label: str, key: str, take: Callable[[keeping.File], None]) -> None:
    """`take` gets each file once, on whichever page the user is by the time that it arrives."""
    keeping.show_field("file", label, key, take)


def toolbar() -> Any:
    return st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")


def goal_picker(space: Workspace) -> None:
    meanings = "\n\n".join(f"**{GOAL_TITLES[goal]}**: {meaning}." for goal, meaning in GOAL_MEANINGS.items())
    options = {"options": list(Goal), "format_func": GOAL_TITLES.get, "filter_mode": None}
    bound(st.selectbox, "Goal", "goal", space.goal, space.set_goal, help=meanings, width=190, **options)


def delta_picker(space: Workspace, network: Network | None) -> None:
    if network is None or space.goal != Goal.DIAMETER:
        return
    allowed = allowed_deltas(network)
    bound(
        st.number_input,
        f"Target Δ (now {network.diameter})",
        f"delta-{network.fingerprint}",
        space.delta_for(network),
        lambda delta: setattr(space, "delta", delta),
        min_value=allowed[0],
        max_value=allowed[-1],
        width=130,
    )


def solver_settings(space: Workspace) -> None:
    field(st.number_input, "Seed of the random algorithms", space, "seed", min_value=0, max_value=MAX_SEED)
    limits = {"min_value": 0.0, "max_value": MOST_TIME_LIMIT, "step": 5.0, "format": "%g"}
    field(st.number_input, "Time limit of a proof (seconds)", space, "time_limit", **limits)


def map_switch(space: Workspace, network: Network | None) -> None:
    if network is not None and has_summary(network):
        about = "Show only the brokers and how many each covers, in place of the whole network."
        bound(
            st.toggle,
            "Summary",
            "summary",
            space.show_map is False,
            lambda on: setattr(space, "show_map", not on),
            help=about,
        )


def chart(content: Chart, key: str, **options: Any) -> Any:
    st.subheader(content.title, anchor=False)
    small(content.reading)
    config = {"displaylogo": False, "displayModeBar": False}
    return st.plotly_chart(content.figure, key=key, config=config, alt=content.title, **options)
