"""What surrounds every page: navigation and styles."""

from collections.abc import Callable

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from netbuild.kernels.compiling import compile_behind
from netbuild.paths import APP_ROOT, ASSETS
from netbuild.ui.parts import browser, keeping, own_rules, player
from netbuild.ui.state import links
from netbuild.ui.state.workspace import Workspace, workspace

_ICONS = {
    "explore": "play_circle",
    "advice": "person_search",
    "network": "hub",
    "compare": "compare_arrows",
    "merge": "merge",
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
    with st.container(key="unseen-player-code"):
        player.load_code()
    browser.guard_pastes()
    keeper = st.container(key="unseen-keeping")
    if keeping.receive():
        _fill(show, workspace(), name)
    with keeper:
        keeping.send(workspace())


def _fill(show: Callable[[Workspace], None], space: Workspace, name: str) -> None:
    own_rules.follow(space)
    links.follow(space, name)
    links.publish(space, name)
    with st.container(gap="small" if name in ("experiments", "learn") else "xsmall"):
        above = st.empty()
        show(space)
    with above:
        keeping.warn_if_unkept(space)
    _offer_advice(space, name)
    links.publish(space, name)


def _offer_advice(space: Workspace, name: str) -> None:
    """In the navigation bar, so that it moves nothing on the page."""
    if name == "advice":
        space.offers_advice = False
    elif name != "network" and space.offers_advice and space.recipe is None and space.current and space.current.network:
        with st.container(key="advice-offer", width="content"):
            st.page_link(
                page("advice"),
                label="Your file is open: see whom to get to know",
                icon=":material/arrow_forward:",
                icon_position="right",
            )
