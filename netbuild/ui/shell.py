"""What surrounds every page: navigation, styles and the first start."""

from collections.abc import Callable

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from netbuild.graph.compiling import compile_behind
from netbuild.paths import APP_ROOT, ASSETS
from netbuild.ui import browser, links, player
from netbuild.ui.workspace import Workspace, workspace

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
    compile_behind()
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
    if compile_behind() and not st.session_state.get("told-of-compiling"):
        st.session_state["told-of-compiling"] = True
        st.toast("This is netbuild's first start here. It is slower while it compiles its kernels.", duration="long")
    with st.container(gap="xsmall" if name in ("explore", "compare", "network") else "small"):
        show(space)
    links.publish(space, name)
