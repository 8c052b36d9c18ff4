"""What surrounds every page: navigation, styles and the first start."""

import threading
from collections.abc import Callable

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from netbuild.paths import APP_ROOT, ASSETS
from netbuild.ui import browser, links, player, waiting
from netbuild.ui.compute import compile_kernels
from netbuild.ui.text import lead
from netbuild.ui.workspace import Workspace, workspace

_KERNELS_READY = threading.Event()
_ICONS = {
    "explore": "play_circle",
    "network": "hub",
    "compare": "compare_arrows",
    "experiments": "science",
    "learn": "school",
}


def page(name: str) -> StreamlitPage:
    path = APP_ROOT / "pages" / f"{name}.py"
    return st.Page(
        path, title=name.title(), icon=f":material/{_ICONS[name]}:", url_path=name, default=name == "explore"
    )


def navigate() -> None:
    logo = str(ASSETS / "logo.svg")
    st.set_page_config(page_icon=logo, layout="wide")
    st.logo(logo)
    current = st.navigation([page(name) for name in _ICONS], position="top")
    st.set_page_config(page_title=f"{current.title} · netbuild")
    st.session_state.page = current.title.lower()
    current.run()


def open_page(show: Callable[[Workspace], None]) -> None:
    """A deep link that is the server's first request runs its page without app.py, so this navigates."""
    name = st.session_state.pop("page", None)
    if name is None:
        navigate()
        return
    st.html(ASSETS / "app.css")
    st.session_state["open-page"] = name
    space = workspace()
    links.follow(space, name)
    links.publish(space, name)
    with st.container(key="unseen-player-code"):
        player.load_code()
    browser.guard_pastes()
    if _kernels_ready():
        with st.container(gap="xsmall" if name in ("explore", "compare") else "small"):
            show(space)
        links.publish(space, name)


def _kernels_ready() -> bool:
    if not _KERNELS_READY.is_set():
        job = waiting.watch("kernels", "kernels", compile_kernels)
        if not job.ended.wait(waiting.PATIENCE):
            lead(
                "Getting netbuild ready",
                "On its first start on a machine it compiles its graph kernels. Later starts are quick.",
            )
            waiting.show_progress("kernels", job, "Preparing", None)
            return False
        _KERNELS_READY.set()
    return True
