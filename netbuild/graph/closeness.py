"""Every node's total distance to the others, from 64 searches at a time."""

import numpy as np

from netbuild.graph.csr import Csr
from netbuild.graph.search import BATCH
from netbuild.kernels.compiling import Array, kernel
from netbuild.kernels.threads import in_parallel
from netbuild.progress import report


def total_hops(graph: Csr) -> Array:
    """For each node, the sum of its distances to all that it can reach.

    >>> total_hops(Csr.from_edges(4, [0, 1, 2], [1, 2, 3])).tolist()
    [6, 4, 4, 6]
    """
    totals, starts = np.zeros(graph.size, np.int64), range(0, graph.size, BATCH)
    parts = in_parallel(lambda first: _hops_from(*graph, first, min(first + BATCH, graph.size)), starts)
    for done, part in enumerate(parts, 1):
        totals += part
        report("Adding up distances", done / len(starts))
    return totals


def closeness(graph: Csr) -> Array:
    """One over each node's average distance to all that it can reach."""
    component = graph.components()
    return (np.bincount(component)[component] - 1) / np.maximum(total_hops(graph), 1)


@kernel
def _hops_from(indptr: Array, indices: Array, first: int, last: int) -> Array:
    """Each node's total distance to the sources from `first` up to `last`, one bit of a mask each."""
    size = len(indptr) - 1
    none, one = np.uint64(0), np.uint64(1)
    totals = np.zeros(size, np.int64)
    seen, arriving = np.zeros(size, np.uint64), np.zeros(size, np.uint64)
    frontier, upcoming = np.empty(size + 1, np.uint32), np.empty(size + 1, np.uint32)
    for source in range(first, last):
        seen[source] = one << np.uint64(source - first)
        frontier[source - first] = source
    width, level = last - first, 0
    while width:
        level += 1
        found = 0
        for parent in frontier[:width]:
            for other in indices[indptr[parent] : indptr[parent + 1]]:
                news = seen[parent] & ~seen[other]
                upcoming[found] = other
                found += (news != none) & (arriving[other] == none)
                arriving[other] |= news
        for node in upcoming[:found]:
            seen[node] |= arriving[node]
            while arriving[node] != none:
                arriving[node] &= arriving[node] - one
                totals[node] += level
        frontier, upcoming, width = upcoming, frontier, found
    return totals
