"""Bring a network, see that it was understood, and change it."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from netbuild.graph.network import Network
from netbuild.sources.files.tables.chooser import READ_AS
from netbuild.ui import shell
from netbuild.ui.network import editor, facts, reading
from netbuild.ui.parts import picker, widgets
from netbuild.ui.state import network_requests
from netbuild.ui.state.origins import Origin, Upload
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.text import lead, small
from netbuild.views import people


def show(space: Workspace) -> None:
    lead("Bring your own network")
    sources, messages = st.container(), st.container()
    with messages:
        if loaded := picker.opened(space, asks_here=True):
            picker.show_warnings(loaded)
        reading.ask(space)
    with sources:
        actions = _sources(space)
    if loaded is None:
        return
    network = loaded.network
    with st.container(gap="xsmall"):
        if network:
            _describe(loaded, network)
            with actions:
                if st.button(
                    "Find the newcomer's ties",
                    type="secondary" if space.offers_advice else "primary",
                    icon=":material/play_circle:",
                ):
                    st.switch_page(shell.page("explore"))
                facts.table_download(network)
        reading.review(space, loaded)
    with st.container():
        if network:
            facts.show_picture(loaded.title, network)
    with st.container():
        editor.show(space, loaded)
    if network:
        facts.show_measures(network)


def _describe(loaded: network_requests.Loaded, network: Network) -> None:
    size = f"{people.size(network)}."
    if loaded.reading:
        opening, story = f"{loaded.title} is open.", [f"{loaded.reading.format}: {size}"]
    else:
        opening, story = f"{loaded.title}.", [loaded.recipe.blurb] if loaded.recipe else []
    # The sentence on how a table was read stands beside its preview.
    notes = (note for note in network.notes if note not in network.warnings and not note.startswith(READ_AS))
    small(" ".join([*story, *notes]), opening)


def _sources(space: Workspace) -> DeltaGenerator:
    """Returns the row of controls, which has room for more."""
    own, other = st.columns([3, 5])
    with own:
        picker.file_picker(space, "network-file")
    other = other.container(gap="xsmall")
    with other:
        row = widgets.toolbar()
        small("A file stays in this server's memory, and is sent nowhere else.")
    with row:
        picker.network_picker(space)
        picker.generator_form(space)
        with st.popover("Paste", icon=":material/content_paste:"), st.form("paste", border=False):
            st.text_area(
                "Edges, or any supported format", key="pasted", placeholder="Ada, Ben\nBen, Cy", height=200, width=360
            )
            st.form_submit_button("Read the text", type="primary", on_click=_read_pasted, args=(space,))
        st.button(
            "Start from nothing",
            on_click=lambda: space.open(Origin(None)),
        )
    return row


def _read_pasted(space: Workspace) -> None:
    space.request(network_requests.from_upload(Upload("", st.session_state.pasted.encode("utf-8", "replace"))))
