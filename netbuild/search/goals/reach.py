"""Everyone who matters within so many hops of the subject, at the least cost."""

import numpy as np

from netbuild.kernels.compiling import Array
from netbuild.search.balls import balls
from netbuild.search.goals.aim import Aim
from netbuild.search.situation import Situation
from netbuild.search.standing import Standing
from netbuild.search.swaps import Needs, Swaps
from netbuild.search.territories import Territories
from netbuild.solver.conditions import Conditions
from netbuild.solver.optimum import Search

BATCH_ENTRIES = 8_000_000  # in one batch of conditions
MANY_TIES = 100  # then each serves only a few, and balls are small


def batch_size(ties: Array) -> int:
    return 12 + 2 * len(ties)


class Reach(Aim):
    """S must hit B(x, limit−1) for each x in the mask `whom` that is not yet so near."""

    def __init__(self, situation: Situation, limit: int, seed: int = 0, whom: Array | None = None) -> None:
        super().__init__(situation, min(limit, situation.ways.longest), seed)
        self.whom = situation.is_target if whom is None else whom
        self._least_batch = 0

    def obstacle(self) -> tuple[int, ...]:
        hops = np.where(self.whom, self.least_hops, 0)
        return (int(hops.argmax()),) if hops.max() > self.limit else ()

    def is_met(self, ties: Array) -> bool:
        return bool(self.situation.hops(ties).max(initial=0, where=self.whom) <= self.limit)

    def quick_answer(self) -> Array:
        """There must be no obstacle."""
        ties = Territories(self.situation, ()).cover(self.limit, self.whom)
        self._least_batch = len(ties) // 2 if len(ties) >= 2 * MANY_TIES else 0
        return ties

    def new_search(self, conditions: Conditions, cost: float = np.inf) -> Search:
        def check(ties: Array) -> bool:
            return self.holds(conditions, ties, self.situation.hops(ties))

        return Search(conditions, check, cost=cost, seed=self.seed)

    def holds(self, conditions: Conditions, ties: Array, hops: Array) -> bool:
        """If it does not, adds conditions that these ties break."""
        missed, most = np.flatnonzero((hops > self.limit) & self.whom), max(batch_size(ties), self._least_batch)
        if len(missed):
            outermost = self.situation.outermost_first(missed, hops, most)
            conditions.require(balls(self.situation.ways, outermost, self.limit - 1, BATCH_ENTRIES))
        return not len(missed)

    def search(self, standing: Standing) -> None:
        if standing.found.ties is None:
            if self.obstacle():
                standing.prove(np.inf)
                return
            standing.offer(self.quick_answer())
        standing.follow(self.new_search(self.situation.conditions()))

    def needs(self, swaps: Swaps, tie: int) -> Needs:
        return Needs(limit=self.limit, whom=self.whom)

    def count_settled(self, swaps: Swaps, place: int, most: int) -> int:
        if len(swaps.ties) < MANY_TIES:
            return 0
        ties = swaps.ties[place : place + most]
        return swaps.territories.count_settled(ties, swaps.tolls, self.limit, self.whom, swaps.free)
