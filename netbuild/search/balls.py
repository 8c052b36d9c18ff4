"""B(x, k), the nodes that have x within k, as sets for the solver."""

import numpy as np

from netbuild.graph.csr import node_array
from netbuild.graph.search import UNREACHED
from netbuild.graph.ways.layers import Ways, lower
from netbuild.kernels.compiling import Array, kernel
from netbuild.progress import checkpoint
from netbuild.solver.sets import NO_SETS, Sets

ENTRIES_AT_ONCE = 2_000_000  # in one kernel call, which cannot be interrupted


def balls(ways: Ways, centers: Array, reaches: Array | int, most: int, apart: int = -1) -> Sets:
    """The first `most` balls, passing over a center that is at most `apart` from an earlier one."""
    centers, reaches = node_array(centers), np.broadcast_to(reaches, len(centers)).astype(np.int64)
    passed_over, parts = np.zeros(ways.size, np.bool_), [NO_SETS]
    first = entries = 0
    while first < len(centers) and most > 0 and (apart < 0 or entries < 4 * ENTRIES_AT_ONCE):
        checkpoint()
        starts, members, first = _balls(*ways.back, centers, reaches, first, most, apart, passed_over)
        parts.append(Sets(starts, members))
        most, entries = most - parts[-1].size, entries + len(members)
    return Sets.chained(parts)


@kernel
def _balls(
    indptr: Array,
    indices: Array,
    lengths: Array,
    centers: Array,
    reaches: Array,
    first: int,
    most: int,
    apart: int,
    passed_over: Array,
) -> tuple[Array, Array, int]:
    size = len(passed_over)
    members = np.empty(min(ENTRIES_AT_ONCE, most * size) + size + 1, np.uint32)
    starts, start = np.zeros(min(most, len(centers)) + 1, np.uint32), np.zeros(1, np.int32)
    distance, before = np.full(size, UNREACHED, np.int32), np.empty(size + 1, np.int32)
    found = 0
    while first < len(centers) and found < most and starts[found] < ENTRIES_AT_ONCE:
        if not passed_over[centers[first]]:
            center, ball = centers[first : first + 1], members[starts[found] :]
            count = lower(indptr, indices, lengths, center, start, reaches[first], distance, ball, before)
            for member in ball[:count]:
                passed_over[member] |= 0 < distance[member] <= apart
                distance[member] = UNREACHED
            found += 1
            starts[found] = starts[found - 1] + count
        first += 1
    return starts[: found + 1], members[: starts[found]], first
