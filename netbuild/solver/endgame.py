"""The last resort: the core as an integer program, for HiGHS in the background and the splitting here.

Both work within tolerances. So they are asked for a little more than is needed, their bounds count for a little
less, and their answers are costed anew. Where costs are finer than that margin, answers that turn out no cheaper are
ruled out one by one.
"""

import math
from collections.abc import Iterator

import numpy as np

from netbuild.kernels.compiling import Array
from netbuild.kernels.threads import thread_count
from netbuild.solver.highs import Highs, News
from netbuild.solver.program import program_of, without_answer
from netbuild.solver.reductions import Core
from netbuild.solver.sets import NO_SETS, Sets
from netbuild.solver.splitting import Splitting

MARGIN = 1e-5  # of a cost; ten times HiGHS's tolerances
MOST_SPREAD = 1e6  # between the unit of a program and the cost to beat
MOST_RULED_OUT = 30
EFFORT_PER_PIVOT = 4_000  # low, so that the splitting gets several times the walk's share


class Endgame:
    """No answer holds more than `capacity` members of one of the `groups`, which are sets of the core's choices."""

    def __init__(self, core: Core, cost: float, groups: Sets = NO_SETS, capacity: int = 0) -> None:
        self.core, self.hindrance = core, ""
        self._unit = max(core.costs.min(), (cost - core.paid) / MOST_SPREAD if cost < math.inf else 0)
        self._program = program_of(core, self._unit, self._cutoff(cost) * self._unit, groups, capacity)
        self._highs: Highs | None = None
        self._splitting: Splitting | None = None
        self._latest: Array | None = None  # the choices of the answer that came last
        self._ruled_out = 0
        self._start(cost)

    @property
    def is_over(self) -> bool:
        return not self._highs and not self._splitting and self._latest is None

    def advance(self, cost: float, effort: int) -> tuple[Array | None, float]:
        """An answer that is cheaper than `cost`, if one has turned up; and a bound, which is at most `cost`."""
        self._rule_out_latest(cost)
        answer, bound = None, 0.0
        for ones, least, _ in self._news(cost, effort):
            bound = max(bound, cost if ones is None and least >= self._cutoff(cost) else self._at_least(least))
            if ones is not None:
                self._latest = ones[ones < len(self.core.choices)]
                answer = self.core.answer(self._latest) if self._cost_of(self._latest) < cost else answer
        return answer, min(bound, cost)

    def close(self) -> None:
        if self._highs:
            self._highs.close()
        self._highs = self._splitting = None

    def _start(self, cost: float) -> None:
        """With one processor, only the more promising of the two works."""
        self.close()
        if self._program and len(self.core.optional):
            self._splitting = Splitting(self.core, self._program)
        if self._program and (thread_count() > 1 or not self._splitting):
            self._highs = Highs(self._program, self._cutoff(cost))

    def _news(self, cost: float, effort: int) -> Iterator[News]:
        if self._splitting:
            yield News(*self._splitting.advance(self._cutoff(cost), effort // EFFORT_PER_PIVOT), last=False)
        if highs := self._highs:
            for news in highs.news(0.2 if thread_count() == 1 else 0):
                if news.last:
                    highs.close()
                    self._highs, self.hindrance = None, highs.failure
                yield news

    def _rule_out_latest(self, cost: float) -> None:
        """If it is no cheaper, and yet within the cutoff."""
        latest, self._latest = self._latest, None
        if latest is None or not self._program:
            return
        if cost <= self._cost_of(latest) <= self.core.paid + self._cutoff(cost) * self._unit:
            self._ruled_out += 1
            self._program = without_answer(self._program, latest) if self._ruled_out <= MOST_RULED_OUT else None
            self._start(cost)

    def _cost_of(self, choices: Array) -> float:
        return self.core.paid + float(self.core.costs[choices].sum())

    def _cutoff(self, cost: float) -> float:
        return ((cost - self.core.paid - 1) * (1 + MARGIN) + 0.01) / self._unit

    def _at_least(self, least: float) -> float:
        return self.core.paid + float(np.ceil(self._unit * least * (1 - MARGIN) - 0.005))
