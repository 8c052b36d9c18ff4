"""A network's picture, measures, charts and node table."""

from typing import NamedTuple

import numpy as np
import pandas as pd
import streamlit as st

from netbuild.graph.network import Network
from netbuild.ui import browser, player, waiting, widgets
from netbuild.ui.compute import picture_of
from netbuild.ui.network import editor
from netbuild.ui.text import small
from netbuild.ui.workspace import Workspace
from netbuild.views import charts
from netbuild.views.graph_files import csv_bytes
from netbuild.views.picture import Mode, mode_for, stills
from netbuild.wording import count

ROWS_SHOWN = 2000


class Measured(NamedTuple):
    degrees: charts.Chart
    eccentricities: charts.Chart
    nodes: pd.DataFrame


def show(space: Workspace, title: str, network: Network) -> None:
    mode = mode_for(network, space.show_map)
    with st.container():
        if mode == Mode.SUMMARY:
            sizes = {"Nodes": network.node_count, "Edges": network.edge_count}
            with st.container(horizontal=True):
                for label, value in (sizes | {"Radius": network.radius, "Diameter": network.diameter}).items():
                    st.metric(label, f"{value:,}", border=True)
        elif drawn := waiting.wait_for(
            "network/picture",
            ("landmarks", network.fingerprint, mode, title),
            lambda: (picture_of(network, mode), stills.landmarks(network, title)),
            "Drawing the network",
        ):
            player.show(
                "network",
                drawn[0],
                [drawn[1]],
                height="min(62vh, 720px)",
                keys=False,
                on_node=lambda node: editor.take_name(network.name(node)),
            )
    if not browser.has_painted():
        return
    key = ("measured", network.fingerprint)
    measured = waiting.wait_for("network/facts", key, lambda: _measure(network), "Measuring every node")
    if measured is None:
        return
    if mode == Mode.SUMMARY:
        for name, members in stills.landmark_facts(network)[2:]:
            small(members, f"{name}:")
    for column, chart in zip(st.columns(2, gap="large"), measured[:2], strict=True):
        with column:
            widgets.chart(chart, chart.title)
    _node_table(measured.nodes)


def _measure(network: Network) -> Measured:
    eccentricities = network.eccentricities.all()
    roles = np.select(
        [eccentricities == network.radius, eccentricities == network.diameter], ["center", "periphery"], ""
    )
    names = network.names(range(network.node_count))
    nodes = pd.DataFrame({"Name": names, "Degree": network.degrees, "Eccentricity": eccentricities, "Place": roles})
    nodes = nodes.sort_values(["Eccentricity", "Degree"], ascending=[True, False], kind="stable")
    return Measured(charts.degree_chart(network), charts.eccentricity_chart(network), nodes)


@st.fragment
def _node_table(nodes: pd.DataFrame) -> None:
    st.subheader("Nodes, most central first", anchor=False)
    with widgets.toolbar():
        sought = st.text_input("Search by name", type="search", live=True, width=320).strip()
        found = nodes[nodes.Name.str.contains(sought, case=False, regex=False)] if sought else nodes

        st.download_button(
            "CSV",
            lambda: csv_bytes(found.columns, found.itertuples(index=False)),
            "nodes.csv",
            icon=":material/download:",
            on_click="ignore",
        )
    small(count(len(found), "node") + (f"; the first {ROWS_SHOWN:,} are shown." if len(found) > ROWS_SHOWN else "."))
    st.dataframe(found.head(ROWS_SHOWN), hide_index=True, alt="The network's nodes")
