"""Showing that nodes are close to all others without searching from them.

x and y are at most d(x,h) + d(h,y) apart, for any landmark h. Where no single landmark serves x for every y,
as in a network without hubs, some hundreds together do: each strikes off the y that it brings close enough.
"""

import numpy as np

from netbuild.graph.eccentricity.bounds import Bounds
from netbuild.kernels.compiling import Array, kernel
from netbuild.kernels.lanes import FULL, LANES, below, load, repeat
from netbuild.kernels.threads import in_parallel
from netbuild.progress import checkpoint, holding

BYTES_PER_NODE = 400  # of the graph, for the landmarks' distances
LEAST_BYTES = 2**25
TRIED_AT_MOST = 128  # landmarks for one node, the nearest first
STEPS_PER_TASK = 20_000_000


class Detours:
    """Landmarks' distances to the nodes that still matter to one question."""

    def __init__(self, bounds: Bounds) -> None:
        self._bounds = bounds
        self._blocks: list[tuple[Array, Array]] = []  # nodes, and a row of distances for each

    def add(self, table: Array, nodes: Array) -> None:
        """Keep a sweep's distances to `nodes`, which must be among those of every earlier call."""
        room = max(BYTES_PER_NODE * len(table), LEAST_BYTES) - sum(rows.size for _, rows in self._blocks)
        if LANES * len(nodes) <= room:
            self._blocks.append((nodes, table.take(nodes, axis=0)))

    def steps_per_node(self, nodes: Array) -> int:
        """Roughly what `cut_upper_bounds` takes, in operations on a row."""
        return LANES * len(self._blocks) + 3 * len(nodes) // LANES

    def cut_upper_bounds(self, nodes: Array, floor: int) -> None:
        bounds = self._bounds
        if not self._blocks:
            return
        # The remote nodes are the last to be struck off. Side by side, they leave most rows empty early.
        nodes = nodes[np.argsort(-bounds.remoteness[nodes])]
        width = -(-len(nodes) // LANES)
        hops = np.zeros((len(self._blocks), LANES, width * LANES), np.uint8)
        row_of = np.empty(bounds.graph.size, np.intp)
        for block, (kept, rows) in enumerate(self._blocks):
            checkpoint()
            row_of[kept] = np.arange(len(kept))
            rows = rows.take(row_of[nodes], axis=0)
            self._blocks[block] = nodes, rows
            hops[block, :, : len(nodes)] = rows.T
        wanted, upper = np.maximum(bounds.lower[nodes], floor), np.zeros((width, LANES), np.uint8)
        upper.flat[: len(nodes)] = np.minimum(bounds.upper[nodes], FULL)
        stride = 1 + STEPS_PER_TASK // self.steps_per_node(nodes)

        def task(last: int) -> None:
            # Tasks share `upper`: whichever value one reads is a true bound.
            _strike_off(hops.reshape(-1, LANES), wanted, upper, max(last - stride, 0), last)

        for _ in in_parallel(task, range(len(nodes), 0, -stride)):
            checkpoint()
        with holding(bounds.lock):
            bounds.upper[nodes] = np.minimum(bounds.upper[nodes], upper.ravel()[: len(nodes)])


@kernel
def _strike_off(hops: Array, wanted: Array, upper: Array, first: int, last: int) -> None:
    """Lower the upper bound of each node from `last` − 1 down to `first` to the wanted one, where detours allow."""
    width = len(upper)
    own = np.empty(len(hops) // width, np.uint8)
    places, suspects = np.empty(width, np.int64), np.empty(width, np.uint64)
    for node in range(last - 1, first - 1, -1):
        row, lane, bound = node // LANES, node % LANES, wanted[node]
        if upper[row, lane] <= bound:
            continue
        left = 0
        for place in range(width):
            places[left], suspects[left] = place, below(repeat(bound), load(upper, place))
            if place == row:
                suspects[left] &= ~(np.uint64(1) << np.uint64(lane))
            left += suspects[left] != 0
        there = FULL
        for landmark in range(len(own)):
            own[landmark] = hops[landmark * width + row, lane]
            there = min(there, own[landmark])
        tried = 0
        while left and there <= bound and tried < TRIED_AT_MOST:
            for landmark in range(len(own)):
                if own[landmark] == there:
                    onward, before, left = repeat(bound - there), left, 0
                    for slot in range(before):
                        place = places[slot]
                        still = suspects[slot] & below(onward, load(hops, landmark * width + place))
                        places[np.uint32(left)], suspects[np.uint32(left)] = place, still
                        left += still != 0
                    tried += 1
                    if not left or tried == TRIED_AT_MOST:
                        break
            there += 1
        if not left:
            upper[row, lane] = bound
