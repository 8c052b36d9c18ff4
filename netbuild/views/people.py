"""A network's people as a table, with their measures and attributes."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from netbuild.graph.details import unused_name
from netbuild.graph.network import Network
from netbuild.views.graph_files import csv_bytes
from netbuild.views.picture import extras
from netbuild.wording import count


def size(network: Network, noun: str = "person") -> str:
    """They are nodes where the paper is taught, and elsewhere people."""
    pieces = "" if network.is_connected else f", in {len(network.piece_sizes):,} pieces"
    return f"{count(network.node_count, noun)}, {count(network.edge_count, 'tie')}{pieces}"


def most_central_first(network: Network) -> list[int]:
    """Piece by piece, from the largest."""
    return list(np.lexsort((-network.degrees, extras.MEASURES["eccentricity"](network), network.pieces)).tolist())


def table(network: Network, nodes: Sequence[int], measures: Iterable[str]) -> dict[str, list[Any]]:
    """The columns by their headings."""
    columns = {"name": network.names(nodes), "ties": network.degrees[nodes].tolist()}
    if not network.is_connected:
        columns["piece"] = (network.pieces[nodes] + 1).tolist()
    columns |= {name: extras.MEASURES[name](network)[nodes].round(9).tolist() for name in measures}
    for attribute in extras.attributes(network):
        columns[unused_name(attribute["name"], columns)] = [attribute["values"][node] for node in nodes]
    return columns


def table_csv(network: Network, asked: Sequence[str] = ()) -> bytes:
    """Everyone. A measure that takes long on this network is left out, unless it was `asked` for."""
    wanted = {*asked, *extras.quick(extras.seconds(network))}
    columns = table(network, most_central_first(network), [name for name in extras.MEASURES if name in wanted])
    return csv_bytes(list(columns), zip(*columns.values(), strict=True))
