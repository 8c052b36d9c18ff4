"""Adding and removing people and ties, with undo."""

from collections.abc import Callable

import streamlit as st

from netbuild.graph.draft import Draft
from netbuild.sources import editing
from netbuild.ui.parts import widgets
from netbuild.ui.state import network_requests
from netbuild.ui.state.network_requests import Loaded
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.text import notice
from netbuild.views.graph_files import save_network
from netbuild.wording import listing

_CHANGES: dict[str, tuple[Callable[..., Draft], int]] = {
    "Add tie": (editing.add_edge, 2),
    "Remove tie": (editing.remove_edge, 2),
    "Add person": (editing.add_node, 1),
    "Remove person": (editing.remove_node, 1),
}


def take_name(name: str) -> None:
    """A click in the picture fills in a name, so that two clicks describe a tie."""
    st.session_state["edit-second"], st.session_state["edit-first"] = st.session_state.get("edit-first", ""), name


def show(space: Workspace, loaded: Loaded) -> None:
    """For a toolbar."""

    def change(edit: Callable[..., Draft], names: int) -> None:
        typed = [st.session_state["edit-first"], st.session_state["edit-second"]]
        space.request(network_requests.edited(loaded, edit, *typed[:names]))

    with st.form("editor", border=False), widgets.toolbar():
        st.text_input("Person", key="edit-first", placeholder="type a name, or click someone")
        st.text_input("Other person, for a tie", key="edit-second")
        for label, arguments in _CHANGES.items():
            st.form_submit_button(label, on_click=change, args=arguments)
    st.button("Undo", icon=":material/undo:", on_click=space.undo, disabled=not space.history)
    st.download_button(
        "Save",
        lambda: save_network(loaded.draft, space.wishes.saved()),
        "network.json",
        icon=":material/download:",
        on_click="ignore",
        help="A file that opens here again unchanged.",
    )


def how_to_begin(loaded: Loaded) -> None:
    people = listing([str(label) for label in loaded.draft.labels[:1000]], 12)
    notice("info", f"{f'People so far: {people}. ' if people else ''}Type two names and add a tie to begin.")
