"""Each part of the solver on its own, against trying every set of choices."""

import math
import re
import shutil
import sys
import time
from itertools import combinations

import numpy as np
import psutil
import pytest

from netbuild.progress import deadline
from netbuild.search.standing import Standing
from netbuild.solver import branching, highs, optimum, reductions
from netbuild.solver.branching import try_each_cost
from netbuild.solver.conditions import Conditions
from netbuild.solver.endgame import Endgame
from netbuild.solver.local_search import LocalSearch, greedy
from netbuild.solver.optimum import Search
from netbuild.solver.reductions import reduce
from netbuild.solver.relaxation import Relaxation
from netbuild.solver.sets import Sets

CHOICES = 11
SUBSETS = (np.arange(2**CHOICES)[:, None] >> np.arange(CHOICES) & 1).astype(bool)


def as_sets(rows):
    return Sets.of(np.flatnonzero(row) for row in rows)


class Case:
    def __init__(self, seed):
        draw = np.random.default_rng(seed)
        self.costs = [
            np.ones(CHOICES),
            draw.integers(1, 6, CHOICES),
            draw.integers(10**12, 6 * 10**12, CHOICES),
            draw.integers(10**9, 10**9 + 3, CHOICES),
        ][seed % 4].astype(float)
        self.costs[draw.random(CHOICES) < 0.08] = np.inf
        self.required = draw.random((draw.choice([1, 4, 12, 80]), CHOICES)) < draw.uniform(0.3, 0.7)
        self.optional = draw.random((draw.choice([0, 8, 70]), CHOICES)) < draw.uniform(0.15, 0.5)
        half = np.triu(draw.random((len(self.optional),) * 2) < draw.choice([0.03, 0.3, 0.9]), 1)
        self.conflicts = half | half.T
        self.forbidden = [draw.random((draw.integers(1, 4), CHOICES)) < 0.2 for _ in range(draw.choice([0, 0, 1, 4]))]
        self.least = self.costs_of(SUBSETS[self.are_met(SUBSETS)]).min(initial=math.inf)

    def costs_of(self, subsets):
        return np.where(subsets, self.costs, 0).sum(axis=1)

    def are_met(self, subsets):
        missed = ~(subsets @ self.optional.T)
        met = (subsets @ self.required.T).all(axis=1) & ~(missed @ self.conflicts & missed).any(axis=1)
        for combination in self.forbidden:
            met &= ~(subsets @ combination.T).all(axis=1)
        return met

    def cost_of(self, answer):
        """Infinite for no answer. A wrong answer fails the test."""
        if answer is None:
            return math.inf
        subset = np.isin(np.arange(CHOICES), answer)[None]
        assert len(set(answer)) == len(answer) and self.are_met(subset)[0] and self.costs_of(subset)[0] < math.inf
        return self.costs_of(subset)[0]

    def conditions(self, required=True):
        conditions, half = Conditions(self.costs), len(self.optional) // 2
        conditions.add_optional(as_sets(self.optional[:half]), self.conflicts[:half, :half])
        if required:
            conditions.require(as_sets(self.required))
        conditions.add_optional(as_sets(self.optional[half:]), self.conflicts[half:])
        for combination in self.forbidden:
            conditions.forbid([np.flatnonzero(members) for members in combination])
        return conditions


@pytest.fixture(scope="module")
def cases():
    found = [Case(seed) for seed in range(400)]
    assert 40 < sum(case.least == math.inf for case in found) < 200
    return found


@pytest.fixture(scope="module")
def cores(cases):
    found = [(case, conditions := case.conditions(), reduce(conditions)) for case in cases]
    found = [entry for entry in found if entry[2] and entry[2].sets.size]
    assert len(found) > 150
    return found


def test_reductions_keep_the_least_cost(cases, monkeypatch):
    monkeypatch.setattr(reductions, "TINY", 0)
    shrunk = 0
    for case in cases:
        core, least = reduce(case.conditions()), math.inf
        if core:
            within = np.isin(np.arange(CHOICES), [*core.taken, *core.choices])
            subsets = SUBSETS[SUBSETS[:, core.taken].all(axis=1) & ~SUBSETS[:, ~within].any(axis=1)]
            least = case.costs_of(subsets[case.are_met(subsets)]).min(initial=math.inf)
            shrunk += len(core.choices) < CHOICES / 2
        assert least == case.least
    assert shrunk > 50


def test_the_walk_finds_the_least_cost_and_greed_a_right_answer(cores):
    misses = 0
    for case, conditions, core in cores:
        found = LocalSearch(conditions, seed=1).improve(core, math.inf, 0, 300_000)
        misses += case.cost_of(found) > case.least
        assert case.cost_of(greedy(core, math.inf)) < math.inf or case.forbidden
    assert misses < len(cores) / 50


def test_the_relaxation_gives_true_and_mostly_close_bounds(cores):
    shares = []
    for case, conditions, core in cores:
        bounds = []
        Relaxation(conditions).tighten(core, lambda bound, _, bounds=bounds: bounds.append(bound) or len(bounds) < 8)
        assert max(bounds) <= case.least
        shares.append(max(bounds) / case.least)
    assert np.median(shares) > 0.8


def test_cliques_see_that_only_one_set_can_be_missed():
    conditions, bounds = Conditions(np.ones(20)), []
    conditions.add_optional(Sets.of([choice] for choice in range(20)), np.ones((20, 20), bool))
    Relaxation(conditions).tighten(reduce(conditions), lambda bound, _: bounds.append(bound) or True)
    assert max(bounds) == 19


@pytest.mark.parametrize("effort", [100, 10**8])
def test_branching(cores, effort):
    for case, _, core in cores:
        cost, bound = math.inf, 0
        while (outcome := try_each_cost(core, bound, cost, effort))[0] is not None:
            cost, bound = case.cost_of(outcome[0]), outcome[1]
        assert min(outcome[1], cost) <= case.least
        assert effort == 100 or (cost == case.least and outcome[1] >= cost)


@pytest.mark.parametrize("threads", ["1", "2"])  # with one, the splitting works alone where sets are optional
@pytest.mark.parametrize("start", [math.inf, 2, 0])
def test_the_endgame(cores, start, threads, monkeypatch):
    monkeypatch.setenv("NETBUILD_THREADS", threads)
    for case, _, core in cores[::7]:
        cost, bound = case.least + start, 0
        endgame = Endgame(core, cost)
        while bound < cost and not endgame.is_over:
            answer, least = endgame.advance(cost, 100_000)
            cost, bound = min(cost, case.cost_of(answer)), max(bound, least)
            assert bound <= case.least
        endgame.close()
        # Where all answers of a size are within its margin, it may give up.
        assert cost == case.least == bound or (bound < cost and case.costs.min() // 10 == 10**8)


@pytest.mark.parametrize(
    ("python", "most_bytes", "cause"),
    [
        ("missing", 2**31, "could not start Python"),
        ("true", 2**31, "does not run Python"),
        ("", 2**26, "ran out of memory"),
    ],
)
@pytest.mark.skipif(sys.platform != "linux", reason="memory is capped on Linux only")
def test_highs_says_why_it_cannot_help(python, most_bytes, cause, monkeypatch):
    monkeypatch.setattr(highs, "_free_process", highs._Process)  # an earlier test may still be freeing one
    monkeypatch.setattr(highs, "MOST_BYTES", most_bytes)
    monkeypatch.setattr(sys, "executable", (python and (shutil.which(python) or python)) or sys.executable)
    standing, search = Standing(60), hard_search()
    with standing.until(1):
        standing.follow(search, go_on=lambda: not standing.found.hindrance)
    assert re.search(f"HiGHS .*({cause})", standing.found.notes[0])


def hard_search():
    draw, conditions = np.random.default_rng(0), Conditions(np.ones(700))
    conditions.require(as_sets(draw.random((700, 700)) < 0.1))
    return Search(conditions, lambda _: True)


def test_a_generous_budget_does_not_raise_the_bound():
    conditions = Conditions(np.ones(4))
    conditions.require(Sets.of([[0, 1]]))
    search = Search(conditions, lambda _: True, cost=4)
    search.run()
    assert (len(search.best), search.bound) == (1, 1)


@pytest.mark.parametrize("threads", [None, "1", "2"])
def test_the_whole_search_with_conditions_that_come_as_they_are_broken(cases, threads, monkeypatch):
    if threads:  # every proof is left to the integer program
        monkeypatch.setenv("NETBUILD_THREADS", threads)
        monkeypatch.setattr(optimum, "HARD_FROM", 0)
        monkeypatch.setattr(branching, "MOST_BITS", 0)
        monkeypatch.setattr(Relaxation, "tighten", lambda *_: True)
    for case in cases[:: 7 if threads else 1]:
        conditions = case.conditions(required=False)

        def check(answer, case=case, conditions=conditions):
            missed = case.required[~case.required[:, answer].any(axis=1)]
            conditions.require(as_sets(missed[:2]))
            return not len(missed)

        search = Search(conditions, check)
        search.run()
        assert case.cost_of(search.best) == case.least == min(search.bound, search.cost)


def test_it_stops_on_time_and_leaves_no_core_busy():
    search, me = hard_search(), psutil.Process()
    search.run(lambda: search.phase is not optimum.Phase.ENDGAME)
    with deadline(time.monotonic() + 1.5):
        search.run()
    assert 0 < search.bound < search.cost < 40

    def busy():
        before = {process.pid: sum(process.cpu_times()[:2]) for process in [me, *me.children()]}
        time.sleep(0.3)
        return sum(sum(p.cpu_times()[:2]) - before.get(p.pid, 0) for p in [me, *me.children()])

    time.sleep(1)
    assert busy() < 0.05


def test_pairs_of_a_large_cycle_need_half_its_choices():
    conditions = Conditions(np.ones(301))
    conditions.require(Sets.of(pair for pair in combinations(range(301), 2) if pair[1] - pair[0] in (1, 300)))
    search = Search(conditions, lambda _: True)
    search.run()
    assert (search.cost, search.bound) == (151, 151)
