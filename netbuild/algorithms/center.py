"""Algorithms 7 and 8, which befriend the friends of a center node."""

from collections import deque

import numpy as np

from netbuild.algorithms.coverage import Coverage
from netbuild.algorithms.steps import Settings, Step, Steps, detail
from netbuild.graph.csr import node_array
from netbuild.graph.eccentricity import Eccentricities
from netbuild.graph.network import Network
from netbuild.kernels.compiling import Array
from netbuild.wording import count, listing

CENTER = (
    "S ← ∅;  U ← all nodes of G",
    "c ← the center node of lowest degree",
    "for each neighbour of c:",
    "  add it to S",
    "  drop from U all within r−1 hops in G",
    "return S",
)

IMP_CENTER = (
    "S ← ∅;  U ← all nodes of G",
    "queue a center node's neighbours",
    "while U is not empty:",
    "  C ← the largest connected piece of U",
    "  if rad(C) < r: add a center of C to S",
    "  else: add the next in the queue to S",
    "  drop from U all within r−1 hops in G",
    "return S",
)


def center(network: Network, settings: Settings) -> Steps:
    """Algorithm 7, Center."""
    coverage = Coverage(network)
    yield coverage.begin()
    hub = network.eccentricities.first_center(lowest_degree=True)
    around = network.graph.neighbours(hub)
    yield Step(1, _introduce(network, hub), center=hub, looked_at=detail(around))
    for place, node in enumerate(around.tolist()):
        reason = f"{network.name(node)} is neighbour {place + 1:,} of {len(around):,} of {network.name(hub)}."
        yield Step(3, reason, picked=(node,), equally_good=detail(around[place:]))
        yield coverage.cover_from(node, line=4)
    yield coverage.end(line=5)
    return None


def improved_center(network: Network, settings: Settings) -> Steps:
    """Algorithm 8, Imp-Center. It tests rad(C) < r, as the paper's prose does."""
    coverage = Coverage(network)
    yield coverage.begin()
    hub = network.eccentricities.first_center(lowest_degree=True)
    around = network.graph.neighbours(hub)
    around = around[np.argsort(-network.degrees[around], kind="stable")]
    reason = f"{_introduce(network, hub)} They queue, best-connected first: {listing(network.names(around), 4)}."
    yield Step(1, reason, center=hub, looked_at=detail(around))
    queue, tied = deque(around.tolist()), np.zeros(network.node_count, np.bool_)

    while coverage.left:
        piece, measures = _largest_piece(coverage)
        radius = measures.radius()
        reason = f"The largest uncovered piece, C, has {count(len(piece), 'node')} and radius {radius}."
        yield Step(3, reason, looked_at=detail(piece))
        while queue and tied[queue[0]]:
            queue.popleft()
        if radius < network.radius or not queue:
            node = int(piece[measures.first_center()])
            why = f"C's radius is below r = {network.radius}" if radius < network.radius else "The queue is empty"
            line, reason = 4, f"{why}, so {network.name(node)}, at the center of C, is picked."
            equals = piece[measures.center()] if settings.alternatives else node_array(node)
        else:
            node = queue.popleft()
            line, reason = (5, f"C is too wide for one tie, so {network.name(node)}, next in the queue, is picked.")
            equals = around[~tied[around] & (network.degrees[around] == network.degrees[node])]
        tied[node] = True
        yield Step(line, reason, picked=(node,), looked_at=detail(piece), equally_good=detail(equals))
        yield coverage.cover_from(node, line=6)
    yield coverage.end(line=7)
    return None


def _introduce(network: Network, hub: int) -> str:
    neighbours = count(int(network.degrees[hub]), "neighbour")
    return f"{network.name(hub)} is the center node with the fewest ties. It has {neighbours}."


def _largest_piece(coverage: Coverage) -> tuple[Array, Eccentricities]:
    network, nodes = coverage.network, coverage.nodes()
    if len(nodes) == network.node_count:
        return nodes, network.eccentricities
    component = network.graph.induced(nodes).components()
    piece = nodes[component == np.bincount(component).argmax()]
    return piece, Eccentricities(network.graph.induced(piece))
