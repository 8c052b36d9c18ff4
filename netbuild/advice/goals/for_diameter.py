"""Everybody within Δ hops of everybody, at the least cost.

Two nodes x and y that are more than Δ apart in G must come together through the subject. So whenever
a + b ≥ Δ−3, S must hit B(x, a) or B(y, b): these balls are optional sets in conflict.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from netbuild.advice.goals.aim import Aim
from netbuild.advice.goals.balls import balls, near_bits
from netbuild.advice.goals.for_reach import Reach, batch_size
from netbuild.advice.goals.standing import Standing
from netbuild.advice.goals.swaps import Options, Swaps
from netbuild.advice.situation import Situation
from netbuild.graph.csr import Array, kernel
from netbuild.graph.search import BATCH, distances
from netbuild.progress import checkpoint
from netbuild.solver.optimum import Search
from netbuild.solver.sets import ONE, lowest_bit, unpacked

DEEP_CUT = 30  # ties in a first answer; from here on it pays to start from the best with everyone within Δ/2
PAIRS_TO_NARROW_BY = 3


class Diameter(Aim):
    def __init__(self, situation: Situation, limit: int, seed: int = 0) -> None:
        super().__init__(situation, min(limit, situation.graph.size), seed)
        self._reach = Reach(situation, self.limit, seed, situation.everyone)
        self._conditions = situation.conditions()
        self._centers = self._radii = np.empty(0, np.int64)  # of the optional sets

    @cached_property
    def _depth(self) -> Array:
        """The hops from a center of G."""
        center = self.situation.network.eccentricities.first_center()
        return np.minimum(distances(self.situation.graph, center), self.limit + 1)

    def obstacle(self) -> tuple[int, ...]:
        everyone = np.flatnonzero(self.situation.allowed)
        return self._reach.obstacle() or self._some_pair(everyone, self._reach.least_hops)

    @cached_property
    def _halfway(self) -> Reach | None:
        """With everyone within Δ/2 of the subject, every pair is within Δ."""
        halfway = Reach(self.situation, self.limit // 2, self.seed, self.situation.everyone)
        return None if halfway.obstacle() else halfway

    def quick_answer(self) -> Array:
        """There must be no obstacle."""
        return self._halfway.quick_answer() if self._halfway else np.flatnonzero(self.situation.allowed)

    def search(self, standing: Standing) -> None:
        if standing.found.ties is None:
            if not self._halfway and self.obstacle():
                standing.prove(np.inf)
                return
            standing.offer(ties := self.quick_answer(), self.situation.cost_of(ties))
        if len(standing.found.ties or ()) >= DEEP_CUT and self._halfway:
            with standing.until(0.2):
                standing.follow(self._halfway.new_search(self.situation.conditions()), others=0, to_prove=False)
        standing.follow(Search(self._conditions, self._check, seed=self.seed))

    def options(self, swaps: Swaps, tie: int) -> Options:
        with swaps.without(tie):
            among = None
            if swaps.hops.max() <= self.limit:
                pairs = next(self._stranded_pairs(np.setdiff1d(swaps.ties, tie), swaps.hops), np.empty((0, 2)))
                for pair in pairs[:PAIRS_TO_NARROW_BY]:
                    among = self._joining(pair, swaps.hops, np.flatnonzero(swaps.free) if among is None else among)
            return self.no_dearer(swaps.options(among, self.limit, self.situation.everyone), tie)

    def passing(self, others: Array, nodes: Array) -> Iterator[int]:
        before = self.situation.hops(others)
        while len(nodes):
            checkpoint()
            ties = np.append(others, nodes[0])
            if pair := self._some_pair(ties, self.situation.hops(ties)):
                nodes = self._joining(np.array(pair), before, nodes[1:])
            else:
                yield int(nodes[0])
                nodes = nodes[1:]

    def _joining(self, pair: Array, hops: Array, nodes: Array) -> Array:
        """Those to whom one more tie brings a stranded pair within Δ."""
        spare = self.limit - 1 - hops[pair[::-1]]
        near = [
            distances(self.situation.graph, end, max(reach, 0))[nodes] <= reach
            for end, reach in zip(pair, spare.tolist(), strict=True)
        ]
        return nodes[near[0] | near[1]]

    def _check(self, ties: Array) -> bool:
        hops = self.situation.hops(ties)
        if not self._reach.holds(self._conditions, ties, hops):
            return False
        pairs, wanted = [], batch_size(ties)
        for found in self._stranded_pairs(ties, hops):
            pairs.append(found)
            if sum(map(len, pairs)) >= wanted:
                break
        if pairs:
            x, y = np.concatenate(pairs)[:wanted].T
            # Of the splits that these ties miss, the most even one has the smallest balls.
            a = np.clip((self.limit - 2) // 2, self.limit - 1 - hops[y], hops[x] - 2)
            self._add_balls(np.append(x, y), np.append(a, self.limit - 3 - a))
        return not pairs

    def _some_pair(self, ties: Array, hops: Array) -> tuple[int, ...]:
        return next((tuple(pairs[0].tolist()) for pairs in self._stranded_pairs(ties, hops)), ())

    def _stranded_pairs(self, ties: Array, hops: Array) -> Iterator[Array]:
        """Some of the pairs more than Δ apart in H, in batches, the farther from the subject first in each.

        There is at least one if there is any. Everyone must be within Δ of the subject.
        """
        delta, depth = self.limit, self._depth
        suspects = self.situation.outermost_first(_suspects(np.arange(len(hops)), hops, depth, delta), hops + depth)
        joined = self.situation.joined(ties) if len(suspects) else self.situation.graph
        # One end of each such pair is over Δ/2 from the subject, and one from the center: search from either kind.
        outer = min((2 * hops > delta, 2 * depth > delta), key=lambda mask: np.count_nonzero(mask[suspects]))
        paired = np.zeros(len(hops), np.bool_)
        while len(places := np.flatnonzero(outer[suspects])[:BATCH]):
            checkpoint()
            sources = suspects[places]
            pairs = _pairs(near_bits(joined, sources, delta), sources, suspects, paired)
            if len(pairs):
                yield np.where((hops[pairs[:, 0]] >= hops[pairs[:, 1]])[:, None], pairs, pairs[:, ::-1])
            suspects = _suspects(np.delete(suspects, places), hops, depth, delta)

    def _add_balls(self, centers: Array, radii: Array) -> None:
        graph = self.situation.graph
        fresh = np.setdiff1d(radii * graph.size + centers, self._radii * graph.size + self._centers)
        for first in range(0, len(fresh), BATCH):
            radii, centers = np.divmod(fresh[first : first + BATCH], graph.size)
            sets, _ = balls(graph, centers, radii, BATCH)
            all_centers, all_radii = np.append(self._centers, centers), np.append(self._radii, radii)
            near = unpacked(near_bits(graph, centers, self.limit)[all_centers, None])[:, : sets.size]
            self._conditions.add_optional(sets, (~near & (all_radii[:, None] >= self.limit - 3 - radii)).T)
            self._centers, self._radii = all_centers, all_radii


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


@kernel
def _pairs(near: Array, sources: Array, partners: Array, paired: Array) -> Array:
    """A partner that is not near for each source, and a source for each such partner that has had none."""
    pairs, found = np.empty((len(partners) + len(sources), 2), np.int64), 0
    everyone = lonely = ~np.uint64(0) >> np.uint64(64 - len(sources))
    for partner in partners:
        far = everyone & ~near[partner]
        fresh = far & lonely
        lonely &= ~far
        if not fresh and not paired[partner]:
            fresh = far & ~(far - ONE)
        while fresh:
            pairs[found, 0], pairs[found, 1], paired[partner] = sources[lowest_bit(fresh)], partner, True
            found += 1
            fresh &= fresh - ONE
    return pairs[:found]
