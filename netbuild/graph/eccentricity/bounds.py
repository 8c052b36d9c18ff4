"""A lower and an upper bound on every node's eccentricity, and what each search adds to them.

A search from s gives max(d(s,v), ecc(s) − d(s,v)) ≤ ecc(v) ≤ ecc(s) + d(s,v).
"""

import threading
from collections.abc import Callable
from functools import partial

import numpy as np

from netbuild.graph.csr import Csr
from netbuild.graph.search import ARCS_PER_CALL, BATCH, UNREACHED, Route, distances, flood, sweep
from netbuild.kernels.compiling import Array, kernel
from netbuild.kernels.lanes import FULL, LANES, greater, greatest, least, load, minus, plus, store, total
from netbuild.kernels.threads import in_parallel
from netbuild.progress import checkpoint, holding

LANDMARKS = 4
NODES_PER_CALL = 200_000  # of a kernel that looks at their neighbours; it cannot be cancelled
SHALLOW = 12  # hops from the best landmark to everyone


class Bounds:
    """They hold at every moment, and change only under `lock`.

    A `floor` says that eccentricities up to it need not be told apart.
    """

    def __init__(self, graph: Csr) -> None:
        self.graph = graph
        self.lower = np.zeros(graph.size, np.int32)
        self.upper = np.full(graph.size, UNREACHED, np.int32)
        self.searched = np.zeros(graph.size, np.bool_)
        self.remoteness = np.zeros(graph.size, np.int64)  # total hops to the sources of all sweeps
        self.latest = self.lower  # the distances of the last single search
        self.route: Route | None = None
        self.lock = threading.RLock()
        self._landmarks: list[tuple[int, Array]] = []  # the most central sources' eccentricities and distances

    @property
    def depth(self) -> Array:
        """Hops from the most central source of a single search."""
        return self._landmarks[0][1]

    def search(self, source: int) -> Array:
        """Returns the distances."""
        checkpoint()
        self.latest = distance = distances(self.graph, source)
        eccentricity = _tighten(distance, self.lower, self.upper)
        self.searched[source] = True
        self._landmarks = sorted([*self._landmarks, (eccentricity, distance)], key=lambda pair: pair[0])[:LANDMARKS]
        return distance

    def cap(self, floor: int) -> None:
        """Cut upper bounds by detours through the landmarks."""
        for _, distance in self._landmarks:
            _cap_upper_bounds(distance, self.lower, self.upper, self.searched, floor)

    def finish(self, nodes: Array, floor: int) -> None:
        """Make these nodes' eccentricities exact, when no more is asked. A shallow network needs no route for it."""
        if self.route or self.depth.max() > SHALLOW or len(self.graph.indices) > ARCS_PER_CALL // 4:
            self.sweep(nodes, floor)
        else:
            found = flood(self.graph, nodes)
            with holding(self.lock):
                self.lower[nodes] = self.upper[nodes] = found

    def sweep(self, sources: Array, floor: int = 0, keep: Callable[[Array], None] | None = None) -> Array:
        """Search from all `sources`; returns their antipodes. `keep` gets each table of distances.

        It takes the lock itself, and only briefly.
        """
        batches = [sources[first : first + BATCH] for first in range(0, len(sources), BATCH)]
        antipodes = [sources[:0]]
        self.route = route = self.route or Route.around(self.graph, self.depth)
        for batch, found in zip(batches, in_parallel(partial(sweep, self.graph, route=route), batches), strict=True):
            with holding(self.lock):
                np.maximum(self.lower, found.farthest, out=self.lower)
                self.lower[batch] = self.upper[batch] = found.eccentricity
                self.searched[batch] = True
                if found.table is not None:
                    own = np.full((1, LANES), found.eccentricity[0], np.uint8)
                    own[0, : len(batch)] = found.eccentricity
                    _absorb(found.table, own, self.lower, self.upper, self.searched, self.remoteness, floor)
            if keep and found.table is not None:
                keep(found.table)
            antipodes.append(found.antipode)
            checkpoint()
        for first in range(0, self.graph.size, NODES_PER_CALL):
            with holding(self.lock):
                _spread_to_neighbours(*self.graph, self.lower, self.upper, floor, first)
            checkpoint()
        return np.concatenate(antipodes)


@kernel
def _tighten(distance: Array, lower: Array, upper: Array) -> int:
    eccentricity = 0
    for node in range(len(distance)):
        eccentricity = max(eccentricity, distance[node])
    for node in range(len(distance)):
        lower[node] = max(lower[node], distance[node], eccentricity - distance[node])
        upper[node] = min(upper[node], eccentricity + distance[node])
    return eccentricity


@kernel
def _cap_upper_bounds(distance: Array, lower: Array, upper: Array, searched: Array, floor: int) -> None:
    """Show ecc(v) ≤ t, for t = max(lower(v), floor), by a detour through the source of `distance`.

    A node that was searched from, or whose own upper bound is at most t, is within t of v. So only the
    remaining nodes count, and none of them is farther from the source than `outermost[t]`.
    """
    top, doubt = np.int32(0), False
    for node in range(len(distance)):
        top = max(top, upper[node])
        doubt |= lower[node] < upper[node]
    if top <= floor or not doubt:
        return
    outermost = np.zeros(top + 2, np.int32)
    for node in range(len(distance)):
        if distance[node] > outermost[np.uint32(upper[node] - 1)] and not searched[node]:
            outermost[upper[node] - 1] = distance[node]
    for bound in range(top - 1, -1, -1):
        outermost[bound] = max(outermost[bound], outermost[bound + 1])
    for node in range(len(distance)):
        bound = max(lower[node], floor)
        upper[node] = min(upper[node], max(bound, distance[node] + outermost[np.uint32(bound)]))


@kernel
def _absorb(
    table: Array, eccentricities: Array, lower: Array, upper: Array, searched: Array, remoteness: Array, floor: int
) -> None:
    """`_tighten` and `_cap_upper_bounds` for all sources of a sweep at once."""
    eccentricity = load(eccentricities, 0)
    outermost = np.zeros((FULL + 1, LANES), np.uint8)
    for node in range(len(table)):
        row = load(table, node)
        remoteness[node] += total(row)
        if lower[node] < upper[node]:
            lower[node] = max(lower[node], greatest(minus(eccentricity, row)))
            upper[node] = min(upper[node], least(plus(eccentricity, row)))
        if upper[node] > floor and not searched[node]:
            store(outermost, upper[node] - 1, greater(load(outermost, upper[node] - 1), row))
    for bound in range(FULL - 1, -1, -1):
        store(outermost, bound, greater(load(outermost, bound), load(outermost, bound + 1)))
    for node in range(len(table)):
        bound = max(lower[node], floor)
        if upper[node] > bound:
            upper[node] = min(upper[node], max(bound, least(plus(load(table, node), load(outermost, bound)))))


@kernel
def _spread_to_neighbours(indptr: Array, indices: Array, lower: Array, upper: Array, floor: int, first: int) -> None:
    """Neighbours' eccentricities differ by at most one, and a leaf's is exactly one more."""
    for node in range(first, min(first + NODES_PER_CALL, len(lower))):
        if max(lower[node], floor) < upper[node]:
            for slot in range(indptr[node], indptr[node + 1]):
                upper[node] = min(upper[node], upper[indices[slot]] + 1)
                lower[node] = max(lower[node], lower[indices[slot]] - 1)
            if indptr[node + 1] - indptr[node] == 1:
                lower[node] = max(lower[node], lower[indices[indptr[node]]] + 1)
