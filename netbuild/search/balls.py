"""B(x, k), the nodes that have x within k, as sets for the solver."""

import math

import numpy as np

from netbuild.graph.csr import node_array
from netbuild.graph.search import UNREACHED
from netbuild.graph.ways.layers import Ways, lower
from netbuild.kernels.compiling import Array, kernel
from netbuild.progress import checkpoint
from netbuild.solver.sets import NO_SETS, Sets

ENTRIES_AT_ONCE = 2_000_000  # in one kernel call, which cannot be interrupted


def balls(ways: Ways, centers: Array, reaches: Array | int, most_entries: float = math.inf) -> Sets:
    """One for each center, until they have about `most_entries` members."""
    centers, reaches = node_array(centers), np.broadcast_to(reaches, len(centers)).astype(np.int64)
    parts, done, entries = [NO_SETS], 0, 0
    while done < len(centers) and entries < most_entries:
        checkpoint()
        starts, members = _balls(*ways.back, centers[done:], reaches[done:], ways.size)
        parts.append(Sets(starts, members))
        done, entries = done + parts[-1].size, entries + len(members)
    return Sets.chained(parts)


@kernel
def _balls(
    indptr: Array, indices: Array, lengths: Array, centers: Array, reaches: Array, size: int
) -> tuple[Array, Array]:
    members = np.empty(min(ENTRIES_AT_ONCE, len(centers) * size) + size + 1, np.uint32)
    starts, start = np.zeros(len(centers) + 1, np.uint32), np.zeros(1, np.int32)
    distance, before = np.full(size, UNREACHED, np.int32), np.empty(size + 1, np.int32)
    done = 0
    while done < len(centers) and starts[done] < ENTRIES_AT_ONCE:
        center, ball = centers[done : done + 1], members[starts[done] :]
        count = lower(indptr, indices, lengths, center, start, reaches[done], distance, ball, before)
        for member in ball[:count]:
            distance[member] = UNREACHED
        done += 1
        starts[done] = starts[done - 1] + count
    return starts[: done + 1], members[: starts[done]]
