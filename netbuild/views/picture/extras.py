"""What the player knows of the nodes beyond their ties. Whatever takes time is sent only when it asks."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from netbuild.graph.closeness import closeness
from netbuild.graph.forecast import search_seconds
from netbuild.graph.network import Network
from netbuild.graph.search import UNREACHED, distances
from netbuild.kernels.compiling import Array
from netbuild.sources.selection import value_text
from netbuild.views.picture.layout import Layout, layout
from netbuild.views.picture.packet import Packet

QUICK = 6.0  # seconds; anything slower waits until the user asks for it by name
SMALL_PIECE = 40  # people
_WORD = re.compile(r"[^\W_]+")
_NAMING = re.compile(r"(.*[\W_])?(id|key|label)|.*name", re.IGNORECASE)  # an attribute's title


def _betweenness(network: Network) -> Array:
    """As a share of all pairs of other nodes."""
    others = network.node_count - 1
    return network.betweenness / max(others * (others - 1) / 2, 1)


def _closeness(network: Network) -> Array:
    """Within one's piece, times the share of the others who are in it, or a pair would outdo everyone."""
    return closeness(network.graph) * (np.array(network.piece_sizes)[network.pieces] - 1) / (network.node_count - 1)


def _eccentricity(network: Network) -> Array:
    """Within one's piece."""
    found, sizes = np.zeros(network.node_count, np.int32), np.array(network.piece_sizes)
    large = int((sizes > SMALL_PIECE).sum())
    for rank in range(large):
        found[network.piece_nodes(rank)] = network.piece(rank).eccentricities.all()
    # One search serves a person from each of the small pieces.
    nodes = np.argsort(network.pieces, kind="stable")[sizes[:large].sum() :]
    graph, pieces = network.graph.induced(nodes), network.pieces[nodes]
    places = np.arange(len(nodes)) - np.searchsorted(pieces, pieces)
    for place in range(sizes[large:].max(initial=0)):
        hops = distances(graph, np.flatnonzero(places == place))
        found[nodes] = np.maximum(found[nodes], np.where(hops < UNREACHED, hops, 0))
    return found


MEASURES: dict[str, Callable[[Network], Array]] = {
    "eccentricity": _eccentricity,
    "closeness": _closeness,
    "betweenness": _betweenness,
}


def seconds(network: Network) -> dict[str, float]:
    """A rough forecast for each extra, quickest first."""
    searches = network.node_count * search_seconds(network.graph)
    return {
        "eccentricity": 0,
        "arranged": network.node_count / 20_000,
        "closeness": searches / 10,
        "betweenness": searches,
    }


def quick(forecast: Mapping[str, float]) -> list[str]:
    return [name for name, needed in forecast.items() if needed <= QUICK]


def extra(network: Network, name: str) -> Packet:
    value = placed(layout(network)) if name == "arranged" else MEASURES[name](network).round(9)
    return Packet.of({name: value})


def placed(places: Layout) -> dict[str, Any]:
    x, y = places.points.round().astype(int).T
    return {"x": x, "y": y, "spacing": places.spacing}


def attributes(network: Network) -> list[dict[str, Any]]:
    """Each as numbers if all its values are, else as text. A missing value is None."""
    columns = []
    for name in network.traits:
        values = network.details.attributes[name].tolist()
        numeric = _are_numbers(value for value in values if value is not None)
        shown = values if numeric else [value_text(value) or None for value in values]
        echoes = [node for node in range(len(values)) if repeats_name(network, name, node)] if _is_naming(name) else []
        columns.append({"name": name, "numeric": numeric, "values": shown, "echoes": echoes})
    return columns


def _is_naming(attribute: str) -> bool:
    return bool(_NAMING.fullmatch(attribute))


def repeats_name(network: Network, attribute: str, node: int) -> bool:
    """Whether a person's id, label or part of a name says nothing that their name does not."""
    if not _is_naming(attribute):
        return False
    value = value_text(network.details.attributes[attribute][node])
    said, name = (_WORD.findall(text.casefold()) for text in (value, network.name(node)))
    return set(said) <= set(name) or "".join(said) == "".join(name)


def _are_numbers(values: Iterable[Any]) -> bool:
    """Those that JavaScript holds exactly: a longer whole number is an identifier."""
    return all(
        isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 2**53 for value in values
    )
