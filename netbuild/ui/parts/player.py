"""The browser's player, as a Streamlit component."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import Any

import streamlit as st
from streamlit import runtime

from netbuild.graph.network import Network
from netbuild.ui.work import waiting
from netbuild.views.picture import Packet, Picture, bundle, extras
from netbuild.views.picture.pages import Look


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
    graph: Picture,
    runs: Sequence[Packet],
    *,
    on_node: Callable[[int], None] | None = None,
    on_select: Callable[[int | None], None] | None = None,
    on_action: Callable[[], None] | None = None,
    node_actions: Mapping[str, Callable[[int], None]] | None = None,
    unasked: Sequence[str] = (),
    **options: object,
) -> None:
    """A click on a node selects it, which `on_select` hears; with `on_node`, it calls that instead.

    `node_actions` are buttons on the selected node's card, by their labels.
    The `unasked` extras follow the picture at once; others wait until the browser asks.
    `options` go to assets/player/player.js. While `story` stays the same, so does the step; `selected` selects a node.
    """
    key, component = f"player-{name}", _components(id(runtime.get_instance()))[1]
    listeners: dict[str | None, Any] = {None: on_node or on_select}
    listeners.update(node_actions or {})

    def clicked() -> None:
        for serial, node, button in st.session_state[key].clicks or ():
            if listeners.get(button) and serial > st.session_state.get("last-click", 0):
                st.session_state["last-click"] = serial
                listeners[button](node)

    def send(part: str, packet: Packet, **more: str) -> None:
        # Apart from the rest, because Streamlit does not send an unchanged element twice.
        component(key=f"{key}-{part}", data={"name": name, "packet": packet._asdict(), **more})

    options = {
        "name": name,
        "unasked": unasked,
        "keys": True,
        "clicks": "act" if on_node else on_select and "select",
    } | options
    options["buttons"] = list(node_actions or ())
    with st.container(gap=None):
        send("graph", graph.packet)
        component(
            key=key,
            data={"name": name, "graph": graph.packet.id, "runs": [run._asdict() for run in runs], "options": options},
            on_clicks_change=clicked,
            on_action_change=on_action or _ignore,
            on_wanted_change=_ignore,
            on_look_change=_ignore,
        )
        names = [*unasked, *wanted(name, graph.network)]
        for extra in graph.extras:
            slot, work = f"{key}/{extra}", partial(extras.extra, graph.network, extra)
            doing = "Arranging the picture" if extra == "arranged" else f"Measuring {extra}"
            if extra not in names:
                waiting.release(slot)
            elif packet := waiting.wait_for(slot, (extra, graph.network.fingerprint), work, doing, patience=0.3):
                send(extra, packet, extraOf=graph.packet.id)


def wanted(name: str, network: Network) -> list[str]:
    """The extras that a player has asked for."""
    return list(_told(name, network, "wanted").get("names", []))


def look(name: str, network: Network) -> Look:
    """What the user chose in a player's menu, for an export that is to match the screen."""
    return dict(_told(name, network, "look").get("chosen", {}))


def _told(name: str, network: Network, state: str) -> dict[str, Any]:
    told = st.session_state.get(f"player-{name}", {}).get(state) or {}
    return told if told.get("network") == network.fingerprint else {}


def _ignore() -> None:
    """A component has only the states and triggers for which it is given a callback."""
