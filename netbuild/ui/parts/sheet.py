"""Shows what `views.sheet` builds, and hears its buttons."""

from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st
from streamlit import runtime

from netbuild.views.sheet import asset, joined


@cache
def _component(_server: int) -> Any:
    """Registered once for each Streamlit runtime."""
    return st.components.v2.component("netbuild_sheet", js=asset("sheet.js"), css=asset("sheet.css"))


def show(name: str, *parts: str | None, on_action: Callable[[str, int], None] | None = None) -> None:
    key = f"sheet-{name}"

    def clicked() -> None:
        for serial, action, number in st.session_state[key].clicks or ():
            if on_action and serial > st.session_state.get("last-action", 0):
                st.session_state["last-action"] = serial
                on_action(action, number)

    _component(id(runtime.get_instance()))(key=key, data={"html": joined(parts)}, on_clicks_change=clicked)
