"""A network as the player draws it: every node, or a summary."""

from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from netbuild.graph.communities import communities
from netbuild.graph.network import Network
from netbuild.sources.samples import figure_positions
from netbuild.views.picture import extras
from netbuild.views.picture.layout import Layout, given_layout, is_map, is_scatter, layout, side_by_side
from netbuild.views.picture.packet import Packet

DRAWN_UP_TO = (50_000, 400_000)  # nodes, edges
SUMMARY_ABOVE = (1100, 5500)  # from here on, a summary is offered too


class Mode(StrEnum):
    DRAWN = "drawn"
    SUMMARY = "summary"


class Picture(NamedTuple):
    packet: Packet
    network: Network
    extras: dict[str, float]  # what the player may ask for later, and roughly the seconds that each takes


def _fits(network: Network, limit: tuple[int, int]) -> bool:
    return network.node_count <= limit[0] and network.edge_count <= limit[1]


def has_summary(network: Network) -> bool:
    """Whether there is a choice between the drawing and the summary."""
    return _fits(network, DRAWN_UP_TO) and not _fits(network, SUMMARY_ABOVE)


def mode_for(network: Network, want_map: bool | None = None) -> Mode:
    """Whatever can be drawn is, unless `want_map` is False."""
    summarised = want_map is False and has_summary(network)
    return Mode.SUMMARY if summarised or not _fits(network, DRAWN_UP_TO) else Mode.DRAWN


def picture(
    network: Network, mode: Mode | None = None, places: Layout | None = None, sides: ArrayLike | None = None
) -> Picture:
    """`places` overrules the layout. With `sides`, a 0 or 1 for each node, two networks stand side by side."""
    mode = mode or mode_for(network)
    content: dict[str, Any] = {"mode": mode, "size": network.node_count, "fingerprint": network.fingerprint}
    sides = None if sides is None else np.asarray(sides, np.uint8)
    if mode == Mode.SUMMARY:
        return Picture(Packet.of(content), network, {})
    groups, later = communities(network.graph), extras.seconds(network)
    if sides is not None:
        places = places or side_by_side(network, sides, groups)
        del later["eccentricity"]  # the whole may be in two pieces
    given = None if places else given_layout(network)
    if given:
        content["given"] = extras.placed(given) | {"map": is_map(network), "scatter": is_scatter(network, given)}
    if not given or content["given"]["scatter"]:
        content["arranged"] = extras.placed(places or layout(network, groups))
        del later["arranged"]
    content |= {
        "names": network.names(range(network.node_count)),
        "edges": np.column_stack(network.graph.edges()).ravel(),
        "communities": groups,
        "sides": sides,
        "attributes": extras.attributes(network),
        "figure": figure_positions(network) is not None,
        "quick": extras.quick(later),
        "later": list(later),
    }
    return Picture(Packet.of(content), network, later)
