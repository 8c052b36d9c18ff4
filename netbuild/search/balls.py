"""B(x, k), the nodes within k hops of x: as sets for the solver, and for 64 nodes at once."""

import numpy as np

from netbuild.graph.csr import Csr, node_array
from netbuild.graph.search import BATCH
from netbuild.kernels.bits import ONE, bit_count
from netbuild.kernels.compiling import Array, kernel
from netbuild.kernels.threads import in_parallel
from netbuild.progress import checkpoint
from netbuild.solver.sets import NO_SETS, Sets

# The work of one kernel call, which cannot be interrupted.
ENTRIES_AT_ONCE = 2_000_000
EDGES_AT_ONCE = 10_000_000


def balls(graph: Csr, centers: Array, reaches: Array | int, most: int, apart: int = -1) -> tuple[Sets, Array]:
    """The first `most` balls, passing over a center within `apart` hops of an earlier one; and their places."""
    centers, reaches = node_array(centers), np.broadcast_to(reaches, len(centers)).astype(np.int64)
    passed_over, parts, places = np.zeros(graph.size, np.bool_), [NO_SETS], [np.empty(0, np.int64)]
    first = entries = 0
    while first < len(centers) and most > 0 and (apart < 0 or entries < 4 * ENTRIES_AT_ONCE):
        checkpoint()
        starts, members, found, first = _balls(*graph, centers, reaches, first, most, apart, passed_over)
        parts.append(Sets(starts, members))
        places.append(found)
        most, entries = most - len(found), entries + len(members)
    return Sets.chained(parts), np.concatenate(places)


def near_bits(graph: Csr, sources: Array, reach: int) -> Array:
    """For each node, a bit for each of up to 64 sources that is within `reach` hops of it."""
    return _spread(*graph, node_array(sources), np.full(len(sources), reach, np.int64), np.empty(0, np.int64))


def savings(graph: Csr, nodes: Array, hops: Array) -> Array:
    """For each node, the hops that a tie to it would save `nodes`, which are now `hops` from the subject."""
    order = np.argsort(-hops, kind="stable")[: np.count_nonzero(hops > 2)]
    sources, reaches = node_array(nodes[order]), hops[order].astype(np.int64) - 2
    at_once = BATCH * max(1, min(4 * EDGES_AT_ONCE // len(graph.indices), -(-len(sources) // (4 * BATCH))))

    def part(first: int) -> Array:
        saved = np.zeros(graph.size, np.int64)
        _spread(*graph, sources[first : first + at_once], reaches[first : first + at_once], saved)
        return saved

    total = np.zeros(graph.size, np.int64)
    total[nodes[hops == 2]] = 1
    firsts = range(0, len(sources), at_once)
    for saved in (
        in_parallel(part, firsts) if len(sources) * len(graph.indices) > 4 * EDGES_AT_ONCE else map(part, firsts)
    ):
        checkpoint()
        total += saved
    return total


@kernel
def _balls(
    indptr: Array, indices: Array, centers: Array, reaches: Array, first: int, most: int, apart: int, passed_over: Array
) -> tuple[Array, Array, Array, int]:
    size = len(indptr) - 1
    members = np.empty(min(ENTRIES_AT_ONCE, most * size) + size + 1, np.uint32)  # also the queue of each search
    starts, places = np.zeros(min(most, len(centers)) + 1, np.uint32), np.empty(min(most, len(centers)), np.int64)
    seen = np.zeros(size, np.bool_)
    found = tail = 0
    while first < len(centers) and found < most and tail < ENTRIES_AT_ONCE:
        first += 1
        if passed_over[centers[first - 1]]:
            continue
        head = tail
        members[tail], seen[centers[first - 1]] = centers[first - 1], reaches[first - 1] >= 0
        tail += reaches[first - 1] >= 0
        for level in range(reaches[first - 1]):
            end = tail
            for position in range(head, end):
                for slot in range(indptr[members[position]], indptr[members[position] + 1]):
                    members[tail] = indices[slot]
                    tail += not seen[indices[slot]]
                    seen[indices[slot]] = True
            for position in range(end, tail if level < apart else end):
                passed_over[members[position]] = True
            head = end
        for position in range(starts[found], tail):
            seen[members[position]] = False
        places[found] = first - 1
        found += 1
        starts[found] = tail
    return starts[: found + 1], members[:tail], places[:found], first


@kernel
def _spread(indptr: Array, indices: Array, sources: Array, reaches: Array, saved: Array) -> Array:
    """Search from 64 sources at a time, each up to its reach; those that reach less must come, and start, later.

    A node gains in `saved`, if that is not empty, one more than the reach left when a search comes to it.
    """
    size, none = len(indptr) - 1, np.uint64(0)
    seen, arriving = np.empty(size, np.uint64), np.zeros(size, np.uint64)
    frontier, previous = np.empty(size + 1, np.uint32), np.empty(size + 1, np.uint32)
    for first in range(0, len(sources), BATCH):
        for node in range(size):
            seen[node] = none
        waiting, end = first, min(first + BATCH, len(sources))
        started, width, left = none, 0, reaches[first]
        while True:
            while waiting < end and reaches[waiting] == left:
                frontier[width] = sources[waiting]
                width += arriving[sources[waiting]] == none
                arriving[sources[waiting]] |= ONE << np.uint64(waiting - first)
                started |= ONE << np.uint64(waiting - first)
                waiting += 1
            frontier, previous = previous, frontier
            found = frontier_edges = 0
            for position in range(width):
                node = previous[position]
                if len(saved):
                    saved[node] += bit_count(arriving[node]) * (left + 1)
                seen[node] |= arriving[node]
                arriving[node] = none
                frontier_edges += indptr[node + 1] - indptr[node]
            if left == 0 or (width == 0 and waiting == end):
                break
            if 3 * frontier_edges > len(indices):
                for node in range(size):
                    if seen[node] != started:
                        heard = none
                        for slot in range(indptr[node], indptr[node + 1]):
                            heard |= seen[indices[slot]]
                        arriving[node], frontier[found] = heard & ~seen[node], node
                        found += arriving[node] != none
            else:
                for position in range(width):
                    known = seen[previous[position]]
                    for slot in range(indptr[previous[position]], indptr[previous[position] + 1]):
                        other = indices[slot]
                        heard = known & ~seen[other]
                        frontier[found] = other
                        found += (heard != none) & (arriving[other] == none)
                        arriving[other] |= heard
            width, left = found, left - 1
    return seen
