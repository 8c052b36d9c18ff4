"""Everybody within Δ hops of everybody, at the least cost.

Two nodes x and y that are more than Δ apart in G must come together through the subject. So whenever
a + b ≥ Δ−3, S must hit B(x, a) or B(y, b): these balls are optional sets in conflict.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from netbuild.graph.search import BATCH, distances
from netbuild.kernels.compiling import Array
from netbuild.progress import checkpoint
from netbuild.search.balls import balls
from netbuild.search.goals.aim import Aim
from netbuild.search.goals.reach import Reach, batch_size
from netbuild.search.goals.stranded import StrandedPairs
from netbuild.search.situation import Situation
from netbuild.search.standing import Standing
from netbuild.search.swaps import Needs, Swaps
from netbuild.solver.optimum import Search

DEEP_CUT = 30  # ties in a first answer; from here on it pays to start from the best with everyone within Δ/2
PAIRS_TO_NARROW_BY = 3


class Diameter(Aim):
    def __init__(self, situation: Situation, limit: int, seed: int = 0) -> None:
        super().__init__(situation, min(limit, situation.graph.size), seed)
        self._reach = Reach(situation, self.limit, seed, situation.everyone)
        self._conditions = situation.conditions()
        self._centers = self._radii = np.empty(0, np.int64)  # of the optional sets

    @cached_property
    def _far(self) -> StrandedPairs:
        return StrandedPairs(self.situation, self.limit)

    def obstacle(self) -> tuple[int, ...]:
        return self._reach.obstacle() or self._some_pair(self._reach.least_hops)

    def is_met(self, ties: Array) -> bool:
        return self._reach.is_met(ties) and not self._some_pair(self.situation.hops(ties))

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
            standing.offer(self.quick_answer())
        if len(standing.found.ties or ()) >= DEEP_CUT and self._halfway:
            with standing.until(0.2):
                halfway = self._halfway.new_search(self.situation.conditions())
                standing.follow(halfway, others=0, go_on=lambda: not halfway.is_stuck)
        standing.follow(Search(self._conditions, self._check, seed=self.seed))

    def needs(self, swaps: Swaps, tie: int) -> Needs:
        with swaps.without(tie):
            among = None
            if swaps.hops.max() <= self.limit:
                pairs = next(self._far.stranded(swaps.hops), np.empty((0, 2)))
                for pair in pairs[:PAIRS_TO_NARROW_BY]:
                    among = self._joining(pair, swaps.hops, np.flatnonzero(swaps.free) if among is None else among)
        return Needs(among, self.limit, self.situation.everyone)

    def passing(self, others: Array, nodes: Array) -> Iterator[int]:
        before = self.situation.hops(others)
        while len(nodes):
            checkpoint()
            if pair := self._some_pair(self.situation.hops(np.append(others, nodes[0]))):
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
        for found in self._far.stranded(hops):
            pairs.append(found)
            if sum(map(len, pairs)) >= wanted:
                break
        if pairs:
            x, y = np.concatenate(pairs)[:wanted].T
            # Of the splits that these ties miss, the most even one has the smallest balls.
            a = np.clip((self.limit - 2) // 2, self.limit - 1 - hops[y], hops[x] - 2)
            self._add_balls(np.append(x, y), np.append(a, self.limit - 3 - a))
        return not pairs

    def _some_pair(self, hops: Array) -> tuple[int, ...]:
        return next((tuple(pairs[0].tolist()) for pairs in self._far.stranded(hops)), ())

    def _add_balls(self, centers: Array, radii: Array) -> None:
        graph = self.situation.graph
        fresh = np.setdiff1d(radii * graph.size + centers, self._radii * graph.size + self._centers)
        for first in range(0, len(fresh), BATCH):
            radii, centers = np.divmod(fresh[first : first + BATCH], graph.size)
            sets = balls(self.situation.ways, centers, radii)
            all_centers, all_radii = np.append(self._centers, centers), np.append(self._radii, radii)
            conflicts = self._far.among(centers, all_centers) & (all_radii >= self.limit - 3 - radii[:, None])
            self._conditions.add_optional(sets, conflicts)
            self._centers, self._radii = all_centers, all_radii
            if self._conditions.is_full:
                break
