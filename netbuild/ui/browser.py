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
    """A long paste into the field keyed "pasted" goes to the uploader keyed "network-file"; elsewhere it is refused."""
    _run_script("paste")
