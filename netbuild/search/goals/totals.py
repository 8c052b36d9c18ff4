"""The few ties with the least total of the targets' tolls: the fewest hops to all of them, or the most closeness."""

import math

import numpy as np

from netbuild.graph.search import UNREACHED
from netbuild.graph.ways.tolls import Tolls
from netbuild.kernels.compiling import Array
from netbuild.search.goals.budget import Budget
from netbuild.search.goals.pool import Pool
from netbuild.search.situation import Situation
from netbuild.search.standing import Standing
from netbuild.search.swaps import Options, Swaps


class _Total(Budget):
    least_time = 0.02
    _polished: tuple[int, ...] | None = None

    def search(self, standing: Standing) -> None:
        if not self.start(standing):
            return
        tolls = self.tolls_for(self.situation.graph.size)
        pool = Pool(self.situation, self.limit, tolls, standing, self.seed)
        pool.choose()
        standing.prove(tolls.total(self.least_hops[self.situation.is_target]))
        if not pool.holds_everyone:
            pool.bound_nearby()
            self.polish(standing)
        pool.close_in()

    def polish(self, standing: Standing) -> None:
        if standing.found.ties != self._polished:
            super().polish(standing)
            self._polished = standing.found.ties

    def are_no_worse(self, swaps: Swaps, tie: int, options: Options) -> Array:
        return options.totals <= swaps.total


class Average(_Total):
    @classmethod
    def value(cls, situation: Situation, ties: Array) -> float:
        hops = situation.hops(ties)[situation.is_target]
        return int(hops.sum(dtype=np.int64)) if hops.max(initial=0) < UNREACHED else math.inf


class Closeness(_Total):
    tolls_for = staticmethod(Tolls.of_closeness)

    @classmethod
    def value(cls, situation: Situation, ties: Array) -> float:
        return cls.tolls_for(situation.graph.size).total(situation.hops(ties)[situation.is_target])

    @classmethod
    def closeness_at(cls, situation: Situation, value: float) -> float:
        """The sum of 1/distance that goes with a value or a bound."""
        unit = cls.tolls_for(situation.graph.size).unit
        return (int(situation.is_target.sum()) * unit - int(value)) / unit

    def improvement(self, swaps: Swaps, tie: int, options: Options) -> int | None:
        """More closeness; or as much, and fewer hops."""
        if not len(options.nodes) or options.totals[0] < swaps.total:
            return super().improvement(swaps, tie, options)
        with swaps.without(tie):
            tolls = Tolls.of_distance(self.situation.graph.size)
            nodes, gains = swaps.territories.gains(np.append(tie, options.nodes), tolls)
        return int(nodes[gains.argmax()]) if gains.argmax() else None
