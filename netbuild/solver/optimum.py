"""The search that closes in from both sides: better answers from above, and bounds from below."""

import math
from collections.abc import Callable
from enum import Enum, auto

import numpy as np

from netbuild.kernels.compiling import Array
from netbuild.progress import checkpoint
from netbuild.solver.bounding import Bounding
from netbuild.solver.branching import try_each_cost
from netbuild.solver.conditions import Conditions
from netbuild.solver.endgame import Endgame
from netbuild.solver.local_search import LocalSearch, greedy
from netbuild.solver.reductions import Core, reduce, what_is_left

# Effort is counted in memory accesses, not seconds, so that an easy case always takes the same course.
FIRST_EFFORT = 20_000
MOST_EFFORT = 30_000_000  # in one round
HARD_FROM = 5_000_000
MOST_WHILE_MENDING = 2_000  # new conditions, beyond doubling them; then the bound gets its turn

Check = Callable[[Array], bool]


class Phase(Enum):
    """What a round does for the proof. In each, the walk then looks for a cheaper answer."""

    GATHERING = auto()  # nothing, while conditions keep coming
    QUICK = auto()  # the relaxation, and trying all answers of very few choices
    ENDGAME = auto()  # the integer program


class Search:
    """`check` says whether an answer is truly right and, if it is not, adds conditions that the answer breaks.

    Only answers cheaper than `cost` are looked for. `best` has passed the check, and none costs less than
    `bound`, which is infinite if there is no answer at all. Both hold whenever `run` ends or is interrupted.
    """

    def __init__(self, conditions: Conditions, check: Check, *, cost: float = math.inf, seed: int = 0) -> None:
        self.conditions, self.check = conditions, check
        self.best: Array | None = None
        self.cost, self.bound = cost, 0.0
        self.rounds, self.phase = 0, Phase.GATHERING
        self.hindrance = ""  # what kept HiGHS from helping
        self._walk = LocalSearch(conditions, seed)
        self._bounding = Bounding(conditions)
        self._core: Core | None = None
        self._reduced = -1  # the number of conditions that the core stands for
        self._in_work: Core | None = None  # the core, while `run` runs
        self._effort = 0
        self._endgame: Endgame | None = None

    @property
    def is_closed(self) -> bool:
        return self.bound >= self.cost

    @property
    def is_stuck(self) -> bool:
        """The walk finds nothing cheaper, so what is left is probably the proof alone."""
        return self._effort == MOST_EFFORT and self._reduced == len(self.conditions)

    def move_to(self, answer: Array) -> None:
        """Look for cheaper answers near this one first."""
        self._walk.move_to(answer)

    def run(self, go_on: Callable[[], bool] = lambda: True) -> None:
        """Until the best is proven or `go_on` says no; or, in a huge problem, until no condition fits any more."""
        try:
            while not self.is_closed and go_on() and self._round():
                self.rounds += 1
        finally:
            self._in_work = None
            self._leave_endgame()
            self._raise_bound(self._bounding.bound)

    def _round(self) -> bool:
        checkpoint()
        if (core := self._begin_round()) is None:
            self.bound = math.inf
            return True
        self._raise_bound(max(self._bounding.bound, core.paid + (core.costs.min() if core.sets.size else 0)))
        answer = None
        if self.phase is not Phase.GATHERING and not self._endgame:
            answer = self._prove_quickly(core)
        if answer is None and (self.phase is Phase.ENDGAME or self._needs_capacities):
            answer = self._play_endgame(core)
        if answer is None and not self.is_closed:
            if self._effort >= HARD_FROM:
                self._bounding.work_aside(core, self._effort, self._wants_bound)
            answer = self._walk.improve(core, self.cost, self.bound, self._effort)
        return answer is None or self._try(answer)

    def _begin_round(self) -> Core | None:
        """The effort grows while the conditions stand still, and the phase follows from it."""
        is_new = self._reduced != len(self.conditions)
        if is_new:
            if self._endgame and (self._endgame.is_over or not self._needs_capacities):
                self._leave_endgame()
            self._core, self._reduced = reduce(self.conditions), len(self.conditions)
        self._in_work = core = self._core
        # Many optional sets make a check slow, and the rest should then get as much time.
        least = int(FIRST_EFFORT * 1.2 ** min(self.rounds, 50)) + (len(core.optional) ** 2 * 4 if core else 0)
        self._effort = min(max(self._effort // 3 if is_new else 3 * self._effort, least), MOST_EFFORT)
        self.phase = Phase.GATHERING if is_new else Phase.QUICK if self._effort < HARD_FROM else Phase.ENDGAME
        return core

    @property
    def _needs_capacities(self) -> bool:
        """Conditions that stand for capacities never stop coming, so the program does not wait for that."""
        return self.conditions.groups.size > 0 and self._effort >= HARD_FROM // 10

    def _prove_quickly(self, core: Core) -> Array | None:
        """An exhaustive method may find an answer after all."""
        if self.phase is Phase.QUICK and not self.is_closed:
            self._bounding.work(core, self._effort, self._wants_bound)
            self._raise_bound(self._bounding.bound)
        if self.is_closed:
            return None
        answer, bound = try_each_cost(core, self.bound, self.cost, 4 * self._effort)
        self._raise_bound(bound)
        return answer

    def _play_endgame(self, core: Core) -> Array | None:
        if self.is_closed or not core.sets.size:
            return None
        endgame = self._endgame = self._endgame or self._new_endgame(core)
        answer, bound = endgame.advance(self.cost, self._effort)
        self._raise_bound(bound)
        self.hindrance = endgame.hindrance or self.hindrance
        return answer

    def _new_endgame(self, core: Core) -> Endgame:
        conditions = self.conditions
        if conditions.groups.size and (whole := what_is_left(conditions, core.taken[:0])):
            # Under capacities no choice can stand for another, as it does in the core.
            groups = conditions.groups.restricted(
                np.arange(conditions.groups.size), whole.choices, len(conditions.costs)
            )
            return Endgame(whole, self.cost, groups, conditions.capacity)
        return Endgame(core, self.cost)

    def _leave_endgame(self) -> None:
        if self._endgame:
            self._endgame.close()
        self._endgame = None

    def _try(self, answer: Array) -> bool:
        """Mend a wrong answer for as long as it stays cheap, which also brings more conditions to light."""
        mended: Array | None = answer
        while mended is not None and len(self.conditions) < 2 * self._reduced + MOST_WHILE_MENDING:
            if self.check(mended):
                self.best, self.cost = mended, self.conditions.cost_of(mended)
                return True
            if self.conditions.is_full:
                return False
            rest = what_is_left(self.conditions, mended)
            mended = greedy(rest, self.cost) if rest else None
        return True

    def _wants_bound(self, core: Core, bound: float) -> bool:
        return core is self._in_work and bound < self.cost

    def _raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, float(bound))
