"""Who asks, whom they know, and whom they may approach."""

import math
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from netbuild.graph.csr import Csr, node_array
from netbuild.graph.eccentricity import Eccentricities
from netbuild.graph.network import Network
from netbuild.graph.search import UNREACHED, distances
from netbuild.kernels.compiling import Array
from netbuild.solver.conditions import Conditions
from netbuild.solver.sets import Sets


class Situation:
    """Nodes are numbers here. With nothing but a network, it is the paper's: a stranger who may approach anybody.

    The subject u is `member`, or else a newcomer. H is the network with u, its known ties and its new ties.
    """

    def __init__(
        self,
        network: Network,
        member: int | None = None,
        known: ArrayLike = (),
        avoid: ArrayLike = (),
        costs: Array | None = None,
        targets: ArrayLike | None = None,
    ) -> None:
        self.network, self.graph, self.member = network, network.graph, member
        self.subject = network.node_count if member is None else member
        self.known = np.setdiff1d(node_array(known), [self.subject])
        self.avoid = np.setdiff1d(node_array(avoid), [self.subject])
        self.friends = self.known if member is None else np.union1d(self.known, self.graph.neighbours(member))
        self.costs = np.ones(network.node_count) if costs is None else costs
        self.everyone = np.arange(network.node_count) != self.subject
        self.is_target = self.everyone.copy()
        if targets is not None:
            self.is_target &= np.isin(np.arange(network.node_count), targets)
        self.allowed = self.everyone.copy()  # for a new tie
        self.allowed[self.friends] = self.allowed[self.avoid] = False

    def hops(self, ties: ArrayLike = ()) -> Array:
        """Each node's distance to u in H. It is about UNREACHED for a newcomer without any tie."""
        hops = np.minimum(distances(self.graph, np.append(self.friends, node_array(ties))) + 1, UNREACHED)
        if self.member is not None:
            hops[self.member] = 0
        return hops

    def joined(self, ties: ArrayLike = ()) -> Csr:
        """H. A newcomer is its last node."""
        added = np.append(self.known, node_array(ties))
        if self.member is None:
            return self.graph.joined(added)
        sources, targets = self.graph.edges()
        return Csr.from_edges(
            self.graph.size, np.append(sources, added), np.append(targets, [self.member] * len(added))
        )

    def measures(self, ties: ArrayLike) -> Eccentricities:
        return Eccentricities(self.joined(ties), landmark=self.subject)

    def cost_of(self, ties: ArrayLike) -> float:
        return math.fsum(self.costs[node_array(ties)].tolist())

    def conditions(self, *, by_cost: bool = True) -> Conditions:
        """None yet, but for what each tie costs."""
        return Conditions(np.where(self.allowed, self.costs if by_cost else 1.0, np.inf), self.by_degree)

    @cached_property
    def by_degree(self) -> Array:
        return np.argsort(-self.network.degrees, kind="stable")

    @cached_property
    def crowding(self) -> Array:
        """From 0 to 1, by the walks of three hops from each node: a quick stand-in for the size of its balls."""
        around = Sets(*self.graph)
        return 1 - 1 / np.log2(around.sums(around.sums(self.network.degrees)) + 2)

    def outermost_first(self, nodes: Array, hops: Array, most: int | None = None) -> Array:
        """Remote, poorly connected nodes have the smallest balls, which say the most."""
        key = self.crowding[nodes] - hops[nodes]
        first = np.arange(len(nodes)) if most is None or len(nodes) <= most else np.argpartition(key, most)[:most]
        return nodes[first[np.argsort(key[first], kind="stable")]]
