"""What the goals have in common."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from netbuild.graph.csr import node_array
from netbuild.graph.ways.tolls import Tolls
from netbuild.kernels.compiling import Array
from netbuild.progress import checkpoint
from netbuild.search.situation import Situation
from netbuild.search.standing import Standing
from netbuild.search.swaps import Needs, Options, Swaps


class Aim:
    """A goal in a situation. `limit` is its hops, Δ or budget."""

    tolls_for = staticmethod(Tolls.of_distance)  # the total that swaps make least
    least_time = 0.2  # seconds, so that a tiny limit still gives a sensible answer

    def __init__(self, situation: Situation, limit: int, seed: int = 0) -> None:
        self.situation, self.limit, self.seed = situation, limit, seed

    @cached_property
    def least_hops(self) -> Array:
        """With a tie to everyone who may be approached."""
        return self.situation.hops(np.flatnonzero(self.situation.allowed))

    def obstacle(self) -> tuple[int, ...]:
        """The node or pair that no ties can bring near enough, if there is one."""
        return ()

    def search(self, standing: Standing) -> None:
        raise NotImplementedError

    @classmethod
    def value(cls, situation: Situation, ties: Array) -> float:
        """What the goal makes least."""
        return int(situation.amounts.of_nodes[node_array(ties)].sum())

    def is_met(self, ties: Array) -> bool:
        return self.value(self.situation, ties) < math.inf

    def swaps(self, ties: ArrayLike) -> Swaps:
        return Swaps(self.situation, ties, self.tolls_for(self.situation.graph.size))

    def stand_ins(self, swaps: Swaps, tie: int) -> Iterator[int]:
        """Those that can replace `tie` and leave the goal's measure no worse, the best first."""
        return self._passing(swaps, tie, self.options(swaps, tie).nodes)

    def standing_in(self, ties: list[int], among: Array) -> Iterator[int]:
        """Those `among` these nodes that are a stand-in for any of the `ties`."""
        swaps = self.swaps(ties)
        swaps.free[np.setdiff1d(np.flatnonzero(swaps.free), among)] = False
        for tie in ties:
            if not swaps.free.any():
                return
            checkpoint()
            for node in self.stand_ins(swaps, tie):
                swaps.free[node] = False
                yield node

    def options(self, swaps: Swaps, tie: int) -> Options:
        """All that may be stand-ins. `passing` has the last word."""
        options = swaps.replacements(tie, self.needs(swaps, tie))
        kept = self.are_no_worse(swaps, tie, options)
        return Options(options.nodes[kept], options.totals[kept])

    def needs(self, swaps: Swaps, tie: int) -> Needs:
        return Needs()

    def are_no_worse(self, swaps: Swaps, tie: int, options: Options) -> Array:
        return self.situation.costs[options.nodes] <= self.situation.costs[tie]

    def passing(self, others: Array, nodes: Array) -> Iterator[int]:
        return iter(nodes.tolist())

    def _passing(self, swaps: Swaps, tie: int, nodes: Array) -> Iterator[int]:
        return self.passing(node_array(swaps.ties)[np.not_equal(swaps.ties, tie)], nodes) if len(nodes) else iter(())

    def polish(self, standing: Standing) -> None:
        """Among equally good answers, prefer few total hops: swap until no single swap saves any."""
        swaps = self.swaps(standing.found.ties or ())
        try:
            self.swap_until_stuck(swaps)
        finally:
            standing.offer(swaps.ties)

    def swap_until_stuck(self, swaps: Swaps) -> None:
        place = unchanged = 0
        while unchanged < len(swaps.ties):
            checkpoint()
            passed = self.count_settled(swaps, place, min(len(swaps.ties) - unchanged, 500))
            if not passed:
                tie, passed = swaps.ties[place], 1
                if (better := self.improvement(swaps, tie, self.options(swaps, tie))) is not None:
                    swaps.replace(place, better)
                    unchanged = 0
            place, unchanged = (place + passed) % len(swaps.ties), unchanged + passed

    def improvement(self, swaps: Swaps, tie: int, options: Options) -> int | None:
        return next(self._passing(swaps, tie, options.nodes[options.totals < swaps.total]), None)

    def count_settled(self, swaps: Swaps, place: int, most: int) -> int:
        """How many ties from `place` on need no closer look. A shortcut for large answers."""
        return 0
