"""The best use of a few ties: what such goals share, and the farthest target as near as can be."""

import math

import numpy as np

from netbuild.graph.search import UNREACHED
from netbuild.kernels.compiling import Array
from netbuild.progress import checkpoint
from netbuild.search.goals.aim import Aim
from netbuild.search.goals.reach import Reach
from netbuild.search.situation import Situation
from netbuild.search.standing import Standing
from netbuild.search.swaps import Needs, Options, Swaps
from netbuild.solver.optimum import Search

FIRST_ROUNDS = 12  # at a number of hops, before a larger one is tried


class Budget(Aim):
    def start(self, standing: Standing) -> bool:
        """Offer a first answer, so that there is one whenever time ends. False if there is nothing more to do."""
        by_degree = self.situation.by_degree
        standing.offer(ties := by_degree[self.situation.allowed[by_degree]][: self.limit])
        if not len(ties):
            standing.prove(math.inf)
        elif standing.found.ties is None:
            self._reach_every_target(standing)
        return standing.found.ties is not None and not standing.is_settled

    def _reach_every_target(self, standing: Standing) -> None:
        at_all = Reach(self.situation, UNREACHED, self.seed)
        if at_all.obstacle():
            standing.prove(math.inf)
        elif len(ties := at_all.quick_answer()) <= self.limit:
            standing.offer(ties)
        elif self.situation.ways.is_symmetric:  # then that was one tie for each piece
            standing.prove(math.inf)
        else:
            search = self.search_within(UNREACHED)
            if self.decide(search, standing) is None and search.is_closed:
                standing.prove(math.inf)

    def search_within(self, hops: int) -> Search:
        """For ties within the budget that bring every target so near."""
        conditions = self.situation.conditions(by_cost=False)
        return Reach(self.situation, hops, self.seed).new_search(conditions, self.limit + 1)

    @staticmethod
    def decide(search: Search, standing: Standing, rounds: float = math.inf) -> Array | None:
        """Offers and returns its first answer, if it finds one."""

        def go_on() -> bool:
            standing.hear_of(search)
            standing.tell()
            return search.best is None and search.rounds < rounds

        search.run(go_on)
        if search.best is not None:
            standing.offer(search.best)
        return search.best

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
                    is_idle = swaps.total == total
                if is_idle:
                    swaps.remove(tie)
            self._fill(swaps)

    def _fill(self, swaps: Swaps) -> None:
        while len(swaps.ties) < self.limit:
            nodes, totals = swaps.additions()
            if not len(nodes) or totals[0] == swaps.total:
                break
            swaps.add(int(nodes[0]))


class Farthest(Budget):
    """The least number of hops for which the reach goal needs no more ties than the budget."""

    @classmethod
    def value(cls, situation: Situation, ties: Array) -> float:
        farthest = int(situation.hops(ties)[situation.is_target].max(initial=0))
        return farthest if farthest < UNREACHED else math.inf

    def search(self, standing: Standing) -> None:
        if not self.start(standing):
            return
        standing.prove(int(self.least_hops[self.situation.is_target].max(initial=0)))
        searches, undecided = dict[int, Search](), 0
        while not standing.is_settled:
            highest = int(standing.found.value) - 1
            hops = min((max(int(standing.found.bound), undecided + 1) + highest + 1) // 2, highest)
            searches[hops] = search = searches.get(hops) or self.search_within(hops)
            if self.decide(search, standing, math.inf if hops == highest else FIRST_ROUNDS) is not None:
                continue
            if search.is_closed:
                standing.prove(hops + 1)
            elif hops == highest:
                break
            else:
                undecided = hops

    def needs(self, swaps: Swaps, tie: int) -> Needs:
        return Needs(limit=int(swaps.hops[swaps.targets].max(initial=0)), whom=self.situation.is_target)

    def are_no_worse(self, swaps: Swaps, tie: int, options: Options) -> Array:
        return np.ones(len(options.nodes), np.bool_)
