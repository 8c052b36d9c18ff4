"""Small scripts for what only the browser knows."""

from functools import cache
from typing import Any

import streamlit as st
from streamlit import runtime

from netbuild.paths import ASSETS


@cache
def _component(name: str, _server: int) -> Any:
    """Registered once for each Streamlit runtime."""
    return st.components.v2.component(f"netbuild_{name}", js=(ASSETS / f"{name}.js").read_text(encoding="utf-8"))


def _run_script(name: str, **options: Any) -> Any:
    with st.container(key=f"unseen-{name}"):
        return _component(name, id(runtime.get_instance()))(key=f"{name}-script", **options)


def guard_pastes() -> None:
    """Refuses a paste that is too long for one of Streamlit's fields."""
    _run_script("paste")


def has_painted() -> bool:
    """False until the browser has drawn what the page holds so far; the page then runs again. Once a session.

    Put charts and tables that stand below a picture behind it: their libraries hold up a fresh browser for seconds.
    """
    if st.session_state.get("painted") or st.context.url is None:  # a test without a browser has no address
        return True
    _ask_for_paint()
    return False


@st.fragment
def _ask_for_paint() -> None:
    """In a fragment, so that the answer waits its turn and cannot overtake a click."""
    if _run_script("painted", on_painted_change=lambda: None).painted:
        st.session_state.painted = True
        st.rerun()
