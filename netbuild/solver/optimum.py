"""The search that closes in from both sides: better answers from above, and bounds from below."""

import math
import threading
from collections.abc import Callable

from netbuild.kernels.compiling import Array
from netbuild.kernels.threads import thread_count
from netbuild.progress import checkpoint
from netbuild.solver.branching import try_each_cost
from netbuild.solver.conditions import Conditions
from netbuild.solver.highs import Highs
from netbuild.solver.local_search import LocalSearch, greedy
from netbuild.solver.program import program_of
from netbuild.solver.reductions import Core, reduce, what_is_left
from netbuild.solver.relaxation import Relaxation
from netbuild.solver.splitting import Splitting

# Effort is counted in memory accesses, not seconds, so that an easy case always takes the same course.
FIRST_EFFORT = 20_000
MOST_EFFORT = 30_000_000  # in one go
HARD_FROM = 5_000_000  # from here on the bound has a thread of its own, and HiGHS is asked
MOST_WHILE_MENDING = 2_000  # new conditions, beyond doubling them; then the bound gets its turn
EFFORT_PER_PIVOT = 4_000  # low, so that the splitting gets several times the walk's share

Check = Callable[[Array], bool]


class Search:
    """`check` says whether an answer is truly right and, if it is not, adds conditions that the answer breaks.

    Only answers cheaper than `cost` are looked for. `best` has passed the check, and none costs less than
    `bound`, which is infinite if there is no answer at all. Both hold whenever `run` ends or is interrupted.
    """

    def __init__(self, conditions: Conditions, check: Check, *, cost: float = math.inf, seed: int = 0) -> None:
        self.conditions, self.check = conditions, check
        self.best: Array | None = None
        self.cost, self.bound = cost, 0.0
        self._walk, self._relaxation = LocalSearch(conditions, seed), Relaxation(conditions)
        self._core: Core | None = None
        self._reduced = -1  # the number of conditions that the core stands for
        self._effort = self.rounds = 0
        self._relaxed = self._programmed = False  # whether these have had their go at this core
        self._relaxed_bound = 0.0
        self._bounding: threading.Thread | None = None
        self._highs: Highs | None = None
        self._splitting: Splitting | None = None
        self._running = False

    @property
    def is_closed(self) -> bool:
        return self.bound >= self.cost * (1 - 1e-8) - self.conditions.grain / 2

    @property
    def is_stuck(self) -> bool:
        """The walk finds nothing cheaper, so what is left is probably the proof alone."""
        return self._effort == MOST_EFFORT and self._reduced == len(self.conditions)

    def move_to(self, answer: Array) -> None:
        """Look for cheaper answers near this one first."""
        self._walk.move_to(answer)

    def run(self, go_on: Callable[[], bool] = lambda: True) -> None:
        """Until the best is proven or `go_on` says no; or, in a huge problem, until no condition fits any more."""
        self._running = True
        try:
            while not self.is_closed and go_on() and self._round():
                self.rounds += 1
        finally:
            self._running = False
            self._drop_program()
            self._raise_bound(self._relaxed_bound)

    def _round(self) -> bool:
        checkpoint()
        is_new = self._reduced != len(self.conditions)
        if is_new:
            self._drop_program()
            self._core, self._reduced, self._relaxed = reduce(self.conditions), len(self.conditions), False
        if (core := self._core) is None:
            self.bound = math.inf
            return True
        self._raise_bound(max(self._relaxed_bound, core.paid + (core.costs.min() if core.sets.size else 0)))
        # Many optional sets make a check slow, and the rest should then get as much time.
        least_effort = int(FIRST_EFFORT * 1.2 ** min(self.rounds, 50)) + len(core.optional) ** 2 * 4
        self._effort = min(max(self._effort // 3 if is_new else 3 * self._effort, least_effort), MOST_EFFORT)
        # While conditions keep coming, a proof would be of little use.
        answer = None if is_new or self.is_closed else self._prove(core)
        if answer is None and not self.is_closed:
            if self._effort >= HARD_FROM:
                self._bound_aside(core)
            answer = self._walk.improve(core, self.cost, self.bound, self._effort)
        return answer is None or self._try(answer)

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
            mended = greedy(rest, self.cost, self.conditions.grain) if rest else None
        return True

    def _prove(self, core: Core) -> Array | None:
        """Work on the bound. An exhaustive method may find an answer after all."""
        if self._effort < HARD_FROM and not self._is_bounding():
            self._relax(core, self._effort)
        answer = None
        if not self.is_closed and not self._programmed:
            answer, bound = try_each_cost(core, self.bound, self.cost, self.conditions.grain, 4 * self._effort)
            self._raise_bound(bound)
        if answer is None and not self.is_closed and self._effort >= HARD_FROM:
            return self._solve_program(core)
        return answer

    def _relax(self, core: Core, effort: float) -> None:
        def go_on(bound: float, spent: int) -> bool:
            self._relaxed_bound = max(self._relaxed_bound, bound)
            return self._running and self._core is core and bound < self.cost and spent < effort

        self._relaxed = self._relaxation.tighten(core, go_on) and self._core is core
        self._raise_bound(self._relaxed_bound)

    def _is_bounding(self) -> bool:
        """The relaxation serves one thread at a time."""
        return self._bounding is not None and self._bounding.is_alive()

    def _bound_aside(self, core: Core) -> None:
        if self._relaxed or not core.sets.size or self._is_bounding():
            return
        if thread_count() == 1:
            self._relax(core, self._effort)
        else:
            self._bounding = threading.Thread(target=self._relax, args=(core, math.inf), name="netbuild-bound")
            self._bounding.start()

    def _solve_program(self, core: Core) -> Array | None:
        """HiGHS works in the background and the splitting here. With one core, only the more promising does."""
        unit, budget = core.costs.min(), self.cost - core.paid - 0.99 * self.conditions.grain
        if not self._programmed and (program := program_of(core, unit, budget)):
            self._splitting = Splitting(core, program) if len(core.optional) else None
            self._highs = Highs(program, budget / unit) if thread_count() > 1 or not self._splitting else None
        self._programmed, answer, outcomes = True, None, []
        if self._splitting:
            outcomes.append(self._splitting.advance(budget / unit, self._effort // EFFORT_PER_PIVOT))
        if self._highs:
            outcomes += [news[:2] for news in self._highs.news(0.2 if thread_count() == 1 else 0)]
        for ones, bound in outcomes:
            is_proof = ones is None and bound >= budget / unit
            self._raise_bound(self.cost if is_proof else core.paid + unit * bound)
            if ones is not None:
                found = core.answer(ones[ones < len(core.choices)])
                answer = found if self.conditions.cost_of(found) < self.cost - self.conditions.grain / 2 else answer
        return answer

    def _drop_program(self) -> None:
        if self._highs:
            self._highs.close()
        self._highs, self._splitting, self._programmed = None, None, False

    def _raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, self.conditions.rounded_up(bound))
