"""Arcs with lengths, and the search from one set of sources.

Lengths are a few small whole numbers, so the arcs lie in *layers*, one for each length. A search then needs no
priority queue: it lists the nodes as it reaches them, and each layer follows that list at its own length behind.
With one layer, this is breadth-first search.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from netbuild.graph.csr import Csr, node_array
from netbuild.graph.search import UNREACHED, distances
from netbuild.kernels.compiling import Array, kernel, kernel_part

_HOP = np.ones(1, np.int64)


class Arcs(NamedTuple):
    """Compressed sparse rows. A node's arcs of one length are in row `layer * size + node`."""

    indptr: Array
    indices: Array
    lengths: Array  # of the layers, rising

    @classmethod
    def of(cls, graph: Csr, lengths: Array) -> "Arcs":
        """From a byte for each slot of the graph: its length, or 0 if it may not be followed."""
        used = np.flatnonzero(np.bincount(lengths)[1:]) + 1 if lengths.any() else _HOP
        return cls(*_layered(*graph, lengths, np.searchsorted(used, np.arange(256)), len(used)), used.astype(np.int64))

    @property
    def size(self) -> int:
        return (len(self.indptr) - 1) // len(self.lengths)

    def around(self, node: int) -> tuple[Array, Array]:
        """Where its arcs lead, and their lengths."""
        starts, ends = self.indptr[node : -1 : self.size], self.indptr[node + 1 :: self.size]
        others = np.concatenate([self.indices[start:end] for start, end in zip(starts, ends, strict=True)])
        return others, np.repeat(self.lengths, ends - starts)

    def counts(self) -> Array:
        """By layer and node."""
        return np.diff(self.indptr).reshape(len(self.lengths), -1)


class Ways(NamedTuple):
    """The arcs that a path may follow, from their tails and from their heads."""

    ahead: Arcs
    back: Arcs

    @classmethod
    def of_hops(cls, graph: Csr) -> "Ways":
        return cls(arcs := Arcs(*graph, _HOP), arcs)

    @classmethod
    def of(cls, graph: Csr, lengths: Array) -> "Ways":
        """As `Arcs.of`."""
        ahead, backward = Arcs.of(graph, lengths), lengths[graph.mirrors()]
        return cls(ahead, ahead if np.array_equal(lengths, backward) else Arcs.of(graph, backward))

    @classmethod
    def of_rows(cls, graph: Csr, tails: Array, heads: Array, lengths: Array) -> "Ways":
        """Each row is an edge of the graph, one way. Of several, the shortest counts."""
        return cls.of(graph, shortest_by_slot(graph, graph.slots(tails, heads), lengths))

    @property
    def size(self) -> int:
        return self.ahead.size

    @property
    def is_symmetric(self) -> bool:
        return self.ahead is self.back

    @property
    def counts_hops(self) -> bool:
        """Both ways, as the paper does."""
        return self.is_symmetric and self.ahead.lengths[-1] == 1

    @property
    def longest(self) -> int:
        """No path is longer, even with one more tie before it."""
        return self.size * int(self.ahead.lengths[-1])

    def reversed(self) -> "Ways":
        return Ways(self.back, self.ahead)

    def rows(self) -> tuple[Array, Array, Array]:
        """The tail, head and length of each arc."""
        counts = self.ahead.counts().ravel()
        layers, tails = np.divmod(np.repeat(np.arange(len(counts)), counts), self.size)
        return node_array(tails), self.ahead.indices, self.ahead.lengths[layers]

    def distances(self, sources: ArrayLike, levels: ArrayLike = 0, closed: ArrayLike = ()) -> Array:
        """From the nearest source, each of which starts at its level; UNREACHED where no path leads.

        No path enters the `closed` nodes.

        >>> graph = Csr.from_edges(3, [0, 1], [1, 2])
        >>> ways = Ways.of_rows(graph, *np.array([[0, 1], [1, 2], [4, 2]]))
        >>> ways.distances([0]).tolist(), ways.reversed().distances([2]).tolist()
        ([0, 4, 6], [6, 2, 0])
        """
        sources, closed = node_array(sources), node_array(closed)
        if self.counts_hops and not len(closed) and not np.any(levels):
            return distances(Csr(*self.ahead[:2]), sources)  # it has a shortcut for the widest levels
        starts = np.broadcast_to(levels, len(sources)).astype(np.int32)
        order, distance = starts.argsort(), np.full(self.size, UNREACHED, np.int32)
        distance[closed] = -1
        lower(*self.ahead, sources[order], starts[order], UNREACHED, distance, *trail_for(self.size))
        distance[closed] = UNREACHED
        return distance

    def last_steps(self, distance: Array, node: int) -> Array:
        """Those just before `node` on its shortest paths, in the search that gave `distance`."""
        others, lengths = self.back.around(node)
        return others[distance[others] + lengths == distance[node]]

    def route(self, distance: Array, node: int) -> list[int]:
        """A shortest path from a source of that search, which must have reached `node`."""
        path = [int(node)]
        while len(before := self.last_steps(distance, path[-1])):
            path.append(int(before[0]))
        return path[::-1]


def shortest_by_slot(graph: Csr, slots: Array, lengths: ArrayLike) -> Array:
    """The least of the `lengths` for each slot, as `Arcs.of` takes them."""
    shortest = np.full(len(graph.indices), 255, np.uint8)
    np.minimum.at(shortest, slots, np.asarray(lengths, np.uint8))
    return np.where(shortest == 255, np.uint8(0), shortest)


def trail_for(size: int) -> tuple[Array, Array]:
    """Room for `lower` to list the nodes that it changes, and their distances before."""
    return np.empty(size + 1, np.uint32), np.empty(size + 1, np.int32)


@kernel
def lower(
    indptr: Array,
    indices: Array,
    lengths: Array,
    seeds: Array,
    levels: Array,
    limit: int,
    distance: Array,
    changed: Array,
    before: Array,
) -> int:
    """Give the seeds their levels, which must rise, and pass that on wherever it shortens a distance, up to `limit`.

    Returns how many nodes changed. They are listed nearest first, with their distances before.
    """
    heads, tail, seed = np.zeros(len(lengths), np.int64), 0, 0
    while True:
        level = levels[seed] if seed < len(seeds) else UNREACHED
        for layer in range(len(lengths)):
            if heads[layer] < tail:
                level = min(level, distance[changed[heads[layer]]] + lengths[layer])
        if level > min(limit, UNREACHED - 1):
            return tail
        end = tail
        while seed < len(seeds) and levels[seed] == level:
            tail = _reach(seeds[seed], level, distance, changed, before, tail)
            seed += 1
        for layer in range(len(lengths)):
            head, rows = heads[layer], indptr[layer * len(distance) :]
            while head < end and distance[changed[head]] + lengths[layer] == level:
                for slot in range(rows[changed[head]], rows[changed[head] + 1]):
                    tail = _reach(indices[slot], level, distance, changed, before, tail)
                head += 1
            heads[layer] = head


@kernel_part
def _reach(node: int, level: int, distance: Array, changed: Array, before: Array, tail: int) -> int:
    """No branch here: whether a node gains cannot be predicted."""
    known = distance[node]
    changed[np.uint32(tail)], before[np.uint32(tail)], distance[node] = node, known, min(known, level)
    return tail + (known > level)


@kernel
def _layered(indptr: Array, indices: Array, lengths: Array, layer_of: Array, layers: int) -> tuple[Array, Array]:
    size = len(indptr) - 1
    starts = np.zeros(layers * size + 2, np.uint32)
    for node in range(size):
        for slot in range(indptr[node], indptr[node + 1]):
            starts[layer_of[lengths[slot]] * size + node + 2] += lengths[slot] > 0
    for row in range(layers * size):
        starts[row + 2] += starts[row + 1]
    heads = np.empty(starts[-1], np.uint32)
    for node in range(size):
        for slot in range(indptr[node], indptr[node + 1]):
            if lengths[slot]:
                row = layer_of[lengths[slot]] * size + node + 1
                heads[starts[row]] = indices[slot]
                starts[row] += 1
    return starts[:-1], heads
