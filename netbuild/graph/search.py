"""Searches for shortest paths: from one node, from a set, and from 64 nodes at once."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from netbuild.graph.csr import Csr, node_array
from netbuild.kernels import lanes
from netbuild.kernels.compiling import Array, kernel
from netbuild.kernels.lanes import FULL, LANES
from netbuild.progress import checkpoint

UNREACHED = 2**30
BATCH = LANES
CACHED_ROWS = 50_000  # a larger table is in main memory, so its rows are sent for ahead
ARCS_PER_CALL = 4_000_000  # a kernel cannot be cancelled, so a long sweep returns to Python this often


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


def flood(graph: Csr, sources: ArrayLike) -> Array:
    """The eccentricities of different nodes of a connected graph, in one pass over it a hop for each 64.

    >>> flood(Csr.from_edges(4, [0, 1, 2], [1, 2, 3]), [0, 2]).tolist()
    [3, 2]
    """
    return _flood(*graph, node_array(sources))


class Sweep(NamedTuple):
    """What searches from up to 64 sources found."""

    eccentricity: Array  # of each source
    antipode: Array  # a node farthest from each source
    farthest: Array  # each node's distance to the source farthest from it
    table: Array | None  # a row of distances a node, filled up with the first source's; None if a byte is too small


class Route(NamedTuple):
    """Every edge twice: first inward, from the outskirts to a central node, and then outward."""

    tails: Array
    heads: Array
    longest: int  # no distance is greater

    @classmethod
    def around(cls, graph: Csr, distance: Array) -> "Route":
        """Around the source of the search that gave `distance`."""
        # Any order gives right distances; this one gives them soonest. Bytes sort fastest.
        order = node_array(np.argsort(distance.astype(np.uint8), kind="stable"))
        return cls(*_route(*graph, order), 2 * int(distance.max()))


def sweep(graph: Csr, sources: ArrayLike, route: Route | None = None) -> Sweep:
    """Search a connected graph from up to BATCH different sources at once, one byte of a row each.

    This is Bellman and Ford's method. Most shortest paths lead inward and then outward, so a few laps of the
    route find them, however long they are. Sweeps of one graph can share a route.

    >>> sweep(Csr.from_edges(4, [0, 1, 2], [1, 2, 3]), [0, 2]).eccentricity.tolist()
    [3, 2]
    """
    sources = node_array(sources)
    route = route or Route.around(graph, distances(graph, sources[0]))
    if route.longest >= FULL:
        return _one_by_one(graph, sources)
    table = lanes.new_table(graph.size, FULL)
    table[sources, np.arange(len(sources))] = table[sources[0], len(sources) :] = 0
    done = settled = 0
    while done < settled + len(route.tails):
        checkpoint()
        done, settled = _relax(route.tails, route.heads, table, done, settled)
    eccentricity, antipode, farthest = _extremes(table)
    return Sweep(eccentricity[0, : len(sources)].astype(np.int32), antipode[: len(sources)], farthest, table)


def _one_by_one(graph: Csr, sources: Array) -> Sweep:
    found = Sweep(np.empty(len(sources), np.int32), sources.copy(), np.zeros(graph.size, np.int32), None)
    for place, source in enumerate(sources):
        checkpoint()
        distance = distances(graph, source)
        found.antipode[place] = antipode = distance.argmax()
        found.eccentricity[place] = distance[antipode]
        np.maximum(found.farthest, distance, out=found.farthest)
    return found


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
def _flood(indptr: Array, indices: Array, sources: Array) -> Array:
    size, none, one = len(indptr) - 1, np.uint64(0), np.uint64(1)
    eccentricity = np.zeros(len(sources), np.int32)
    for first in range(0, len(sources), 64):
        heard, before = np.zeros(size, np.uint64), np.zeros(size, np.uint64)  # a bit a source
        count, everyone = min(64, len(sources) - first), none
        for bit in range(count):
            heard[sources[first + bit]] = one << np.uint64(bit)
            everyone |= one << np.uint64(bit)
        spreading = everyone
        while spreading:
            heard, before, spreading = before, heard, none
            for node in range(size):
                news = before[node]
                if news != everyone:
                    for slot in range(indptr[node], indptr[node + 1]):
                        news |= before[indices[slot]]
                    spreading |= news ^ before[node]
                heard[node] = news
            for bit in range(count):
                eccentricity[first + bit] += np.int32((spreading >> np.uint64(bit)) & one)
    return eccentricity


@kernel
def _route(indptr: Array, indices: Array, order: Array) -> tuple[Array, Array]:
    tails = np.empty(len(indices) + 2, np.uint32)
    heads = np.empty(len(indices) + 2, np.uint32)
    passed = np.zeros(len(order), np.bool_)
    # Both halves grow from the middle. An arc is written to each, and kept by one.
    inward = len(indices) // 2
    outward = inward + 1
    for node in order:
        passed[node] = True
        for slot in range(indptr[node], indptr[node + 1]):
            other = indices[slot]
            tails[np.uint32(inward)] = tails[np.uint32(outward)] = node
            heads[np.uint32(inward)] = heads[np.uint32(outward)] = other
            inward -= passed[other]
            outward += not passed[other]
    return tails[1:-1], heads[1:-1]


@kernel
def _relax(tails: Array, heads: Array, table: Array, done: int, settled: int) -> tuple[int, int]:
    """Go on along the route. Returns how many arcs are done, and after how many the table last changed."""
    one, pause = lanes.repeat(1), done + ARCS_PER_CALL
    while done < min(settled + len(tails), pause):
        first = done % len(tails)
        last = min(first + 256, len(tails))
        changed = np.uint64(0)
        for arc in range(np.uint32(first), np.uint32(last)):
            if len(table) > CACHED_ROWS and arc + 24 < len(tails):
                lanes.prefetch(table, tails[arc + 24])
                lanes.prefetch(table, heads[arc + 24])
            known, offered = lanes.load(table, heads[arc]), lanes.plus(lanes.load(table, tails[arc]), one)
            changed |= lanes.below(offered, known)
            lanes.store(table, heads[arc], lanes.lesser(offered, known))
        done += last - first
        if changed:
            settled = done
    return done, settled


@kernel
def _extremes(table: Array) -> tuple[Array, Array, Array]:
    eccentricity = np.empty((1, LANES), np.uint8)
    antipode = np.zeros(LANES, np.uint32)
    farthest = np.empty(len(table), np.int32)
    most = lanes.repeat(0)
    for node in range(len(table)):
        row = lanes.load(table, node)
        farthest[node] = lanes.greatest(row)
        if lanes.below(most, row):
            lanes.store(eccentricity, 0, most)
            for lane in range(LANES):
                if table[node, lane] > eccentricity[0, lane]:
                    antipode[lane] = node
            most = lanes.greater(most, row)
    lanes.store(eccentricity, 0, most)
    return eccentricity, antipode, farthest
