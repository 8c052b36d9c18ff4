"""The pairs that are more than Δ apart, found without listing them all.

In H two nodes are as far apart as in G, or as their hops to the subject add up to, whichever is less. So what
a search in G has found serves for every later set of ties.
"""

from collections.abc import Iterator

import numpy as np

from netbuild.graph.search import BATCH, distances
from netbuild.graph.ways.waves import near_bits
from netbuild.kernels.bits import ONE, lowest_bit
from netbuild.kernels.compiling import Array, kernel
from netbuild.progress import checkpoint
from netbuild.search.situation import Situation

MOST_BYTES = 300 * 2**20  # of kept searches; then they are forgotten


class StrandedPairs:
    def __init__(self, situation: Situation, delta: int) -> None:
        self.situation, self.graph, self.delta = situation, situation.graph, delta
        size, center = self.graph.size, situation.network.eccentricities.first_center()
        self._depth = np.minimum(distances(self.graph, center), delta + 1)
        rows = min(size // BATCH + 1, max(MOST_BYTES // (8 * size), 2))
        self._near = np.zeros((rows, size), np.uint64)  # in each row, a bit for each of 64 sources
        self._sources = np.empty(0, np.int64)
        self._place = np.full(size, -1)  # of each node among the sources

    def stranded(self, hops: Array) -> Iterator[Array]:
        """Some of the pairs more than Δ apart in H, in batches, the farther from the subject first in each.

        There is at least one if there is any. Everyone must be within Δ of the subject.
        """
        delta, depth = self.delta, self._depth
        suspects = self.situation.outermost_first(_suspects(np.arange(len(hops)), hops, depth, delta), hops + depth)
        # One end of each such pair is over Δ/2 from the subject, and one from the center: search from either kind.
        outer = min((2 * hops > delta, 2 * depth > delta), key=lambda mask: np.count_nonzero(mask[suspects]))
        paired = np.zeros(len(hops), np.bool_)
        while len(waiting := suspects[outer[suspects]]):
            if (self._place[waiting] < 0).all():
                self._search_from(waiting[:BATCH])
            for row in np.unique(self._place[waiting[self._place[waiting] >= 0]] // BATCH):
                checkpoint()
                sources = self._sources[BATCH * row : BATCH * (row + 1)]
                if len(pairs := _pairs(self._near[row], sources, suspects, hops, delta, paired)):
                    yield pairs
            suspects = _suspects(suspects[~outer[suspects] | (self._place[suspects] < 0)], hops, depth, delta)

    def among(self, few: Array, many: Array) -> Array:
        """For each of up to 64 nodes, which of `many` are more than Δ from it in G."""
        self._search_from(few)
        return _are_far(self._near, self._place[few], many)

    def _search_from(self, nodes: Array) -> None:
        fresh = np.unique(nodes[self._place[nodes] < 0])
        if len(self._sources) + len(fresh) > BATCH * len(self._near):
            self._near[:], self._place[:], self._sources, fresh = 0, -1, self._sources[:0], np.unique(nodes)
        if len(fresh):
            checkpoint()
            near, (row, bit) = near_bits(self.situation.ways, fresh, self.delta), divmod(len(self._sources), BATCH)
            self._near[row] |= near << np.uint64(bit)
            if bit + len(fresh) > BATCH:
                self._near[row + 1] |= near >> np.uint64(BATCH - bit)
            self._place[fresh] = len(self._sources) + np.arange(len(fresh))
            self._sources = np.append(self._sources, fresh)


@kernel
def _are_far(near: Array, places: Array, many: Array) -> Array:
    far = np.empty((len(places), len(many)), np.bool_)
    for few in range(len(places)):
        row, bit = near[places[few] >> 6], ONE << np.uint64(places[few] & 63)
        for other in range(len(many)):
            far[few, other] = row[many[other]] & bit == 0
    return far


@kernel
def _pairs(near: Array, sources: Array, partners: Array, hops: Array, delta: int, paired: Array) -> Array:
    """A stranded partner for each source that has one, and a source for each such partner that has had none."""
    beyond = np.zeros(delta + 2, np.uint64)  # the sources with at least these hops
    for bit in range(len(sources)):
        beyond[hops[sources[bit]]] |= ONE << np.uint64(bit)
    for level in range(delta, -1, -1):
        beyond[level] |= beyond[level + 1]
    pairs, found, lonely = np.empty((len(partners) + len(sources), 2), np.int64), 0, beyond[0]
    for partner in partners:
        far = beyond[delta + 1 - hops[partner]] & ~near[partner]
        fresh = far & lonely
        lonely &= ~far
        if far and not fresh and not paired[partner]:
            fresh = far & ~(far - ONE)
        while fresh:
            source = sources[lowest_bit(fresh)]
            pairs[found, 0], pairs[found, 1] = (source, partner) if hops[source] >= hops[partner] else (partner, source)
            found, paired[partner], fresh = found + 1, True, fresh & (fresh - ONE)
    return pairs[:found]


@kernel
def _suspects(nodes: Array, hops: Array, depth: Array, delta: int) -> Array:
    """Those with a partner among them that is more than Δ away both through the subject and through the center."""
    deepest = np.full(delta + 2, -1, np.int64)  # among the nodes with at least these hops
    for node in nodes:
        deepest[hops[node]] = max(deepest[hops[node]], depth[node])
    for level in range(delta, -1, -1):
        deepest[level] = max(deepest[level], deepest[level + 1])
    kept, found = np.empty(len(nodes) + 1, np.int64), 0
    for node in nodes:
        kept[found] = node
        found += depth[node] + deepest[delta + 1 - hops[node]] > delta and hops[node] > 0
    return kept[:found]
