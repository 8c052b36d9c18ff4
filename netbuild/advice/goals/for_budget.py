"""The best use of a few ties: the farthest target as near as can be, or the fewest hops to all of them."""

import math

import numpy as np

from netbuild.advice.goals.aim import Aim
from netbuild.advice.goals.balls import savings
from netbuild.advice.goals.for_reach import Reach
from netbuild.advice.goals.standing import Standing
from netbuild.advice.goals.swaps import Options, Swaps
from netbuild.graph.csr import Array
from netbuild.graph.search import distances
from netbuild.progress import checkpoint
from netbuild.solver.medians import Medians
from netbuild.solver.optimum import Search

FIRST_ROUNDS = 12  # at a number of hops, before a larger one is tried
MOST_DISTANCES = 2_500_000  # candidates × targets; beyond this a proof of the total would not come
PROOF_SHARE = 0.2  # of the time limit: if it takes longer, it mostly takes far longer


class _Budget(Aim):
    def _start(self, standing: Standing) -> Swaps | None:
        """Offer the best-connected, so that there is an answer whenever time ends. None if no tie can be made."""
        by_degree = self.situation.by_degree
        swaps = Swaps(self.situation, by_degree[self.situation.allowed[by_degree]][: self.limit])
        if not swaps.ties and not len(self.situation.friends):
            standing.prove(math.inf)
            return None
        standing.offer(swaps.ties, self.value(swaps))
        if not swaps.ties:
            standing.prove(math.inf)
        return swaps if swaps.ties else None

    def swap_until_stuck(self, swaps: Swaps) -> None:
        """Also spends what is left of the budget, and drops the ties that do nothing."""
        total = None
        while total != swaps.total:
            self._fill(swaps)
            super().swap_until_stuck(swaps)
            total = swaps.total
            for tie in swaps.ties[::-1]:
                checkpoint()
                with swaps.without(tie):
                    is_idle = swaps.total == total and swaps.hops.max() < swaps.far
                if is_idle:
                    swaps.remove(tie)
            self._fill(swaps)

    def _fill(self, swaps: Swaps) -> None:
        swaps.rough = True
        while len(swaps.ties) < self.limit:
            nodes, totals = swaps.options()
            if not len(nodes) or (totals[0] == swaps.total and swaps.hops.max() < swaps.far):
                break
            swaps.add(int(nodes[0]))


class Farthest(_Budget):
    """The least number of hops for which the reach goal needs no more ties than the budget."""

    def value(self, swaps: Swaps) -> float:
        return int(swaps.hops[swaps.targets].max(initial=0))

    def search(self, standing: Standing) -> None:
        if not self._start(standing):
            return
        situation, searches = self.situation, dict[int, Search]()
        standing.prove(int(self.least_hops[situation.is_target].max(initial=0)))
        undecided = 0
        while not standing.is_settled:
            highest = int(standing.found.value) - 1
            hops = min((max(int(standing.found.bound), undecided + 1) + highest + 1) // 2, highest)
            if hops not in searches:
                searches[hops] = Reach(situation, hops, self.seed).new_search(
                    situation.conditions(by_cost=False), self.limit + 1
                )
            search = searches[hops]
            self._decide(search, standing, math.inf if hops == highest else FIRST_ROUNDS)
            if search.best is not None:
                standing.offer(search.best, self.value(Swaps(situation, search.best)))
            elif search.is_closed:
                standing.prove(hops + 1)
            elif hops == highest:
                break
            else:
                undecided = hops

    @staticmethod
    def _decide(search: Search, standing: Standing, rounds: float) -> None:
        def go_on() -> bool:
            standing.tell()
            return search.best is None and search.rounds < rounds

        search.run(go_on)

    def options(self, swaps: Swaps, tie: int) -> Options:
        farthest = int(self.value(swaps))
        with swaps.without(tie):
            return swaps.options(limit=farthest, whom=self.situation.is_target)


class Average(_Budget):
    """Greedy choice and swaps give the answer. A proof is tried where all distances fit in a small table."""

    _polished: tuple[int, ...] | None = None

    def value(self, swaps: Swaps) -> float:
        return swaps.total

    def options(self, swaps: Swaps, tie: int) -> Options:
        total = swaps.total
        with swaps.without(tie):
            nodes, totals = swaps.options()
        return Options(nodes[totals <= total], totals[totals <= total])

    def search(self, standing: Standing) -> None:
        if not self._start(standing):
            return
        swaps, free_hops = Swaps(self.situation, ()), self.situation.hops()
        targets, candidates = swaps.targets, np.flatnonzero(self.situation.allowed)
        near = np.minimum(free_hops[targets], 3)
        standing.prove(int(self.least_hops[targets].sum(dtype=np.int64)))
        standing.prove(int(near.sum()) - self._most_saved(savings(swaps.graph, targets, near)))
        try:
            self.swap_until_stuck(swaps)
        finally:
            if swaps.ties or len(self.situation.friends):
                standing.offer(swaps.ties, swaps.total)
        self._polished = tuple(swaps.ties)
        if swaps.can_be_exact and not standing.is_settled:
            # With one tie the swaps have tried everyone; with more, no tie saves more in company than alone.
            standing.prove(swaps.total - (self._most_saved(swaps.savings()) if self.limit > 1 else 0))
        if not standing.is_settled and len(targets) * len(candidates) <= MOST_DISTANCES:
            with standing.until(standing.share_spent + PROOF_SHARE):
                self._prove(standing, candidates, targets, np.minimum(free_hops[targets], swaps.far))

    def polish(self, standing: Standing) -> None:
        if standing.found.ties != self._polished:
            super().polish(standing)

    def _most_saved(self, saved: Array) -> int:
        return int(np.sort(saved[self.situation.allowed])[-self.limit :].sum())

    def _prove(self, standing: Standing, candidates: Array, targets: Array, free_hops: Array) -> None:
        hops = np.empty((len(candidates), len(targets)), np.int32)
        for place, target in enumerate(targets):
            checkpoint()
            hops[:, place] = distances(self.situation.graph, target)[candidates] + 1
        medians = Medians(hops, free_hops, self.limit, int(standing.found.value))
        for bound in medians.bounds():
            if medians.total < standing.found.value:
                standing.offer(candidates[medians.best], medians.total)
            standing.prove(bound)
            standing.tell()
