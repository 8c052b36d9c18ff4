"""Keeping the diameter (Theorem 3) and shrinking it (Algorithms 9 and 10)."""

import random

import numpy as np

from netbuild.algorithms.coverage import closing_step
from netbuild.algorithms.steps import NOBODY, Settings, Step, Steps, detail
from netbuild.errors import InputError
from netbuild.graph.eccentricity import Eccentricities
from netbuild.graph.network import Network
from netbuild.graph.search import descend, distances
from netbuild.kernels.compiling import Array
from netbuild.progress import report
from netbuild.wording import count

PRESERVE = (
    "S ← ∅;  Δ ← the diameter of G",
    "if eccentricities differ: S ← a center node",
    "else if G is complete: S ← all nodes",
    "else: S ← a lowest degree's neighbours",
    "return S",
)

PERIPHERY = (
    "S ← ∅",
    "until S ≠ ∅ and the diameter ≤ Δ:",
    "  draw a pair at diameter distance",
    "  add both ends to S; measure again",
    "return S",
)

CP = (
    "S ← ∅",
    "add the first center node to S",
    "until the diameter ≤ Δ:",
    "  draw a node of the periphery",
    "  add it to S; measure again",
    "return S",
)


def default_delta(network: Network) -> int:
    return max(2, network.diameter - 1)


def allowed_deltas(network: Network) -> range:
    return range(1, 3) if network.is_complete else range(2, network.diameter + 1)


def check_delta(network: Network, delta: int) -> None:
    allowed = allowed_deltas(network)
    if delta not in allowed:
        raise InputError(
            f"The target diameter must be from {allowed[0]} to {allowed[-1]} for this network, not {delta}."
        )


def opening_step(network: Network, delta: int) -> Step:
    reason = (
        f"The diameter is {network.diameter}. The target Δ is {delta}: "
        f"everybody, the newcomer too, within {count(delta, 'hop')} of everybody."
    )
    return Step(0, reason, diameter=network.diameter)


class Joining:
    """The current graph: G until the first tie, then G⊕u."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.ties: list[int] = []
        self.graph = network.graph
        self.measures = network.eccentricities

    @property
    def diameter(self) -> int:
        return self.measures.diameter()

    def name(self, node: int) -> str:
        return "the newcomer" if node == self.network.node_count else self.network.name(node)

    def untied(self, nodes: Array) -> Array:
        return nodes[~np.isin(nodes, [*self.ties, self.network.node_count])]

    def longest_path(self, start: int, draw: random.Random) -> tuple[int, ...]:
        """A shortest path from `start` to a random one of the nodes farthest from it."""
        distance = distances(self.graph, start)
        end = draw.choice(np.flatnonzero(distance == distance.max()).tolist())
        return tuple(reversed(descend(self.graph, distance, end)))

    def tie(
        self, nodes: Array, line: int, reason: str, equally_good: Array = NOBODY, center: int | None = None
    ) -> Step:
        before = self.diameter
        self.graph = self.network.graph.joined([*self.ties, *nodes])
        self.measures = self.measures.with_more_edges(self.graph) if self.ties else Eccentricities(self.graph)
        self.ties += nodes.tolist()
        after = self.diameter
        report(f"Diameter {after}, with {count(len(self.ties), 'tie')}")
        change = "falls to" if after < before else "rises to" if after > before else "stays at"
        return Step(
            line,
            f"{reason} The diameter {change} {after}.",
            picked=tuple(nodes.tolist()),
            equally_good=detail(equally_good),
            center=center,
            diameter=after,
        )


def preserve(network: Network, settings: Settings) -> Steps:
    """Theorem 3: join without making the diameter larger."""
    yield opening_step(network, settings.target)
    joining = Joining(network)
    if network.radius < network.diameter:
        hub = network.eccentricities.first_center()
        reason = f"Case (a): eccentricities differ, so one tie is enough, to the center node {network.name(hub)}."
        equals = network.eccentricities.center() if settings.alternatives else np.array([hub])
        yield joining.tie(np.array([hub]), 1, reason, equals, center=hub)
    elif network.is_complete:
        everyone = np.arange(network.node_count)
        reason = "Case (b): the network is complete, so the newcomer must tie to everyone."
        yield joining.tie(everyone, 2, reason, everyone)
    else:
        lowest = int(network.degrees.argmin())
        around = network.graph.neighbours(lowest)
        reason = (
            "Case (c): all eccentricities are equal, so the newcomer ties to the neighbours of "
            f"{network.name(lowest)}, a node of lowest degree."
        )
        yield joining.tie(around, 3, reason, around, center=lowest)
    yield closing_step(network, joining.ties, line=4)
    return None


def periphery(network: Network, settings: Settings) -> Steps:
    """Algorithm 9, Periphery. The pair is a random peripheral node and a random node farthest from it."""
    yield opening_step(network, settings.target)
    joining, draw = Joining(network), random.Random(settings.seed)
    while not joining.ties or joining.diameter > settings.target:
        outermost = joining.measures.periphery()
        path = joining.longest_path(draw.choice(outermost.tolist()), draw)
        ends = np.array([path[0], path[-1]])
        apart = count(len(path) - 1, "hop")
        reason = f"No pair is farther apart than {joining.name(ends[0])} and {joining.name(ends[1])}: {apart}."
        yield Step(2, reason, looked_at=ends, path=path, equally_good=detail(outermost[outermost < network.node_count]))
        ends = joining.untied(ends)
        reason = f"The newcomer ties to {' and '.join(network.names(ends))}."
        yield joining.tie(ends, 3, reason)
    yield closing_step(network, joining.ties, line=4)
    return None


def center_periphery(network: Network, settings: Settings) -> Steps:
    """Algorithm 10, CP."""
    yield opening_step(network, settings.target)
    joining, draw = Joining(network), random.Random(settings.seed)
    hub = network.eccentricities.first_center()
    equals = network.eccentricities.center() if settings.alternatives else np.array([hub])
    yield joining.tie(np.array([hub]), 1, f"{network.name(hub)} is the first center node.", equals, center=hub)
    while joining.diameter > settings.target:
        outermost = joining.untied(joining.measures.periphery())
        path = joining.longest_path(draw.choice(outermost.tolist()), draw)
        name, far = network.name(path[0]), count(len(path) - 1, "hop")
        reason = f"{name} is on the periphery: {far} from {joining.name(path[-1])}."
        yield Step(3, reason, looked_at=np.array(path[:1]), path=path, equally_good=detail(outermost))
        yield joining.tie(np.array(path[:1]), 4, f"The newcomer ties to {name}.")
    yield closing_step(network, joining.ties, line=5)
    return None
