"""Small networks that come with netbuild."""

import json
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import networkx as nx

from netbuild.graph.draft import Draft
from netbuild.graph.network import Network
from netbuild.paths import ASSETS

_FIGURES = ("figure-1", "figure-2")
_RECONSTRUCTION = "Reconstructed from the caption in Moskvina and Liu (2016); the original is unpublished."


@dataclass(frozen=True)
class Sample:
    title: str
    blurb: str
    credit: str
    build: Callable[[], nx.Graph]

    def load(self) -> Draft:
        return replace(Draft.from_networkx(self.build()), notes=())


def _figure(key: str) -> dict[str, Any]:
    return json.loads((ASSETS / "figures" / f"{key}.json").read_text(encoding="utf-8"))


def _figure_graph(key: str) -> nx.Graph:
    return nx.Graph(map(tuple, _figure(key)["edges"]))


def _southern_women() -> nx.Graph:
    graph = nx.davis_southern_women_graph()
    for _, record in graph.nodes(data=True):
        record["kind"] = "event" if record.pop("bipartite") else "woman"
    return graph


SAMPLES = {
    "figure-1": Sample(
        "Fig. 1 of the paper",
        "Max needs five ties here and S-Max two, because deleting covered nodes cuts the rest apart.",
        _RECONSTRUCTION,
        partial(_figure_graph, "figure-1"),
    ),
    "figure-2": Sample(
        "Fig. 2 of the paper",
        "Center befriends all four friends of node 0; Imp-Center gets by with three ties.",
        _RECONSTRUCTION,
        partial(_figure_graph, "figure-2"),
    ),
    "florentine": Sample(
        "Florentine families",
        "Marriages among the great families of 15th-century Florence, through which the Medici rose.",
        "Padgett's data, as in Breiger and Pattison (1986), from NetworkX.",
        nx.florentine_families_graph,
    ),
    "karate": Sample(
        "Karate club",
        "A club about to split around two leaders: a newcomer needs a friend in each camp.",
        "Zachary (1977), from NetworkX.",
        nx.karate_club_graph,
    ),
    "les-miserables": Sample(
        "Les Misérables",
        "Characters who share a chapter. Most heuristics cover it, yet leave the newcomer off center.",
        "Knuth, The Stanford GraphBase (1993), from NetworkX.",
        nx.les_miserables_graph,
    ),
    "southern-women": Sample(
        "Southern women",
        "Eighteen women and the fourteen events that they went to: every path alternates between the two.",
        "Davis, Gardner and Gardner (1941), from NetworkX.",
        _southern_women,
    ),
}


def figure_positions(network: Network) -> list[list[float]] | None:
    """The drawing that belongs to a figure's network, if this is one."""
    return _drawings().get(network.fingerprint)


@cache
def _drawings() -> dict[str, list[list[float]]]:
    return {SAMPLES[key].load().fingerprint: _figure(key)["positions"] for key in _FIGURES}
