"""The best use of a few ties: the farthest target as near as can be, or the fewest hops to all of them."""

import math

import numpy as np

from netbuild.graph.search import BATCH, Route, distances, sweep
from netbuild.kernels.compiling import Array
from netbuild.progress import checkpoint
from netbuild.search.balls import savings
from netbuild.search.goals.aim import Aim
from netbuild.search.goals.reach import Reach
from netbuild.search.standing import Standing
from netbuild.search.swaps import SAMPLE, Options, Swaps
from netbuild.solver.medians import Medians, good_rows
from netbuild.solver.optimum import Search
from netbuild.solver.sets import Sets

FIRST_ROUNDS = 12  # at a number of hops, before a larger one is tried
MOST_DISTANCES = 2_500_000  # candidates × targets; beyond this a proof of the total would not come
MOST_POOLED = 32  # ties
MOST_COLUMNS = 40_000  # targets in the pool's table
# How the pool grows: the targets asked, and hops added to theirs.
# An added hop makes a node count also for those whom it would serve in place of a present tie.
GROWTHS = ((SAMPLE, 0), (SAMPLE, 1), (math.inf, 0))
SHAKES = 12  # of the last choice
MOST_ASKED = 2 * 10**10  # targets × edge ends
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
        situation, free_hops = self.situation, self.situation.hops()
        targets, candidates = np.flatnonzero(situation.is_target), np.flatnonzero(situation.allowed)
        standing.prove(max(int(self.least_hops[targets].sum(dtype=np.int64)), self._bound_by_degree(free_hops)))
        is_pooled = len(targets) > SAMPLE and self.limit <= MOST_POOLED and self._choose_from_pool(standing, free_hops)
        swaps = Swaps(situation, standing.found.ties or () if is_pooled else ())
        swaps.passes = swaps.passes[-1:] if is_pooled else swaps.passes
        try:
            self.swap_until_stuck(swaps)
        finally:
            if swaps.ties or len(situation.friends):
                standing.offer(swaps.ties, swaps.total)
        self._polished = tuple(swaps.ties)
        if swaps.can_be_exact and not standing.is_settled:
            # With one tie the swaps have tried everyone; with more, no tie saves more in company than alone.
            standing.prove(swaps.total - (self._most_saved(swaps.savings()) if self.limit > 1 else 0))
        if not standing.is_settled and len(targets) * len(candidates) <= MOST_DISTANCES:
            with standing.until(standing.share_spent + PROOF_SHARE):
                self._prove(standing, candidates, targets, np.minimum(free_hops[targets], swaps.far))

    def _bound_by_degree(self, free_hops: Array) -> int:
        """Whoever is neither tied nor next to a tie stays 3 hops away, or as near as now."""
        near = np.where(self.situation.is_target, np.minimum(free_hops, 3), 0)
        saved = np.maximum(near - 1, 0) + Sets(*self.situation.graph).sums(near == 3)
        return int(near.sum()) - self._most_saved(saved)

    def _choose_from_pool(self, standing: Standing, free_hops: Array) -> bool:
        """Choose among a growing pool of promising nodes, whose distances fit in a table. False if they do not."""
        situation, graph, random = self.situation, self.situation.graph, np.random.default_rng(abs(self.seed))
        targets = np.flatnonzero(situation.is_target)
        columns = targets[:: -(-len(targets) // MOST_COLUMNS)]
        otherwise = np.minimum(free_hops[columns] - 1, 255).astype(np.uint8)
        pool, table, rows = np.empty(0, np.int64), np.empty((0, len(columns)), np.uint8), list[int]()
        outside, hops = situation.allowed.copy(), situation.hops(standing.found.ties or ())
        route = Route.around(graph, distances(graph, situation.by_degree[0]))
        if route.longest >= 255:
            return False

        def choose(shakes: int) -> Array:
            rows[:] = good_rows(np.ascontiguousarray(table), otherwise, rows, self.limit, shakes)
            hops = situation.hops(pool[rows])
            standing.offer(pool[rows], int(hops[targets].sum(dtype=np.int64)))
            return hops

        for wanted, extra in GROWTHS:
            asked = int(min(wanted, MOST_ASKED // len(graph.indices)))
            sample = targets if len(targets) <= asked else targets[random.choice(len(targets), asked, replace=False)]
            promise = savings(graph, sample, np.minimum(hops[sample] + extra, free_hops[sample]))
            fresh = np.flatnonzero(outside)
            if not len(fresh):
                break
            fresh = fresh[np.argpartition(-promise[fresh], min(BATCH, len(fresh) - 1))[:BATCH]]
            found = sweep(graph, fresh, route).table
            assert found is not None
            pool, table = np.append(pool, fresh), np.vstack([table, found[columns, : len(fresh)].T])
            outside[fresh], hops = False, choose(0)
        choose(SHAKES)
        return True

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
