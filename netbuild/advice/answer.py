"""The answer to a question, with its reasons."""

import math
import time
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from netbuild.advice import impossible, nearness, reasons
from netbuild.advice.nearness import Nearness, Rank
from netbuild.advice.question import LIMIT_NAMES, WITH_BUDGET, Question
from netbuild.advice.reasons import Reason
from netbuild.advice.stability import TRIALS, Stability, stability
from netbuild.display import Displayed
from netbuild.errors import InputError
from netbuild.graph.search import UNREACHED
from netbuild.graph.ways.measure import HOPS
from netbuild.kernels.compiling import Array
from netbuild.limits import whole_number
from netbuild.progress import Found, checkpoint, deadline, quietly, report
from netbuild.search import amounts, goals
from netbuild.search.goals.totals import Closeness
from netbuild.wording import count, listing

STAND_IN_SECONDS = 10.0
CURVE_POINTS = 10


class Advice(Displayed):
    """Whom to get to know, and why. `netbuild.advise` makes one from a `question` and what its search `found`.

    feasible: True; False if the goal is proven impossible; None if time ran out with no answer.
    ties: the new ties, the best connected first. Empty if none is needed, or if there is no answer.
    optimal: whether it is proven that nothing does better.
    lower_bound: what the goal makes least (the cost, `farthest`, `total_hops` or minus `closeness`) cannot be less.
    upper_bound: for the goal "closeness", no answer has more than this.
    cost, farthest, total_hops, closeness, in_center: what the ties cost and achieve. None if there is no answer.
    unreached: the targets that no path reaches. If there are any, `farthest` and `total_hops` are infinite.
    before, after: the `farthest`, `total_hops`, `average` and `closeness` to the targets, without and with the ties.
    notes: what was asked for in vain, and what on this machine stood in the way of a proof.
    reasons, stand_ins: for each tie, what it adds, and who would do as well.
    cause, nearest: why the goal is impossible, and the keywords of the nearest goal that is not.

    Each is measured when first read.

    >>> import netbuild
    >>> advice = netbuild.advise(netbuild.read("florentine"), "average", budget=1, member="Pazzi")
    >>> advice.ties, advice.before.farthest, advice.farthest
    (['Guadagni'], 5, 4)
    >>> advice.reasons[0].route
    ['Salviati', 'Medici', 'Albizzi']
    """

    def __init__(self, question: Question, found: Found) -> None:
        self.question, self.found = question, found
        self.situation, self.network, self.goal = question.situation, question.network, question.goal
        self.feasible = True if found.ties is not None else False if found.impossible else None
        chosen = () if found.ties is None else (*question.keep, *found.ties)
        self.tied = tuple(reasons.best_connected_first(self.network, chosen))  # as node numbers

    def __repr__(self) -> str:
        if not self.feasible:
            return f"<Advice for {self.goal}: {'impossible' if self.feasible is False else 'no answer in time'}>"
        whom = listing(self.network.names(self.tied)) or "no new tie"
        return f"<Advice for {self.goal}: {whom}; {'proven best' if self.optimal else 'the best found'}>"

    @property
    def ties(self) -> list[Hashable]:
        return self.network.labels_of(self.tied)

    @property
    def optimal(self) -> bool:
        if not (self.feasible and self.found.optimal):
            return False
        return self.goal in WITH_BUDGET or not self.found.ties or self.question.rest[0].amounts.are_faithful

    @property
    def cost(self) -> float | None:
        return self._cost_of(self.tied) if self.feasible else None

    def _cost_of(self, nodes: tuple[int, ...]) -> float:
        return _plain(amounts.total(self.situation.costs[list(nodes)]))

    @property
    def lower_bound(self) -> float | None:
        if self.feasible is False:
            return None
        if self.upper_bound is not None:
            return -self.upper_bound
        if self.goal in WITH_BUDGET:
            return _plain(self.found.bound)
        if self.optimal:
            return self.cost
        return _plain(self.question.rest[0].amounts.least_cost(self.found.bound) + self._cost_of(self.question.keep))

    @property
    def upper_bound(self) -> float | None:
        if self.goal != "closeness":
            return None
        return self.closeness if self.optimal else Closeness.closeness_at(self.situation, self.found.bound)

    @cached_property
    def before(self) -> Nearness | None:
        """None for a newcomer who knows nobody."""
        return nearness.nearness(self.situation, ())

    @cached_property
    def hops(self) -> Array:
        """Each node's distance with the ties."""
        return self.situation.hops(self.tied)

    @cached_property
    def after(self) -> Nearness | None:
        return Nearness.of(self.hops[self.situation.is_target]) if self.feasible else None

    @property
    def farthest(self) -> float | None:
        return self.after.farthest if self.after else None

    @property
    def total_hops(self) -> float | None:
        return self.after.total_hops if self.after else None

    @property
    def closeness(self) -> float | None:
        """The sum of 1/distance over the targets."""
        return self.after.closeness if self.after else None

    @property
    def unreached(self) -> list[Hashable]:
        """Without an answer, those whom the subject cannot reach now."""
        return self.network.labels_of(np.flatnonzero(self.situation.is_target & (self.hops >= UNREACHED)).tolist())

    @property
    def notes(self) -> list[str]:
        return self.question.measure.notes(self.network) + self.found.notes

    @cached_property
    def in_center(self) -> bool | None:
        """Whether nobody reaches everyone in fewer hops than the subject."""
        return nearness.in_center(self.situation, self.tied) if self.feasible else None

    def ranks(self) -> tuple[Rank | None, Rank | None]:
        """The subject's `place` `among` everyone, before and after. It searches from every node.

        It goes by closeness for that goal, in pieces, or with a direction; and else by the average distance.
        """
        before = nearness.rank(self.situation, (), self.goal)
        if not self.feasible:
            return before, None
        return before, nearness.rank(self.situation, self.tied, self.goal) if self.tied else before

    def stability(self, trials: int = TRIALS) -> Stability:
        """How sure the advice is, given that files miss ties: the same question in `trials` that each drop a tenth.

        Raises InputError if there is no answer to try.

        >>> import netbuild
        >>> stability = netbuild.advise(netbuild.read("karate"), "closeness", budget=2).stability()
        >>> stability.trials, stability.people[0].good
        (20, 20)
        """
        if not self.feasible:
            raise InputError("There is no answer, so there is nothing to put to the test.")
        return stability(self.question, self.tied, whole_number(trials, "trials", least=1))

    @cached_property
    def reasons(self) -> list[Reason]:
        """For each tie: whom it brings `closer`, the nearness `without` it, its `introducers`, and a `route` to it."""
        return [effect.reason(self.situation) for effect in reasons.effects(self.situation, self.tied)]

    @cached_property
    def stand_ins(self) -> dict[Hashable, list[Hashable]]:
        """For each tie, those who can replace it with no worse a result, best first: all that are found in 10 s."""
        found, _ = self.find_stand_ins()
        return {self.network.labels[tie]: self.network.labels_of(nodes) for tie, nodes in found.items()}

    def find_stand_ins(
        self, each: int | None = None, seconds: float = STAND_IN_SECONDS, ties: int | None = None
    ) -> tuple[dict[int, list[int]], set[int]]:
        """In node numbers: up to `each` for the first so many `ties`, and the ties for which the `seconds` ran out."""
        found: dict[int, list[int]] = {tie: [] for tie in self.tied[:ties]}
        unfinished = set(found)
        if found:
            with quietly(), deadline(time.monotonic() + seconds):
                every = goals.stand_ins(self.situation, self.goal, self.question.limit, self.tied)
                searches = {tie: islice(search, each) for tie, search in zip(found, every, strict=False)}
                # By turns, so that every tie has its best few when time runs out.
                while unfinished:
                    for tie in sorted(unfinished):
                        checkpoint()
                        if (node := next(searches[tie], None)) is None:
                            unfinished.remove(tie)
                        else:
                            found[tie].append(int(node))
        return found, unfinished

    @cached_property
    def cause(self) -> str | None:
        return impossible.cause(self.question) if self.feasible is False else None

    @cached_property
    def nearest(self) -> dict[str, Any] | None:
        """As in {"goal": "reach", "hops": 3}. None if the goal is not impossible, or if every goal is."""
        fallback = impossible.nearest(self.question) if self.feasible is False else None
        return fallback and {"goal": fallback.goal, LIMIT_NAMES[fallback.goal]: fallback.limit}

    def curve(self, time_limit: float = 1.0) -> list["Advice"]:
        """What one more tie buys: the advice for budgets of 1 to 10, with `time_limit` seconds for each.

        Its goal is this one, if that has a budget; else `average`, or `closeness` where some cannot reach others.
        """
        return curve(self.question, time_limit)

    def as_dict(self) -> dict[str, Any]:
        """What `netbuild advise --json` prints."""
        limit = {LIMIT_NAMES[self.goal]: self.question.limit} if self.goal in LIMIT_NAMES else {}
        outcome = ("feasible", "ties", "cost", "farthest", "total_hops", "closeness", "unreached", "in_center")
        proof = ("optimal", "lower_bound", "upper_bound", "stand_ins", "cause", "nearest", "notes")
        fields = {name: None if (value := getattr(self, name)) == math.inf else value for name in (*outcome, *proof)}
        measure = {} if self.question.measure == HOPS else self.question.measure.keywords
        return {"goal": self.goal, **limit, **measure, **fields}


def curve(question: Question, time_limit: float) -> list[Advice]:
    """It begins at the number of kept ties, and ends early if there is nobody left to approach."""
    goal = question.goal if question.goal in WITH_BUDGET else nearness.ranked_by(question.situation, question.goal)
    first = max(len(question.keep), 1)
    budgets = range(first, min(first + CURVE_POINTS, int(question.situation.allowed.sum()) + 1))
    answers = []
    for done, budget in enumerate(budgets):
        report(f"Trying {count(budget, 'tie')}", done / len(budgets))
        each = replace(question, goal=goal, limit=budget, time_limit=time_limit)
        with quietly():
            answers.append(Advice(each, each.search()))
    return answers


def _plain(number: float) -> float:
    return int(number) if float(number).is_integer() else float(number)
