"""Breadth-first searches: from one node, from a set, and from 64 nodes at once."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from netbuild.graph.csr import Array, Csr, kernel, node_array

UNREACHED = 2**30
BATCH = 64


def distances(graph: Csr, sources: ArrayLike, limit: int = UNREACHED) -> Array:
    """Hops from each node to the nearest source; UNREACHED beyond `limit`.

    >>> distances(Csr.from_edges(4, [0, 1, 2], [1, 2, 3]), [0, 3]).tolist()
    [0, 1, 1, 0]
    """
    return _distances(*graph, node_array(sources), limit)


def ball(graph: Csr, node: int, reach: int, inside: Array | None = None) -> Array:
    """B(node, reach), nearest first. With a mask, paths stay `inside` it."""
    closed = np.zeros(graph.size, np.bool_) if inside is None else ~inside
    return _ball(*graph, int(node), reach, closed)


def descend(graph: Csr, distance: Array, node: int) -> list[int]:
    """A shortest path from `node` to the nearest source of the search that gave `distance`."""
    path = [int(node)]
    while distance[path[-1]]:
        around = graph.neighbours(path[-1])
        path.append(int(around[distance[around].argmin()]))
    return path


class Sweep(NamedTuple):
    """What searches from up to 64 sources found."""

    eccentricity: Array  # of each source
    antipode: Array  # a node farthest from each source
    farthest: Array  # each node's distance to the source farthest from it


def sweep(graph: Csr, sources: ArrayLike) -> Sweep:
    """Search a connected graph from up to BATCH different sources at once, one bit of a mask each."""
    return Sweep(*_sweep(*graph, node_array(sources)))


@kernel
def _distances(indptr: Array, indices: Array, sources: Array, limit: int) -> Array:
    size = len(indptr) - 1
    distance = np.full(size, UNREACHED, np.int32)
    queue = np.empty(size + 1, np.uint32)
    head = tail = level = 0
    for source in sources:
        if distance[source]:
            distance[source] = 0
            queue[tail] = source
            tail += 1
    unvisited_edges = len(indices)
    while head < tail < size and level < limit:
        end = tail
        frontier_edges = 0
        for position in range(head, end):
            frontier_edges += indptr[queue[position] + 1] - indptr[queue[position]]
        unvisited_edges -= frontier_edges
        if 2 * frontier_edges > unvisited_edges + size // 2:
            # Most of the graph is reached: it is cheaper for the rest to look for a parent.
            for node in range(size):
                if distance[node] == UNREACHED:
                    for slot in range(indptr[node], indptr[node + 1]):
                        if distance[indices[slot]] == level:
                            distance[node] = level + 1
                            queue[tail] = node
                            tail += 1
                            break
        else:
            for position in range(head, end):
                parent = queue[position]
                for slot in range(indptr[parent], indptr[parent + 1]):
                    # No branch here: whether a node is new cannot be predicted.
                    other = indices[slot]
                    known = distance[other]
                    queue[tail] = other
                    tail += known == UNREACHED
                    distance[other] = min(known, level + 1)
        head = end
        level += 1
    return distance


@kernel
def _ball(indptr: Array, indices: Array, center: int, reach: int, closed: Array) -> Array:
    queue = np.empty(len(indptr), np.uint32)
    queue[0] = center
    closed[center] = True
    head, tail = 0, 1
    for _ in range(reach):
        end = tail
        for position in range(head, end):
            node = queue[position]
            for slot in range(indptr[node], indptr[node + 1]):
                other = indices[slot]
                queue[tail] = other
                tail += not closed[other]
                closed[other] = True
        head = end
    return queue[:tail].copy()


@kernel
def _sweep(indptr: Array, indices: Array, sources: Array) -> tuple[Array, Array, Array]:
    size = len(indptr) - 1
    none, one = np.uint64(0), np.uint64(1)
    seen = np.zeros(size, np.uint64)
    arriving = np.zeros(size, np.uint64)
    frontier = np.empty(size + 1, np.uint32)
    previous = np.empty(size + 1, np.uint32)
    farthest = np.zeros(size, np.int32)
    eccentricity = np.zeros(len(sources), np.int32)
    antipode = sources.copy()
    everyone = none
    for bit in range(len(sources)):
        seen[sources[bit]] = one << np.uint64(bit)
        everyone |= seen[sources[bit]]
        frontier[bit] = sources[bit]
    width, level = len(sources), 0
    while width:
        level += 1
        frontier, previous = previous, frontier
        frontier_edges = 0
        for position in range(width):
            frontier_edges += indptr[previous[position] + 1] - indptr[previous[position]]
        found = 0
        if 3 * frontier_edges > len(indices):
            for node in range(size):
                if seen[node] != everyone:
                    heard = none
                    for slot in range(indptr[node], indptr[node + 1]):
                        heard |= seen[indices[slot]]
                    heard &= ~seen[node]
                    arriving[node] = heard
                    frontier[found] = node
                    found += heard != none
        else:
            for position in range(width):
                parent = previous[position]
                for slot in range(indptr[parent], indptr[parent + 1]):
                    other = indices[slot]
                    heard = seen[parent] & ~seen[other]
                    frontier[found] = other
                    found += (heard != none) & (arriving[other] == none)
                    arriving[other] |= heard
        width = found
        alive = none
        for position in range(width):
            other = frontier[position]
            fresh = arriving[other] & ~alive
            if fresh != none:
                alive |= fresh
                for bit in range(len(sources)):
                    if (fresh >> np.uint64(bit)) & one:
                        eccentricity[bit] = level
                        antipode[bit] = other
            seen[other] |= arriving[other]
            arriving[other] = none
            farthest[other] = level
    return eccentricity, antipode, farthest
