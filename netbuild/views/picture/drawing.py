"""A network as the player draws it: every node, a summary, or a WebGL map."""

import json
from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np

from netbuild.graph.network import Network
from netbuild.views.picture.layout import Layout, layout

DRAWN_UP_TO = (1100, 5500)  # nodes, edges
MAP_UP_TO = (50_000, 400_000)


class Mode(StrEnum):
    DRAWN = "drawn"
    SUMMARY = "summary"
    MAP = "map"


class Packet(NamedTuple):
    """JSON for the browser, which parses it only if the id is new."""

    id: str
    json: str

    @classmethod
    def of(cls, identity: object, content: dict[str, Any]) -> "Packet":
        return cls(str(identity), json.dumps(content, separators=(",", ":"), default=lambda array: array.tolist()))


def _fits(network: Network, limit: tuple[int, int]) -> bool:
    return network.node_count <= limit[0] and network.edge_count <= limit[1]


def mode_for(network: Network, want_map: bool = False) -> Mode:
    if _fits(network, DRAWN_UP_TO):
        return Mode.DRAWN
    return Mode.MAP if want_map and _fits(network, MAP_UP_TO) else Mode.SUMMARY


def has_map(network: Network) -> bool:
    return mode_for(network, want_map=True) == Mode.MAP


def picture(network: Network, mode: Mode, places: Layout | None = None) -> Packet:
    content: dict[str, Any] = {"mode": mode, "size": network.node_count}
    if mode != Mode.SUMMARY:
        points, spacing = places or layout(network)
        names = network.names(range(network.node_count))
        content |= {
            "names": names,
            "shortNames": max(map(len, names)) <= 3,
            "x": points[:, 0].round().astype(int),
            "y": points[:, 1].round().astype(int),
            "spacing": spacing,
            "edges": np.column_stack(network.graph.edges()).ravel(),
            "degrees": network.degrees,
            "eccentricities": network.eccentricities.all(),
        }
    return Packet.of((network.fingerprint, mode.value), content)
