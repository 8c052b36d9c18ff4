"""Which nodes to sweep from, once single searches no longer pay."""

from functools import partial

import numpy as np

from netbuild.graph.eccentricity.bounds import Bounds
from netbuild.graph.eccentricity.detours import Detours
from netbuild.graph.search import BATCH, UNREACHED
from netbuild.kernels.compiling import Array, kernel

CLIMB = 3  # hops from a doubtful node to its landmark
LAPS = 6  # of the route, in a typical sweep


class Batches:
    """By turns inner nodes, for detours to pass through, and outlying ones, which then need no detour."""

    def __init__(self, bounds: Bounds) -> None:
        self._bounds = bounds
        self._detours = Detours(bounds)
        self._rounds = 0
        self._steps = 0  # spent on sweeps since the detours were last tried

    def advance(self, doubtful: Array, floor: int) -> None:
        """One round of work on the nodes whose upper bound is above both their lower bound and `floor`."""
        bounds, detours = self._bounds, self._detours
        # Batches grow as the easy progress dries up, so that choosing them stays a small share.
        wanted = BATCH * (1 if self._rounds < 6 else min(2 + self._rounds // 12 * 2, 16))
        if len(doubtful) <= wanted:
            bounds.finish(doubtful, floor)
            return
        least = max(floor, int(bounds.lower[doubtful].min()))
        rivals = np.flatnonzero(~bounds.searched & (bounds.upper > least))  # who may be too far from a doubtful node
        if self._rounds % 2:
            bounds.sweep(self._inner(doubtful, wanted), floor, partial(detours.add, nodes=rivals))
        elif self._steps > len(doubtful) * detours.steps_per_node(rivals):
            self._steps = 0
            detours.cut_upper_bounds(rivals, floor)
            return
        else:
            bounds.sweep(self._outlying(rivals, wanted), floor)
        self._rounds += 1
        self._steps += wanted // BATCH * LAPS * len(bounds.graph.indices)

    def _inner(self, doubtful: Array, wanted: int) -> Array:
        bounds, sample = self._bounds, doubtful[:: 1 + len(doubtful) // (64 * wanted)]
        votes = _climb(*bounds.graph, bounds.remoteness, bounds.searched, sample)
        reached = np.flatnonzero(votes)
        return smallest(reached, -votes[reached], wanted)

    def _outlying(self, nodes: Array, wanted: int) -> Array:
        # Depth tells more in a network with hubs, remoteness in one without.
        weight = np.int64(1 if self._rounds % 4 else UNREACHED)
        return smallest(nodes, -(weight * self._bounds.depth[nodes] + self._bounds.remoteness[nodes]), wanted)


def smallest(nodes: Array, key: Array, wanted: int) -> Array:
    return nodes if len(nodes) <= wanted else nodes[np.argpartition(key, wanted)[:wanted]]


@kernel
def _climb(indptr: Array, indices: Array, remoteness: Array, searched: Array, starts: Array) -> Array:
    """Walk from each start to ever less remote nodes, not yet searched. Counts the walks that end at each node."""
    votes = np.zeros(len(searched), np.int32)
    onward = np.full(len(searched), -1, np.int32)
    for node in starts:
        for _ in range(CLIMB):
            if onward[node] < 0:
                onward[node] = node
                for slot in range(indptr[node], indptr[node + 1]):
                    other = indices[slot]
                    if remoteness[other] < remoteness[onward[node]] and not searched[other]:
                        onward[node] = other
            node = onward[node]
        votes[node] += 1
    return votes
