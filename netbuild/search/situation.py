"""Who asks, whom they know, and whom they may approach."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from netbuild.graph.csr import Csr, node_array
from netbuild.graph.eccentricity import Eccentricities
from netbuild.graph.network import Network
from netbuild.graph.search import UNREACHED
from netbuild.graph.ways.layers import Ways
from netbuild.graph.ways.measure import HOPS, Measure
from netbuild.kernels.compiling import Array
from netbuild.search.amounts import Amounts
from netbuild.solver.conditions import Conditions
from netbuild.solver.sets import Sets


class Situation:
    """Nodes are numbers here. With nothing but a network, it is the paper's: a stranger who may approach anybody.

    The subject u is `member`, or else a newcomer. H is the network with u, its known ties and its new ties.
    "Hops" are distances by the `measure`.
    """

    def __init__(
        self,
        network: Network,
        member: int | None = None,
        known: ArrayLike = (),
        avoid: ArrayLike = (),
        costs: Array | None = None,
        targets: ArrayLike | None = None,
        measure: Measure = HOPS,
    ) -> None:
        self.measure, self.ways = measure, measure.over(network)
        self.network, self.graph, self.member = network, network.graph, member
        self.subject = network.node_count if member is None else member
        self.known = np.setdiff1d(node_array(known), [self.subject])
        self.avoid = np.setdiff1d(node_array(avoid), [self.subject])
        self.friends, self.acquaintances = self.known, self.known[:0]  # tied to u at a length of 1, and of more
        if member is not None:
            others, lengths = self.ways.ahead.around(member)
            self.friends = np.union1d(self.known, others[lengths == 1])
            self.acquaintances = np.setdiff1d(others, self.friends)
        self.costs = np.ones(network.node_count) if costs is None else costs
        self.everyone = np.arange(network.node_count) != self.subject
        self.is_target = self.everyone.copy()
        if targets is not None:
            self.is_target &= np.isin(np.arange(network.node_count), targets)
        self.allowed = self.everyone.copy()  # for a new tie
        self.allowed[self.friends] = self.allowed[self.avoid] = False

    def knowing(self, ties: ArrayLike) -> "Situation":
        """With these ties made."""
        known, targets = np.append(self.known, node_array(ties)), np.flatnonzero(self.is_target)
        return Situation(self.network, self.member, known, self.avoid, self.costs, targets, self.measure)

    def hops(self, ties: ArrayLike = (), closed: ArrayLike = ()) -> Array:
        """Each node's distance from u in H, by paths that avoid the `closed`; UNREACHED where there is none."""
        near = np.append(self.friends, node_array(ties))
        if len(self.acquaintances):
            return self.ways.distances(np.append(near, self.subject), np.append(np.ones(len(near)), 0), closed)
        hops = np.minimum(self.ways.distances(near, closed=closed) + 1, UNREACHED)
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

    def joined_ways(self, ties: ArrayLike = ()) -> Ways:
        """Those of H. Where direction counts, a tie that the subject makes only leads away from them."""
        if self.ways.counts_hops and self.measure.direction == "both":
            return Ways.of_hops(self.joined(ties))
        others = np.append(self.known, node_array(ties))
        subject, ones = np.full(len(others), self.subject), np.ones(len(others))
        made = [(subject, others, ones), (others, subject, ones)][: 1 + (self.measure.direction == "both")]
        return Ways.of_rows(self.joined(ties), *map(np.concatenate, zip(self.ways.rows(), *made, strict=True)))

    def measures(self, ties: ArrayLike) -> Eccentricities:
        return Eccentricities(self.joined(ties), landmark=self.subject)

    @cached_property
    def amounts(self) -> Amounts:
        """What the search counts in place of the costs."""
        return Amounts(self.costs, self.allowed)

    def conditions(self, *, by_cost: bool = True) -> Conditions:
        """None yet, but for what each tie costs."""
        return Conditions(np.where(self.allowed, self.amounts.of_nodes if by_cost else 1.0, np.inf), self.by_degree)

    @cached_property
    def by_degree(self) -> Array:
        """A long arc counts for less."""
        if self.measure == HOPS:
            return np.argsort(-self.network.degrees, kind="stable")
        return np.argsort(-(self.ways.ahead.counts() / self.ways.ahead.lengths[:, None]).sum(axis=0), kind="stable")

    def work_from(self, sources: Array) -> float:
        """Of a search from each node in this mask, in arcs. Each length makes the searches fall more out of step."""
        pieces, layers = self.network.pieces, len(self.ways.ahead.lengths)
        return layers * float(np.bincount(pieces, sources) @ np.bincount(pieces, self.network.degrees))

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
