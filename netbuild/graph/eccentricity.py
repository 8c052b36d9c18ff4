"""Radius, diameter, center and periphery from bounds, with as few searches as the question needs.

Every node has a lower and an upper bound on its eccentricity. A search from s tightens all of them:
max(d(s,v), ecc(s) − d(s,v)) ≤ ecc(v) ≤ ecc(s) + d(s,v). A question is answered as soon as the bounds
leave no doubt, and the next question starts from what is already known.
"""

import threading
from functools import partial

import numpy as np

from netbuild.graph.csr import Array, Csr, kernel
from netbuild.graph.search import BATCH, UNREACHED, distances, sweep
from netbuild.graph.threads import in_parallel
from netbuild.progress import checkpoint, holding, report

SWEEP_ALL_BELOW = 200  # nodes; under this, choosing sources costs more than searching from all
SINGLE_SEARCHES = 24  # before changing to batches, which are cheaper a source but choose blindly
LANDMARKS = 4


class Eccentricities:
    """The eccentricities of a connected graph, found on demand. Safe to share between threads.

    The first search starts at `landmark`, best a node that many shortest paths pass; by default the busiest.
    """

    def __init__(self, graph: Csr, landmark: int | None = None) -> None:
        self._graph = graph
        self._first = landmark
        self._degrees = graph.degrees()
        self._lower = np.zeros(graph.size, np.int32)
        self._upper = np.full(graph.size, UNREACHED, np.int32)
        self._searched = np.zeros(graph.size, np.bool_)
        self._landmarks: list[tuple[int, Array]] = []  # the most central sources, and their distances
        self._latest = self._lower  # the distances of the last single search
        self._lock = threading.RLock()
        self._started = False

    def with_more_edges(self, graph: Csr) -> "Eccentricities":
        """For the same nodes with edges added. No distance grows, so the upper bounds carry over."""
        measures = Eccentricities(graph)
        measures._upper[:] = self._upper
        return measures

    def radius(self) -> int:
        """The smallest eccentricity."""
        with holding(self._lock):
            self._start()
            rounds = 0
            while self._lower.min() < (best := int(self._upper.min())):
                self._raise_lower_bounds(np.flatnonzero(self._lower < best), rounds)
                rounds += 1
            return best

    def diameter(self) -> int:
        """The largest eccentricity."""
        with holding(self._lock):
            self._settle(floor=None)
            return int(self._lower.max())

    def all(self) -> Array:
        """Each node's distance to the node farthest from it."""
        with holding(self._lock):
            self._settle(floor=0)
            return self._lower.copy()

    def above(self, hops: int) -> Array:
        """The nodes that are more than `hops` from some node."""
        with holding(self._lock):
            self._settle(floor=hops)
            return np.flatnonzero(self._lower > hops)

    def within(self, hops: int) -> bool:
        """Whether the diameter is at most `hops`. Stops at the first pair that is farther apart."""
        with holding(self._lock):
            self._settle(floor=hops, until_exceeded=True)
            return bool(self._lower.max() <= hops)

    def periphery(self) -> Array:
        """The nodes whose eccentricity is the diameter."""
        return self.above(self.diameter() - 1)

    def center(self) -> Array:
        """The nodes whose eccentricity is the radius."""
        with holding(self._lock):
            radius, rounds = self.radius(), 0
            while len(doubtful := np.flatnonzero((self._lower <= radius) & (self._upper > radius))):
                self._raise_lower_bounds(doubtful, rounds)
                rounds += 1
            return np.flatnonzero(self._upper == radius)

    def first_center(self, *, lowest_degree: bool = False) -> int:
        """The first center node, or the first of lowest degree, without finding the whole center."""
        with holding(self._lock):
            radius, rounds = self.radius(), 0
            line = np.flatnonzero(self._lower <= radius)
            if lowest_degree:
                line = line[np.argsort(self._degrees[line], kind="stable")]
            while self._upper[line[0]] > radius:
                front = line[: 1 if rounds < SINGLE_SEARCHES else BATCH]
                self._raise_lower_bounds(front[self._upper[front] > radius], rounds)
                line = line[self._lower[line] <= radius]
                rounds += 1
            return int(line[0])

    def _start(self) -> None:
        if self._started:
            return
        size = self._graph.size
        if size < SWEEP_ALL_BELOW:
            checkpoint()
            for first in range(0, size, BATCH):
                found = sweep(self._graph, np.arange(first, min(first + BATCH, size))).eccentricity
                self._lower[first : first + BATCH] = self._upper[first : first + BATCH] = found
        elif (self._degrees == 2).all():
            # A cycle is the worst case for bounds, and needs no search.
            self._lower[:] = self._upper[:] = size // 2
        else:
            first = int(self._degrees.argmax()) if self._first is None else self._first
            self._search(int(self._search(first).argmax()))
        self._started = True

    def _raise_lower_bounds(self, doubtful: Array, rounds: int) -> None:
        """Test the likeliest center nodes. What is far from them is far from their rivals too."""
        promise = self._lower[doubtful].astype(np.int64) * UNREACHED - self._degrees[doubtful]
        if rounds < SINGLE_SEARCHES:
            node = int(doubtful[promise.argmin()])
            hoped = self._lower[node]
            antipode = int(self._search(node).argmax())
            if self._lower[node] > hoped and not self._searched[antipode]:
                self._search(antipode)
        else:
            report("Finding the center", 1 - len(doubtful) / self._graph.size)
            antipodes = self._sweep(_smallest(doubtful, promise, BATCH))
            self._sweep(antipodes[~self._searched[antipodes]])

    def _settle(self, floor: int | None, until_exceeded: bool = False) -> None:
        """Make every eccentricity above `floor` exact. None stands for the largest one found so far."""
        self._start()
        rounds = 0
        while True:
            level = int(self._lower.max()) if floor is None else floor
            if until_exceeded and self._lower.max() > level:
                return
            for _, distance in self._landmarks:
                _cap_upper_bounds(distance, self._lower, self._upper, self._searched, level)
            doubtful = np.flatnonzero(self._upper > np.maximum(self._lower, level))
            if not len(doubtful):
                return
            if rounds < (SINGLE_SEARCHES // 2 if floor is None else LANDMARKS) or len(doubtful) < 4:
                self._search(self._next_source(doubtful, rounds))
            else:
                report("Measuring distances", 1 - len(doubtful) / self._graph.size)
                self._sweep(self._next_batches(doubtful, level, rounds))
            rounds += 1

    def _next_source(self, doubtful: Array, rounds: int) -> int:
        """By turns an outlying node, which raises lower bounds, and an inner one, which cuts upper ones."""
        if rounds % 2 == 0 and len(doubtful) > 2:
            fresh = np.flatnonzero(~self._searched)
            return int(fresh[(self._lower[fresh].astype(np.int64) * UNREACHED - self._degrees[fresh]).argmin()])
        return int(doubtful[self._latest[doubtful].argmax()])

    def _next_batches(self, doubtful: Array, level: int, rounds: int) -> Array:
        # Batches grow as the easy progress dries up, so that choosing them stays a small share.
        wanted = BATCH * min(1 + rounds // 8, 16)
        if len(doubtful) <= wanted:
            return doubtful
        if rounds % 4 == 3:
            return _smallest(doubtful, -self._degrees[doubtful], wanted)
        least = max(level, int(self._lower[doubtful].min()))
        outlying = np.flatnonzero(~self._searched & (self._upper > least))
        return _smallest(outlying, -self._landmarks[0][1][outlying], wanted)

    def _search(self, source: int) -> Array:
        checkpoint()
        distance = distances(self._graph, source)
        eccentricity = _tighten(distance, self._lower, self._upper)
        self._searched[source] = True
        self._latest = distance
        self._landmarks.append((eccentricity, distance))
        self._landmarks.sort(key=lambda landmark: landmark[0])
        del self._landmarks[LANDMARKS:]
        return distance

    def _sweep(self, sources: Array) -> Array:
        """Search from all `sources`; returns their antipodes."""
        batches = [sources[first : first + BATCH] for first in range(0, len(sources), BATCH)]
        antipodes = [sources[:0]]
        for batch, found in zip(batches, in_parallel(partial(sweep, self._graph), batches), strict=True):
            np.maximum(self._lower, found.farthest, out=self._lower)
            self._lower[batch] = self._upper[batch] = found.eccentricity
            self._searched[batch] = True
            antipodes.append(found.antipode)
            checkpoint()
        _spread_to_neighbours(*self._graph, self._lower, self._upper)
        return np.unique(np.concatenate(antipodes))


def _smallest(nodes: Array, key: Array, wanted: int) -> Array:
    return nodes if len(nodes) <= wanted else nodes[np.argpartition(key, wanted)[:wanted]]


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
    top = floor
    for node in range(len(distance)):
        top = max(top, upper[node])
    outermost = np.zeros(top + 2, np.int32)
    for node in range(len(distance)):
        if upper[node] > floor and not searched[node]:
            outermost[upper[node] - 1] = max(outermost[upper[node] - 1], distance[node])
    for bound in range(top - 1, -1, -1):
        outermost[bound] = max(outermost[bound], outermost[bound + 1])
    for node in range(len(distance)):
        bound = max(lower[node], floor)
        upper[node] = min(upper[node], max(bound, distance[node] + outermost[bound]))


@kernel
def _spread_to_neighbours(indptr: Array, indices: Array, lower: Array, upper: Array) -> None:
    """Neighbours' eccentricities differ by at most one, and a leaf's is exactly one more."""
    for node in range(len(lower)):
        if lower[node] < upper[node]:
            for slot in range(indptr[node], indptr[node + 1]):
                upper[node] = min(upper[node], upper[indices[slot]] + 1)
                lower[node] = max(lower[node], lower[indices[slot]] - 1)
            if indptr[node + 1] - indptr[node] == 1:
                lower[node] = max(lower[node], lower[indices[indptr[node]]] + 1)
