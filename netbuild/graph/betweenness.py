"""Exact betweenness, by Brandes's method on what is left once hanging trees are folded away."""

import numpy as np

from netbuild.graph.csr import Csr
from netbuild.graph.search import UNREACHED
from netbuild.kernels.compiling import Array, kernel
from netbuild.kernels.threads import in_parallel
from netbuild.progress import checkpoint, report

EDGE_VISITS_PER_TASK = 10_000_000


def betweenness(graph: Csr) -> Array:
    """For each node, the sum over pairs of other nodes of the share of their shortest paths through it.

    >>> betweenness(Csr.from_edges(4, [0, 1, 2], [1, 2, 3])).tolist()
    [0.0, 2.0, 2.0, 0.0]
    """
    component = graph.components()
    checkpoint()
    scores, weight = _fold_trees(*graph, np.bincount(component)[component])
    # With nodes of one degree side by side, the processor predicts where each row's loop ends.
    core_nodes = np.flatnonzero(weight)
    core_nodes = core_nodes[np.argsort(-graph.degrees()[core_nodes], kind="stable")]
    checkpoint()
    core, weight = graph.induced(core_nodes), weight[core_nodes]
    # Tasks depend on the graph alone and are summed in order: every thread count gives the same bits.
    stride = max(1, EDGE_VISITS_PER_TASK // max(len(core.indices), 1))
    starts = range(0, core.size, stride)

    def task(first: int) -> Array:
        return _dependencies(*core, weight, first, min(first + stride, core.size))

    for done, part in enumerate(in_parallel(task, starts), 1):
        scores[core_nodes] += part / 2
        report("Counting shortest paths", done / len(starts))
    return scores


@kernel
def _fold_trees(indptr: Array, indices: Array, component_size: Array) -> tuple[Array, Array]:
    """Fold each leaf into its neighbour. Returns the scores so earned, and how many nodes each stands for."""
    size = len(indptr) - 1
    scores = np.zeros(size)
    weight = np.ones(size)
    degree = np.empty(size, np.int64)
    for node in range(size):
        degree[node] = indptr[node + 1] - indptr[node]
    for first in range(size):
        leaf = first
        while degree[leaf] == 1:
            parent = leaf
            for slot in range(indptr[leaf], indptr[leaf + 1]):
                if degree[indices[slot]] > 0:
                    parent = int(indices[slot])
            scores[parent] += weight[leaf] * (component_size[leaf] - weight[leaf] - weight[parent])
            weight[parent] += weight[leaf]
            degree[leaf] = 0
            degree[parent] -= 1
            leaf = parent
    for node in range(size):
        if degree[node] == 0:
            weight[node] = 0.0
    return scores, weight


@kernel
def _dependencies(indptr: Array, indices: Array, weight: Array, first: int, last: int) -> Array:
    size = len(indptr) - 1
    total = np.zeros(size)
    distance = np.full(size, UNREACHED, np.int32)
    paths = np.zeros(size)
    own = np.zeros(size)
    onward = np.zeros(size)
    queue = np.empty(size + 1, np.uint32)
    tails = np.empty(len(indices) // 2 + 1, np.uint32)
    heads = np.empty(len(indices) // 2 + 1, np.uint32)
    for source in range(first, last):
        # The search lists the edges of shortest paths, so the passes after it are flat loops.
        distance[source] = 0
        queue[0] = source
        reached, arcs = _list_shortest_path_edges(indptr, indices, distance, queue, tails, heads)
        paths[source] = 1.0
        for arc in range(arcs):
            paths[heads[arc]] += paths[tails[arc]]
        most = 0.0
        for position in range(reached):
            node = queue[position]
            own[node] = weight[node] / paths[node]
            most = max(most, paths[node])
        if most < 1e280:
            for arc in range(arcs - 1, -1, -1):
                onward[tails[arc]] += own[heads[arc]] + onward[heads[arc]]
        else:
            _accumulate_in_logarithms(tails[:arcs], heads[:arcs], weight, source, paths, onward)
        onward[source] = 0.0
        for position in range(reached):
            node = queue[position]
            total[node] += weight[source] * paths[node] * onward[node]
            distance[node] = UNREACHED
            paths[node] = onward[node] = 0.0
    return total


@kernel
def _list_shortest_path_edges(
    indptr: Array, indices: Array, distance: Array, queue: Array, tails: Array, heads: Array
) -> tuple[int, int]:
    """Search from queue[0]; returns how many nodes and edges it listed. No branch depends on a neighbour."""
    size = len(indptr) - 1
    start, reached, arcs, level = 0, 1, 0, 0
    unvisited_edges = len(indices)
    while start < reached < size:
        end = reached
        frontier_edges = 0
        for position in range(start, end):
            frontier_edges += indptr[queue[position] + 1] - indptr[queue[position]]
        unvisited_edges -= frontier_edges
        # The edges between two levels can be found from either side; take the side with fewer.
        if 3 * frontier_edges > 2 * unvisited_edges + 2 * size:
            for node in range(size):
                if distance[node] == UNREACHED:
                    before = arcs
                    for slot in range(indptr[node], indptr[node + 1]):
                        tails[np.uint32(arcs)] = indices[slot]
                        heads[np.uint32(arcs)] = node
                        arcs += distance[indices[slot]] == level
                    queue[np.uint32(reached)] = node
                    reached += arcs > before
        else:
            before = arcs
            for position in range(start, end):
                parent = queue[position]
                for slot in range(indptr[parent], indptr[parent + 1]):
                    tails[np.uint32(arcs)] = parent
                    heads[np.uint32(arcs)] = indices[slot]
                    arcs += distance[indices[slot]] == UNREACHED
            for arc in range(before, arcs):
                queue[np.uint32(reached)] = heads[arc]
                reached += distance[heads[arc]] == UNREACHED
                distance[heads[arc]] = level + 1
        level += 1
        for position in range(end, reached):
            distance[queue[position]] = level
        start = end
    return reached, arcs


@kernel
def _accumulate_in_logarithms(
    tails: Array, heads: Array, weight: Array, source: int, paths: Array, onward: Array
) -> None:
    """The slow way, for graphs with more shortest paths than a float can count."""
    logarithm = np.full(len(weight), -np.inf)
    logarithm[source] = 0.0
    for arc in range(len(tails)):
        logarithm[heads[arc]] = np.logaddexp(logarithm[heads[arc]], logarithm[tails[arc]])
        paths[heads[arc]] = 1.0
    for arc in range(len(tails) - 1, -1, -1):
        share = np.exp(logarithm[tails[arc]] - logarithm[heads[arc]])
        onward[tails[arc]] += share * (weight[heads[arc]] + onward[heads[arc]])
