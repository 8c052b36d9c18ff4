"""Bring a network, see that it was understood, and change it."""

import streamlit as st

from netbuild.graph.network import Network
from netbuild.ui import shell
from netbuild.ui.network import choosing, editor, facts, reading
from netbuild.ui.parts import keeping, picker, widgets
from netbuild.ui.state.network_requests import Loaded
from netbuild.ui.state.origins import Origin, Upload
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.text import lead, small
from netbuild.views import people


def show(space: Workspace) -> None:
    lead("Bring your own network")
    bar, review, messages = widgets.toolbar(), st.container(gap="xsmall"), st.container(gap="xsmall")
    with messages:
        loaded = picker.opened(space, asks_here=True)
        reading.ask(space)
    with bar:
        _sources(space)
    # The options stay in their place while the same file is read another way.
    if space.current and space.current.reading and space.current.origin.is_version_of(space.origin):
        with review:
            reading.review(space, space.current)
    if loaded is None:
        return
    with bar:
        choosing.controls(space, loaded)
    with messages:
        picker.show_warnings(loaded)
        choosing.effect(loaded)
        choosing.offers(space)
    if network := loaded.network:
        with bar:
            st.space("stretch")
            if st.button("Whom should I get to know?", type="primary", icon=":material/person_search:"):
                st.switch_page(shell.page("advice"))
    with st.container():
        if network:
            facts.show_picture(loaded.title, network, loaded.noun)
    with widgets.toolbar():
        editor.show(space, loaded)
        if network:
            facts.table_download(network)
    if network:
        _describe(loaded, network)
        facts.show_measures(network)
    else:
        editor.how_to_begin(loaded)


def _sources(space: Workspace) -> None:
    picker.source(space)
    with st.popover("Paste", icon=":material/content_paste:"), st.container(width=380):
        label = "Ties, or any supported format"
        keeping.show_field("paste", label, "pasted", lambda text: space.open(Origin(Upload(*text))))
    st.button("Start from nothing", on_click=space.open, args=(Origin(None),))


def _describe(loaded: Loaded, network: Network) -> None:
    story = [f"{loaded.reading.format}."] if loaded.reading else [loaded.recipe.blurb] if loaded.recipe else []
    notes = (note for note in network.notes if note not in network.warnings)
    small(" ".join([*story, *notes]), f"{loaded.title}: {people.size(network, loaded.noun)}.")
