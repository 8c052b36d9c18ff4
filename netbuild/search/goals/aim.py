"""What the six goals have in common."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from netbuild.graph.csr import node_array
from netbuild.kernels.compiling import Array
from netbuild.progress import checkpoint
from netbuild.search.situation import Situation
from netbuild.search.standing import Standing
from netbuild.search.swaps import Options, Swaps


class Aim:
    """A goal in a situation. `limit` is its hops, Δ or budget."""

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

    def options(self, swaps: Swaps, tie: int) -> Options:
        """All that may be able to take the place of `tie`. `passing` has the last word."""
        raise NotImplementedError

    def passing(self, others: Array, nodes: Array) -> Iterator[int]:
        return iter(nodes.tolist())

    def count_settled(self, swaps: Swaps, place: int, most: int) -> int:
        """How many ties from `place` on need no closer look. A shortcut for large answers."""
        return 0

    def value(self, swaps: Swaps) -> float:
        """What the goal makes least."""
        return self.situation.cost_of(swaps.ties)

    def stand_ins(self, swaps: Swaps, tie: int, most_total: float = np.inf) -> Iterator[int]:
        """Those that can replace `tie` and leave the goal's measure no worse, fewest total hops first."""
        nodes, totals = self.options(swaps, tie)
        nodes = nodes[totals <= most_total]
        return self.passing(node_array(swaps.ties)[np.not_equal(swaps.ties, tie)], nodes) if len(nodes) else iter(())

    def no_dearer(self, options: Options, tie: int) -> Options:
        kept = self.situation.costs[options.nodes] <= self.situation.costs[tie]
        return Options(options.nodes[kept], options.totals[kept])

    def polish(self, standing: Standing) -> None:
        """Among equally good answers, prefer few total hops: swap until no single swap saves any."""
        swaps = Swaps(self.situation, standing.found.ties or ())
        try:
            self.swap_until_stuck(swaps)
        finally:
            standing.offer(swaps.ties, self.value(swaps))

    def swap_until_stuck(self, swaps: Swaps) -> None:
        """First by rough weighing, which finds most of the swaps for a small share of the work."""
        for rough in swaps.passes:
            swaps.rough, swaps.guessed = rough, False
            place = unchanged = 0
            while unchanged < len(swaps.ties):
                checkpoint()
                if skipped := self.count_settled(swaps, place, min(len(swaps.ties) - unchanged, 500)):
                    place, unchanged = (place + skipped) % len(swaps.ties), unchanged + skipped
                    continue
                tie = swaps.ties[place]
                if (better := next(self.stand_ins(swaps, tie, swaps.total - 1), None)) is not None:
                    swaps.add(better)
                    swaps.remove(tie)
                    swaps.ties.insert(place, swaps.ties.pop())
                    unchanged = 0
                place, unchanged = (place + 1) % len(swaps.ties), unchanged + 1
            if not swaps.guessed:
                break
