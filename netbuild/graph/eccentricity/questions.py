"""Questions about eccentricities, each answered with as few searches as it needs.

A question is answered as soon as the bounds leave no doubt, and the next starts from what is already known.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from netbuild.graph.csr import Csr
from netbuild.graph.eccentricity.batches import Batches, smallest
from netbuild.graph.eccentricity.bounds import LANDMARKS, Bounds
from netbuild.graph.search import BATCH, UNREACHED, flood
from netbuild.kernels.compiling import Array
from netbuild.kernels.lanes import FULL
from netbuild.progress import checkpoint, deadline, holding, report

SWEEP_ALL_BELOW = 200  # nodes; under this, choosing sources costs more than searching from all
SINGLE_SEARCHES = 24  # before changing to batches, which are cheaper a source but choose blindly
MOMENT = 0.25  # seconds; a measure that takes longer is slow
ALWAYS_QUICK = 10**9  # nodes × edges; up to this, even a search from every node takes about a moment


class Span(NamedTuple):
    """What is known of a number.

    >>> str(Span(10, 12)), str(Span(10, 10))
    ('10 to 12', '10')
    """

    low: int
    high: int

    @property
    def exact(self) -> bool:
        return self.low == self.high

    def __str__(self) -> str:
        return f"{self.low:,}" if self.exact else f"{self.low:,} to {self.high:,}"


class Eccentricities:
    """The eccentricities of a connected graph, found on demand. Safe to share between threads.

    The first search starts at `landmark`, best a node that many shortest paths pass; by default the busiest.
    """

    def __init__(self, graph: Csr, landmark: int | None = None) -> None:
        self._graph = graph
        self._first = landmark
        self._degrees = graph.degrees()
        self._bounds = Bounds(graph)
        self._lower, self._upper = self._bounds.lower, self._bounds.upper
        self._settling = threading.RLock()  # for the slow questions, which let those about the center pass
        self._started = False
        self._tried: set[str] = set()

    def with_more_edges(self, graph: Csr) -> "Eccentricities":
        """For the same nodes with edges added. No distance grows, so the upper bounds carry over."""
        measures = Eccentricities(graph)
        measures._upper[:] = self._upper
        return measures

    def radius(self) -> int:
        """The smallest eccentricity."""
        if not self._started or self._lower.min() < self._upper.min():
            with self._asking(self._bounds.lock):
                rounds = 0
                while self._lower.min() < (best := self._upper.min()):
                    self._raise_lower_bounds(np.flatnonzero(self._lower < best), rounds)
                    rounds += 1
        return int(self._upper.min())

    def diameter(self) -> int:
        """The largest eccentricity."""
        if not self._started or self._lower.max() < self._upper.max():
            self._settle(floor=None)
        return int(self._lower.max())

    def radius_span(self) -> Span:
        """The radius, or bounds on it if it is slow to find. Only the first call works on it, for a moment."""
        self._try(self.radius)
        return Span(int(self._lower.min()), int(self._upper.min()))

    def diameter_span(self) -> Span:
        """The diameter, or bounds on it if it is slow to find. Only the first call works on it, for a moment."""
        self._try(self.diameter)
        return Span(int(self._lower.max()), int(self._upper.max()))

    def all(self) -> Array:
        """Each node's distance to the node farthest from it."""
        self._settle(floor=0)
        return self._lower.copy()

    def above(self, hops: int) -> Array:
        """The nodes that are more than `hops` from some node."""
        self._settle(floor=hops)
        return np.flatnonzero(self._lower > hops)

    def within(self, hops: int) -> bool:
        """Whether the diameter is at most `hops`. Stops at the first pair that is farther apart."""
        if self._lower.max() <= hops < self._upper.max():
            self._settle(floor=hops, until_exceeded=True)
        return bool(self._lower.max() <= hops)

    def periphery(self) -> Array:
        """The nodes whose eccentricity is the diameter."""
        return self.above(self.diameter() - 1)

    def center(self) -> Array:
        """The nodes whose eccentricity is the radius."""
        with self._asking(self._bounds.lock):
            radius, rounds = self.radius(), 0
            while len(doubtful := np.flatnonzero((self._lower <= radius) & (self._upper > radius))):
                self._raise_lower_bounds(doubtful, rounds)
                rounds += 1
            return np.flatnonzero(self._upper == radius)

    def first_center(self, *, lowest_degree: bool = False) -> int:
        """The first center node, or the first of lowest degree, without finding the whole center."""
        with self._asking(self._bounds.lock):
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

    def _try(self, measure: Callable[[], int]) -> None:
        if self._graph.size * self._graph.edge_count <= ALWAYS_QUICK:
            measure()
        elif measure.__name__ not in self._tried:
            self._start()
            with deadline(time.monotonic() + MOMENT):
                measure()
            checkpoint()  # the deadline that ended it may have been the caller's
            self._tried.add(measure.__name__)

    @contextmanager
    def _asking(self, lock: "threading.RLock") -> Iterator[None]:
        self._start()
        with holding(lock):
            try:
                yield
            finally:
                self._bounds.route = None  # twice the graph's size, and quick to make again

    def _start(self) -> None:
        if self._started:
            return
        with holding(self._bounds.lock):
            size = self._graph.size
            if self._started:
                return
            if size < SWEEP_ALL_BELOW:
                checkpoint()
                self._lower[:] = self._upper[:] = flood(self._graph, np.arange(size))
            elif (self._degrees == 2).all():
                # A cycle is the worst case for bounds, and needs no search.
                self._lower[:] = self._upper[:] = size // 2
            else:
                first = int(self._degrees.argmax()) if self._first is None else self._first
                self._bounds.search(int(self._bounds.search(first).argmax()))
            self._started = True

    def _raise_lower_bounds(self, doubtful: Array, rounds: int) -> None:
        """Test the likeliest center nodes. What is far from them is far from their rivals too."""
        bounds, promise = self._bounds, self._promise(doubtful)
        if rounds < SINGLE_SEARCHES:
            node = int(doubtful[promise.argmin()])
            hoped = self._lower[node]
            antipode = int(bounds.search(node).argmax())
            if self._lower[node] > hoped and not bounds.searched[antipode]:
                bounds.search(antipode)
        else:
            report("Finding the center", 1 - len(doubtful) / self._graph.size)
            antipodes = np.unique(bounds.sweep(smallest(doubtful, promise, BATCH)))
            bounds.sweep(antipodes[~bounds.searched[antipodes]])

    def _promise(self, nodes: Array) -> Array:
        """Least for the node likeliest to be in the center."""
        return self._lower[nodes].astype(np.int64) * UNREACHED - self._degrees[nodes]

    def _settle(self, floor: int | None, until_exceeded: bool = False) -> None:
        """Make every eccentricity above `floor` exact. None stands for the largest one found so far."""
        bounds, batches, rounds = self._bounds, Batches(self._bounds), 0
        with self._asking(self._settling):
            # In a very long network, a batch costs as much as its searches one by one.
            singles = SINGLE_SEARCHES // 2 if floor is None or self._upper.max() >= FULL else LANDMARKS
            while True:
                with holding(bounds.lock):
                    level = int(self._lower.max()) if floor is None else floor
                    if until_exceeded and self._lower.max() > level:
                        return
                    if floor != 0 or rounds >= LANDMARKS:  # so few searches never settle all nodes
                        bounds.cap(level)
                    doubtful = np.flatnonzero(self._upper > np.maximum(self._lower, level))
                    if not len(doubtful):
                        return
                    rounds += 1
                    if rounds <= singles or len(doubtful) < 4:
                        bounds.search(self._next_source(doubtful, inner=rounds % 2 == 1))
                        continue
                report("Measuring distances", 1 - len(doubtful) / self._graph.size)
                batches.advance(doubtful, level)

    def _next_source(self, doubtful: Array, inner: bool) -> int:
        """An inner node cuts upper bounds; an outlying one raises lower bounds."""
        if inner and len(doubtful) > 2:
            fresh = np.flatnonzero(~self._bounds.searched)
            return int(fresh[self._promise(fresh).argmin()])
        return int(doubtful[self._bounds.latest[doubtful].argmax()])
