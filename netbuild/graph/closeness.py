"""How near every node is to all the others."""

import numpy as np

from netbuild.graph.csr import Csr
from netbuild.graph.ways.layers import Ways
from netbuild.graph.ways.tolls import Tolls
from netbuild.graph.ways.waves import savings
from netbuild.kernels.compiling import Array


def total_tolls(ways: Ways, tolls: Tolls) -> Array:
    """For each node, the sum of the tolls of all the others. It takes a search from every node."""
    nodes, prices = np.arange(ways.size), np.full(ways.size, tolls.most)
    return ways.size * tolls.most - savings(ways, nodes, prices, tolls, start=0, title="Adding up distances")


def closeness(graph: Csr) -> Array:
    """One over each node's average distance to all that it can reach.

    >>> closeness(Csr.from_edges(5, [0, 1, 2], [1, 2, 3])).tolist()
    [0.5, 0.75, 0.75, 0.5, 0.0]
    """
    component, tolls = graph.components(), Tolls.of_distance(graph.size)
    reached = np.bincount(component)[component]
    hops = total_tolls(Ways.of_hops(graph), tolls) - (graph.size - reached) * tolls.most
    return (reached - 1) / np.maximum(hops, 1)
