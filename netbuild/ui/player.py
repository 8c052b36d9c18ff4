"""The browser's player, as a Streamlit component."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import streamlit as st
from streamlit import runtime

from netbuild.views.picture import Packet, bundle


@cache
def _components(_server: int) -> tuple[Any, Any]:
    """Registered once for each Streamlit runtime."""
    code = st.components.v2.component("netbuild_code", js=f"{bundle.script()}\nexport default function () {{}}\n")
    view = st.components.v2.component("netbuild_player", js=bundle.asset("mount.js"), css=bundle.asset("player.css"))
    return code, view


def load_code() -> None:
    _components(id(runtime.get_instance()))[0](key="player-script")


def show(
    name: str,
    graph: Packet,
    runs: Sequence[Packet],
    *,
    on_node: Callable[[int], None] | None = None,
    on_action: Callable[[], None] | None = None,
    **options: object,
) -> None:
    """`options` go to assets/player/player.js. While `story` stays the same, so does the step."""
    key = f"player-{name}"

    def clicked() -> None:
        for serial, node in st.session_state[key].clicks or ():
            if on_node and serial > st.session_state.get("last-click", 0):
                st.session_state["last-click"] = serial
                on_node(int(node))

    options = {"name": name, "keys": True, "clickable": on_node is not None} | options
    _components(id(runtime.get_instance()))[1](
        key=key,
        data={"graph": graph._asdict(), "runs": [run._asdict() for run in runs], "options": options},
        on_clicks_change=clicked,
        on_action_change=on_action or (lambda: None),
    )
