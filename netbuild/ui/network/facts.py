"""A network's picture with its table of people, and its charts."""

import streamlit as st

from netbuild.graph.network import Network
from netbuild.ui.network import editor
from netbuild.ui.parts import browser, player, widgets
from netbuild.ui.text import small
from netbuild.ui.work import slow_measures, waiting
from netbuild.ui.work.cached_runs import picture_of
from netbuild.views import charts, people
from netbuild.views.picture import Mode, extras, mode_for, stills
from netbuild.wording import count

ROWS_SHOWN = 2000
EDITOR_HEIGHT = 72  # pixels


def show_picture(title: str, network: Network, noun: str) -> None:
    largest, its = network.piece().eccentricities, _of_the_largest(network)
    if mode_for(network) == Mode.SUMMARY:
        sizes = dict(stills.size_facts(network, noun))
        spans = {f"Radius{its}": largest.radius_span(), f"Diameter{its}": largest.diameter_span()}
        with st.container(horizontal=True):
            for label, value in (sizes | spans).items():
                st.metric(label, str(value), border=True)
        return

    def selected(node: int | None) -> None:
        if node is not None:
            editor.take_name(network.name(node))

    key = ("landmarks", network.fingerprint, title, noun, largest.diameter_span().exact)
    if drawn := waiting.wait_for(
        "network/picture",
        key,
        lambda: (picture_of(network), stills.landmarks(network, title, noun)),
        "Drawing the network",
    ):
        measures = [name for name in extras.quick(drawn[0].extras) if name in extras.MEASURES]
        player.show(
            "network", drawn[0], [drawn[1]], keys=False, leave=EDITOR_HEIGHT, unasked=measures, on_select=selected
        )


def _of_the_largest(network: Network) -> str:
    return "" if network.is_connected else " of the largest piece"


def table_download(network: Network) -> None:
    asked = player.wanted("network", network)
    st.download_button(
        "Table (CSV)",
        lambda: people.table_csv(network, asked),
        "people.csv",
        icon=":material/download:",
        on_click="ignore",
    )


def show_measures(network: Network) -> None:
    if not browser.has_painted() or not slow_measures.has_diameter(network.piece()):
        return
    measured = waiting.wait_for(
        "network/facts",
        ("measured", network.fingerprint),
        lambda: (charts.degree_chart(network), charts.eccentricity_chart(network)),
        "Measuring everyone",
    )
    if measured is None:
        return
    for column, chart in zip(st.columns(2, gap="large"), measured, strict=True):
        with column:
            widgets.chart(chart, chart.title)
    if mode_for(network) == Mode.SUMMARY:
        for name, members in stills.landmark_facts(network.piece())[2:]:
            small(members, f"{name}{_of_the_largest(network)}:")
        _table_without_picture(network)


@st.fragment
def _table_without_picture(network: Network) -> None:
    st.subheader("People, most central first", anchor=False)
    sought = st.text_input("Search by name", type="search", live=True, width=320).strip().casefold()
    found = [
        node for node in people.most_central_first(network) if not sought or sought in network.name(node).casefold()
    ]
    small(count(len(found), "person") + (f"; the first {ROWS_SHOWN:,} are shown." if len(found) > ROWS_SHOWN else "."))
    st.dataframe(
        people.table(network, found[:ROWS_SHOWN], ["eccentricity"]), hide_index=True, alt="The network's people"
    )
