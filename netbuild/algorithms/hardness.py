"""Theorem 1's reduction from dominating sets to broker sets."""

from itertools import combinations

import networkx as nx

from netbuild.errors import InputError
from netbuild.graph.draft import Draft
from netbuild.graph.network import Network

MOST_NODES = 14  # the dominating set is found by trying all sets


def layer_label(network: Network, node: int, layer: int) -> str:
    return network.name(node) + "₁₂₃"[layer - 1]


def three_layers(network: Network) -> Network:
    """Three copies of each node in a chain: the first copies form a clique, the second a copy of G."""
    if network.node_count > MOST_NODES:
        raise InputError(f"This graph has {network.node_count:,} nodes; the lesson takes up to {MOST_NODES}.")
    if network.radius == 1:
        raise InputError("One node is tied to all others, so it dominates alone. The theorem needs a radius above 1.")
    nodes = range(network.node_count)
    edges = [((v, layer), (v, layer + 1)) for v in nodes for layer in (1, 2)]
    edges += [((v, 1), (w, 1)) for v, w in combinations(nodes, 2)]
    edges += [((v, 2), (w, 2)) for v, w in zip(*network.graph.edges(), strict=True)]
    graph = nx.Graph((layer_label(network, *a), layer_label(network, *b)) for a, b in edges)
    return Draft.from_networkx(graph).network()


def smallest_dominating_set(network: Network) -> list[int]:
    """The fewest nodes such that everyone is one of them or next to one."""
    nodes = range(network.node_count)
    around = [{node, *network.graph.neighbours(node).tolist()} for node in nodes]
    candidates = (chosen for size in nodes for chosen in combinations(nodes, size + 1))
    return list(next(c for c in candidates if len(set().union(*(around[v] for v in c))) == len(nodes)))
