"""Algorithms 1-6: Max, Btw and ML, which work in F, and their simplified forms, which work in G."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from netbuild.algorithms.coverage import Coverage
from netbuild.algorithms.steps import DETAIL_LIMIT, Settings, Step, Steps, detail
from netbuild.graph.betweenness import betweenness
from netbuild.graph.network import Network
from netbuild.kernels.compiling import Array
from netbuild.wording import count

BETWEENNESS_TOLERANCE = 1e-9


def _pseudocode(*choice: str, in_f: bool) -> tuple[str, ...]:
    return (
        "S ← ∅;  F ← the whole network G" if in_f else "S ← ∅;  U ← all nodes of G",
        f"while {'F' if in_f else 'U'} is not empty:",
        *(f"  {line}" for line in choice),
        "  delete from F all within r−1 hops in F" if in_f else "  drop from U all within r−1 hops in G",
        "return S",
    )


MAX = _pseudocode("add to S the highest degree in F", in_f=True)
BTW = _pseudocode("add to S the highest betweenness in F", in_f=True)
ML = _pseudocode("start at the lowest degree in F", "walk r−1 hops uphill in F; add the end", in_f=True)
S_MAX = _pseudocode("add to S U's highest degree in G", in_f=False)
S_BTW = _pseudocode("add to S U's highest betweenness in G", in_f=False)
S_ML = _pseudocode("start at U's lowest degree in G", "walk r−1 hops uphill in G; add the end", in_f=False)


def max_degree(network: Network, settings: Settings) -> Steps:
    """Algorithm 1, Max."""
    return _greedy(Coverage(network, in_f=True), _highest_degree, MAX)


def max_betweenness(network: Network, settings: Settings) -> Steps:
    """Algorithm 2, Btw."""
    return _greedy(Coverage(network, in_f=True), _highest_betweenness, BTW)


def min_leaf(network: Network, settings: Settings) -> Steps:
    """Algorithm 3, ML."""
    return _greedy(Coverage(network, in_f=True), partial(_walk_from_leaf, settings), ML)


def simplified_max_degree(network: Network, settings: Settings) -> Steps:
    """Algorithm 4, S-Max."""
    return _greedy(Coverage(network), _highest_degree, S_MAX)


def simplified_max_betweenness(network: Network, settings: Settings) -> Steps:
    """Algorithm 5, S-Btw."""
    return _greedy(Coverage(network), _highest_betweenness, S_BTW)


def simplified_min_leaf(network: Network, settings: Settings) -> Steps:
    """Algorithm 6, S-ML."""
    return _greedy(Coverage(network), partial(_walk_from_leaf, settings), S_ML)


def _greedy(coverage: Coverage, choose: Callable[[Coverage], Iterator[Step]], code: tuple[str, ...]) -> Steps:
    yield coverage.begin()
    while coverage.left:
        for step in choose(coverage):
            yield step
        yield coverage.cover_from(step.picked[0], line=len(code) - 2)
    yield coverage.end(line=len(code) - 1)
    return None


def _degrees(coverage: Coverage, nodes: Array) -> Array:
    """The degrees of U's nodes: in F, or in G for the simplified algorithms."""
    network = coverage.network
    if coverage.in_f and len(nodes) < network.node_count:
        return network.graph.induced(nodes).degrees()
    return network.degrees[nodes]


def _pick(coverage: Coverage, best: Array, claim: str) -> Step:
    name = coverage.network.name(best[0])
    if coverage.left == 1:
        reason = f"{name} is the only node still uncovered."
    else:
        draw = f" It is the first of {len(best):,} equals." if len(best) > 1 else ""
        reason = f"{name} {claim}.{draw}"
    return Step(2, reason, picked=(int(best[0]),), equally_good=detail(best))


def _among(coverage: Coverage) -> str:
    return f"of the {coverage.left:,} {'left in F' if coverage.in_f and coverage.ties else 'still uncovered'}"


def _highest_degree(coverage: Coverage) -> Iterator[Step]:
    nodes = coverage.nodes()
    degrees = _degrees(coverage, nodes)
    most = degrees.max()
    claim = f"has the most ties, {most:,}, {_among(coverage)}"
    yield _pick(coverage, nodes[degrees == most], claim if most else "is cut off, like all that is left of F")


def _highest_betweenness(coverage: Coverage) -> Iterator[Step]:
    network, nodes = coverage.network, coverage.nodes()
    if coverage.in_f and coverage.ties:
        scores = betweenness(network.graph.induced(nodes))
    else:
        scores = network.betweenness[nodes]
    most = scores.max()
    claim = f"lies on the most shortest paths (betweenness {most:,.1f}) {_among(coverage)}"
    if not most:
        claim = f"is as good as any: none {_among(coverage)} lies between two others"
    yield _pick(coverage, nodes[scores >= most * (1 - BETWEENNESS_TOLERANCE)], claim)


def _walk_from_leaf(settings: Settings, coverage: Coverage) -> Iterator[Step]:
    network, nodes = coverage.network, coverage.nodes()
    own = _degrees(coverage, nodes)
    degrees = network.degrees
    if coverage.in_f:
        degrees = np.full(network.node_count, -1)
        degrees[nodes] = own
    leaves = nodes[own == own.min()]
    walk = [int(leaves[0])]
    name = network.name(walk[0])
    reason = f"{name} has the fewest ties, {own.min():,}, {_among(coverage)}: the walk starts at this leaf."
    yield Step(2, reason, looked_at=leaves[:1].copy(), path=(walk[0],))

    while len(walk) <= coverage.reach:
        onward = _uphill(network, degrees, walk[-1], walk[-2] if len(walk) > 1 else -1)
        if not onward:
            break
        walk.append(onward[0])
    if len(walk) == 1:
        reason = f"{name} has nowhere to walk, so it is picked itself."
    else:
        hops = count(len(walk) - 1, "hop")
        reason = f"{hops} from {name}, each to the best-connected neighbour, end at {network.name(walk[-1])}."
    ends = leaves[:0]
    if network.node_count <= DETAIL_LIMIT and settings.alternatives:
        ends = _possible_ends(network, degrees, leaves, coverage.reach)
    yield Step(3, reason, picked=(walk[-1],), path=tuple(walk), equally_good=detail(ends))


def _uphill(network: Network, degrees: Array, node: int, just_left: int) -> list[int]:
    """The neighbours of highest degree, other than the node just left. Degree −1 marks those not in F."""
    around = network.graph.neighbours(node)
    around = around[(around != just_left) & (degrees[around] >= 0)]
    return around[degrees[around] == degrees[around].max()].tolist() if len(around) else []


def _possible_ends(network: Network, degrees: Array, leaves: Array, reach: int) -> Array:
    """Where the walk could end if ties were broken otherwise."""
    moves, ends = {(-1, leaf) for leaf in leaves.tolist()}, set()
    for _ in range(reach):
        options = [(node, _uphill(network, degrees, node, left)) for left, node in moves]
        ends |= {node for node, onward in options if not onward}
        moves = {(node, other) for node, onward in options for other in onward}
    return np.array(sorted(ends | {node for _, node in moves}))
