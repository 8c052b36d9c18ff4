"""The textbook's greedy rule for set cover. It is not in the paper, and serves as a baseline."""

import numpy as np

from netbuild.algorithms.coverage import Coverage
from netbuild.algorithms.steps import Settings, Step, Steps, detail
from netbuild.graph.network import Network
from netbuild.graph.search import BATCH, distances
from netbuild.graph.ways.layers import Ways
from netbuild.graph.ways.waves import near_bits
from netbuild.kernels.compiling import Array
from netbuild.progress import checkpoint

GREEDY = (
    "S ← ∅;  U ← all nodes of G",
    "while U is not empty:",
    "  add to S whoever covers the most of U",
    "  drop from U all within r−1 hops in G",
    "return S",
)


def greedy_cover(network: Network, settings: Settings) -> Steps:
    """Tie to the node, covered or not, that covers the most of those still uncovered."""
    coverage = Coverage(network)
    yield coverage.begin()
    bounds = np.full(network.node_count, network.node_count)  # no node covers more; gains only ever fall
    while coverage.left:
        best = _covering_most(coverage, bounds, settings.alternatives)
        node = int(best[0])
        if coverage.left == 1:
            reason = f"{network.name(node)} is the first that covers the only node still uncovered."
        else:
            share = f"{bounds[node]:,} of the {coverage.left:,} still uncovered"
            reason = f"{network.name(node)} covers {share}, and no node covers more."
        yield Step(2, reason, picked=(node,), equally_good=detail(best))
        yield coverage.cover_from(node, line=3)
        bounds[node] = 0
    yield coverage.end(line=4)
    return None


def _covering_most(coverage: Coverage, bounds: Array, all_equals: bool) -> Array:
    """The first node that covers the most, or all that do. It lowers `bounds` only as far as it must.

    Only the node with the highest bound is measured. If it falls short, the nodes that it misses are hard to reach
    for others too: one search from a batch of them lowers the bound of every node that misses some.
    """
    graph, unasked = coverage.network.graph, coverage.nodes()
    possible = np.full(graph.size, coverage.left)  # the uncovered, less those that a node is known to miss
    while len(unasked):
        checkpoint()
        if len(unasked) > BATCH and not all_equals:
            leader = int(bounds.argmax())
            hops = distances(graph, leader)
            gain = np.count_nonzero(coverage.uncovered & (hops <= coverage.reach))
            if gain == bounds[leader]:
                return np.array([leader])
            bounds[leader] = gain
            unasked = unasked[np.argpartition(-hops[unasked], BATCH)]
        asked, unasked = unasked[:BATCH], unasked[BATCH:]
        possible -= len(asked) - np.bitwise_count(near_bits(Ways.of_hops(graph), asked, coverage.reach))
        np.minimum(bounds, possible, out=bounds)
    return np.flatnonzero(bounds == bounds.max())
