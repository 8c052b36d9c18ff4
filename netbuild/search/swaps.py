"""A set of ties that changes one tie at a time, and what each change would do to the total of the targets' tolls."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from netbuild.graph.csr import node_array
from netbuild.graph.search import BATCH, UNREACHED
from netbuild.graph.ways.tolls import Tolls
from netbuild.graph.ways.waves import near_bits, savings
from netbuild.kernels.compiling import Array
from netbuild.progress import checkpoint
from netbuild.search.situation import Situation
from netbuild.search.territories import FEW, Territories

SAMPLE = 256  # targets from which a guess is made
SHORTLIST = 12  # candidates that are then weighed exactly
MOST_EXACT = 3e10  # work; beyond this, weighing everyone exactly takes many seconds


class Needs(NamedTuple):
    """What a new tie must do."""

    among: Array | None = None  # be one of these
    limit: int = UNREACHED  # bring back within this distance
    whom: Array | None = None  # all in this mask


class Options(NamedTuple):
    """New ties, the best first."""

    nodes: Array
    totals: Array  # with each


class Swaps:
    """Nothing that changes the ties has a checkpoint, so they are whole whenever time ends."""

    def __init__(self, situation: Situation, ties: ArrayLike, tolls: Tolls) -> None:
        self.situation, self.tolls = situation, tolls
        self.ties: list[int] = node_array(ties).tolist()
        self.targets = np.flatnonzero(situation.is_target)
        self.territories = Territories(situation, self.ties)
        self.hops = self.territories.hops
        self.total = tolls.total(self.hops[self.targets])
        self.free = situation.allowed.copy()
        self.free[self.ties] = False
        self._is_huge = situation.work_from(situation.is_target) > MOST_EXACT
        self._savings: tuple[Array, Array] | None = None  # and the targets' hops for which they hold
        self._random = np.random.default_rng(0)

    def add(self, node: int) -> None:
        self._count(*self.territories.join(node))
        self.ties.append(node)
        self.free[node] = False

    def remove(self, tie: int) -> None:
        self._count(*self.territories.leave(tie))
        self.ties.remove(tie)
        self.free[tie] = True

    def replace(self, place: int, node: int) -> None:
        self.add(node)
        self.remove(self.ties[place])
        self.ties.insert(place, self.ties.pop())

    @contextmanager
    def without(self, tie: int) -> Iterator[tuple[Array, Array]]:
        """Inside the block, `hops` and `total` are those of the other ties. Gives who lost, and their hops before."""
        total, (lost, before) = self.total, self.territories.leave(tie)
        self._count(lost, before)
        try:
            yield lost, before
        finally:
            self.hops[lost], self.total = before, total

    def additions(self) -> Options:
        """Ties that could be added: those that a sample of the targets favours."""
        return self._options(Needs(), self.targets[:0], self.hops[:0], by_sample=True)

    def replacements(self, tie: int, needs: Needs) -> Options:
        """The ties that could take the place of `tie`: all of them, unless the network is huge."""
        with self.without(tie) as (lost, before):
            return self._options(needs, lost, before, by_sample=self._is_huge)

    def _options(self, needs: Needs, lost: Array, before: Array, *, by_sample: bool) -> Options:
        stranded = lost[:0] if needs.whom is None else lost[(self.hops[lost] > needs.limit) & needs.whom[lost]]
        nodes, stranded = self._candidates(needs, stranded)
        if by_sample and len(nodes) > FEW and len(self.targets) > SAMPLE:
            nodes = self._shortlist(nodes)
        if len(nodes) > FEW:
            gains = self._savings_without(lost, before)[nodes]
        else:
            nodes, gains = self.territories.gains(nodes, self.tolls, stranded, needs.limit)
        order = np.lexsort((nodes, -gains))
        return Options(nodes[order], self.total - gains[order])

    def _candidates(self, needs: Needs, stranded: Array) -> tuple[Array, Array]:
        """Those that bring back all the stranded; or a few, and the stranded for whom they are still to be tried."""
        among = needs.among
        if len(stranded):
            among = self.territories.near(stranded[self.hops[stranded].argmax()], needs.limit, among)
        nodes = np.flatnonzero(self.free) if among is None else among[self.free[among]]
        while len(nodes) > FEW and len(stranded):
            checkpoint()
            step = -(-len(stranded) // BATCH)
            near = near_bits(self.situation.ways.reversed(), stranded[::step], needs.limit - 1)[nodes]
            nodes, stranded = nodes[np.bitwise_count(near) == len(stranded[::step])], np.delete(stranded, np.s_[::step])
        return nodes, stranded

    def _shortlist(self, nodes: Array) -> Array:
        far = self.targets[self.hops[self.targets] > 1]
        sample = far if len(far) <= SAMPLE else far[self._random.choice(len(far), SAMPLE, replace=False)]
        return nodes[np.argpartition(-self._saved(sample, self.hops[sample])[nodes], SHORTLIST)[:SHORTLIST]]

    def _savings_without(self, lost: Array, before: Array) -> Array:
        """Those with all the ties are kept, since the next tie to be tried is then only one change away."""
        if 2 * len(lost) <= len(self.targets):
            whole = self.hops.copy()
            whole[lost] = before
            self._savings = self._savings_for(hops := whole[self.targets]), hops
        return self._savings_for(self.hops[self.targets])

    def _savings_for(self, hops: Array) -> Array:
        """From the kept ones, unless it is quicker to start anew."""
        if self._savings:
            saved, old = self._savings
            if 2 * len(changed := np.flatnonzero(hops != old)) <= len(hops):
                nodes = self.targets[changed]
                return saved + self._saved(nodes, hops[changed]) - self._saved(nodes, old[changed])
        return self._saved(self.targets, hops)

    def _saved(self, targets: Array, hops: Array) -> Array:
        return savings(self.situation.ways, targets, self.tolls.of(hops), self.tolls)

    def _count(self, nodes: Array, before: Array) -> None:
        counted = self.situation.is_target[nodes]
        self.total += self.tolls.total(self.hops[nodes[counted]]) - self.tolls.total(before[counted])
