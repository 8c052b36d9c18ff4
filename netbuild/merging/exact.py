"""The fewest ties, closed in on from both sides within a time limit. Every answer is checked on the whole graph."""

import math

from netbuild.algorithms.steps import Step
from netbuild.kernels.clock import working_time
from netbuild.merging.cuts import MOST_PAIRS, Cuts
from netbuild.merging.ends import Ends
from netbuild.merging.rules import END, Steps, closing_step, look, most_helpful, opening_step, tying_step
from netbuild.merging.sides import Sides
from netbuild.merging.walk import Walk
from netbuild.merging.whole import Terms, Whole
from netbuild.progress import Found
from netbuild.search.standing import Standing
from netbuild.solver.optimum import Search

PSEUDOCODE = (
    "search for the fewest ties T; prove a bound",
    "for each tie of T: see the farthest pair",
    "  make the tie",
    "return T and the bound",
)
# Shares of the time limit. What is left after the search goes to measuring the diameter tie by tie.
GREEDY_UNTIL, SEARCH_UNTIL, TELLING_UNTIL = 0.5, 0.9, 0.95
HARD_AFTER, WALK_SHARE = 0.03, 0.4
KEPT_SECONDS = 1.0  # for measuring, once the user has stopped the search
GRACE = 0.3  # seconds, so that even no time at all gives a small case an answer


def exact(sides: Sides, terms: Terms) -> Steps:
    if terms.kept:
        best, standing = whole_of(sides, terms.kept), Standing(KEPT_SECONDS, terms.kept)
    else:
        closing = _Closing(sides, terms)
        closing.run()
        best, standing = closing.best(), closing.standing
    yield from _steps_of(sides, terms, best, standing)
    return best, standing.found.bound


def whole_of(sides: Sides, found: Found) -> Whole | None:
    return None if found.ties is None else Whole.numbered(sides, found.ties)


def _steps_of(sides: Sides, terms: Terms, best: Whole | None, standing: Standing) -> list[Step]:
    whole = Whole(sides)
    steps = [opening_step(whole, terms), *(Step(0, note) for note in standing.found.notes)]
    if best is None:
        proven = standing.found.impossible
        return [*steps, Step(END, "No set of ties can do it." if proven else "Time ran out before an answer.")]
    with standing.until(max(TELLING_UNTIL, standing.share_spent), GRACE * (terms.time_limit < 10 * GRACE)):
        for tie in best.ties[:-1]:
            steps += [*look(whole), tying_step(whole, longer := whole.plus(tie))]
            whole = longer
    if best.ties:
        steps += [*look(whole) * (len(best.ties) == len(whole.ties) + 1), tying_step(whole, best)]
    return [*steps, closing_step(best)]


class _Closing:
    def __init__(self, sides: Sides, terms: Terms) -> None:
        self.sides, self.terms = sides, terms
        self.standing = Standing(terms.time_limit)
        self._best: Whole | None = None
        self._walk = Walk(Whole(sides), terms)
        smaller, larger = sorted(map(len, sides.nodes))
        self._pair_count = smaller * larger
        self._most_ties = smaller * min(terms.per_person or larger, larger)

    def run(self) -> None:
        standing, start, ends = self.standing, Whole(self.sides), Ends(self.sides, self.terms)
        if self._offer(start):
            return
        self._prove(1)
        if self.sides.are_apart and not self._offer(start.plus(self.sides.centers)):
            self._prove(2)  # no single tie does better than that of the centers
        if not standing.is_settled:
            self._offer(ends.two_stars())
            with standing.until(GREEDY_UNTIL, GRACE):
                self._greedily(start)
        with standing.until(SEARCH_UNTIL):
            bounds = ends.bounds()
            while not standing.is_settled and (bound := next(bounds, None)) is not None:
                self._prove(bound)
            if not standing.is_settled and self._pair_count <= MOST_PAIRS:
                self._hit_cuts(Cuts(self.sides, self.terms))
            while not standing.is_settled:
                self._step()

    def best(self) -> Whole | None:
        """The standing's answer, with what has been measured of it. The walk goes on from a new one."""
        found = self.standing.found
        if found.ties is not None and (self._best is None or len(self._best.ties) > len(found.ties)):
            self._best = self._walk.whole = Whole.numbered(self.sides, found.ties)
        return self._best

    def _offer(self, whole: Whole | None) -> bool:
        """Take it if it is better, and right."""
        if whole is None or len(whole.ties) >= self.standing.found.value:
            return False
        if whole.loads.max() > (self.terms.per_person or math.inf) or not whole.is_within(self.terms.delta):
            return False
        self._best = self._walk.whole = whole
        self.standing.offer(whole.numbers)
        return True

    def _prove(self, bound: float) -> None:
        self.standing.prove(bound if bound <= self._most_ties else math.inf)

    def _greedily(self, whole: Whole) -> None:
        while len(whole.ties) + 1 < self.standing.found.value and (ties := most_helpful(whole, self.terms)[0]):
            whole = whole.plus(*ties)
            if not self._offer(whole) and self.best() is None:
                self._walk.whole = whole
            self.standing.tell()

    def _step(self) -> None:
        self.best()
        self._offer(self._walk.step(self.standing.found.value))
        self.standing.tell()

    def _hit_cuts(self, cuts: Cuts) -> None:
        began, walked = working_time(), 0.0

        def walk_between_rounds() -> bool:
            nonlocal walked
            # An easy case is left to the search alone, and so always takes the same course.
            is_hard = working_time() - began > HARD_AFTER * self.terms.time_limit
            while is_hard and not self.standing.is_settled and walked < WALK_SHARE * ((now := working_time()) - began):
                self._step()
                walked += working_time() - now
            return not self.standing.is_settled

        search = Search(cuts.conditions, cuts.check, cost=self._most_ties + 1, seed=self.terms.seed)
        self.standing.follow(search, go_on=walk_between_rounds)
