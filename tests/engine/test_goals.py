"""The goals in random situations, against trying every set of ties."""

import math
import random
from itertools import combinations, product

import numpy as np
import pytest

import netbuild
from netbuild.advice.question import WITH_TARGETS
from netbuild.graph.ways.measure import DIRECTIONS
from netbuild.progress import watching
from netbuild.search import goals, swaps
from netbuild.search.goals import aim, pool, reach
from netbuild.search.situation import Situation
from netbuild.solver.medians import Medians
from tests import reference
from tests.engine.cases import PATIENT, TYPES, Case, multigraph, numbered
from tests.shared_data import DATA, EXPECTED, needs_data


def check_against_brute_force(case):
    """Returns the number of ties, up to 2, or None."""
    advice, least = case.advise(), case.least()
    case.check(advice.found, least)
    assert (advice.feasible, advice.optimal) == (least < math.inf, least < math.inf)
    if advice.optimal:
        case.check_swaps(advice.found.ties)
    if case.goal in ("cover", "reach", "diameter"):
        assert bool(goals.obstacle(case.situation, case.goal, case.limit)) == (not advice.feasible)
    return min(len(advice.ties), 2) if advice.optimal else None


@pytest.mark.parametrize("goal", goals.GOALS)
@pytest.mark.slow
def test_equals_brute_force_in_random_situations(goal):
    draw = random.Random(goal)
    graphs = numbered(reference.random_graphs(240, 5, 10, seed=3))
    kinds = {check_against_brute_force(Case(graph, goal, draw)) for graph in graphs}
    assert kinds == {0, 1, 2} | (set() if goal == "closeness" else {None})


@pytest.mark.parametrize("goal", WITH_TARGETS)
@pytest.mark.parametrize("size", ["small", "large"])
def test_equals_brute_force_in_pieces_and_by_every_measure(goal, size, request):
    if size == "large":
        request.getfixturevalue("as_if_large")
    draw, kinds = random.Random(goal + size), set()
    for lengths, direction, _ in product([None, "strength", "weight", TYPES], DIRECTIONS, range(14)):
        graph = multigraph(draw, draw.randint(4, 10 if goal == "reach" or size == "small" else 18))
        kinds.add(check_against_brute_force(Case(graph, goal, draw, lengths, direction)))
    assert kinds == {0, 1, 2} | (set() if goal == "closeness" else {None})


@pytest.mark.parametrize("goal", ["farthest", "average"])
def test_the_nearest_budget_is_the_least_that_reaches_everyone(goal):
    draw, budgets = random.Random(goal), set()
    for direction, _ in product(DIRECTIONS, range(50)):
        case = Case(multigraph(draw, 9), goal, draw, None, direction)
        if not (advice := case.advise()).feasible:
            sets = (ties for size in range(10) for ties in combinations(case.allowed, size))
            least = next((len(ties) for ties in sets if case.hops(ties)[case.targets].max() < math.inf), None)
            assert advice.nearest == (least and {"goal": goal, "budget": least}) and advice.cause
            budgets.add(least)
    assert budgets >= {None, 1, 2, 3}


@pytest.fixture
def as_if_large(monkeypatch):
    small = {"FEW": 4, "SHORTLIST": 2, "SAMPLE": 8, "MANY_TIES": 2, "FEW_NODES": 4, "BATCH": 3}
    for module, (name, value) in product((swaps, aim, pool, reach), small.items()):
        if hasattr(module, name):
            monkeypatch.setattr(module, name, value)


@pytest.mark.usefixtures("as_if_large")
@pytest.mark.parametrize("goal", goals.GOALS)
def test_swaps_that_are_weighed_all_at_once_or_by_a_sample(goal):
    draw, answers = random.Random(goal), 0
    for graph in numbered(reference.random_graphs(30, 30, 90, seed=4)):
        case = Case(graph, goal, draw)
        found = goals.find(case.situation, goal, case.limit, PATIENT)
        if found.ties and len(found.ties) < 15:
            assert found.optimal
            case.check(found, case.measure(found.ties)[0])
            case.check_swaps(found.ties)
            answers += 1
    assert answers >= 3


@pytest.mark.parametrize("goal", goals.GOALS)
def test_all_that_is_reported_on_the_way_is_true(goal):
    draw, heard = random.Random(goal), 0
    for graph in numbered(reference.random_graphs(18, 30, 70, seed=5)):
        case, reports = Case(graph, goal, draw), set()
        with watching(lambda progress, reports=reports: progress and reports.add(progress.found)):
            best = goals.find(case.situation, goal, case.limit, PATIENT)
        least = math.inf if best.ties is None else case.measure(best.ties)[0]
        for found in [*reports, goals.find(case.situation, goal, case.limit, 0)]:
            case.check(found, least)
        heard += len(reports)
    assert heard >= 18


def test_medians_equal_brute_force():
    draw = np.random.default_rng(0)
    for _ in range(60):
        table, otherwise, count = draw.integers(1, 30, (13, 25)), draw.integers(5, 60, 25), int(draw.integers(1, 6))
        totals = {
            rows: np.minimum(table[list(rows)].min(0), otherwise).sum() for rows in combinations(range(13), count)
        }
        offered = []

        def offer(rows, offered=offered, totals=totals):
            offered.append(totals[tuple(sorted(rows))])
            return 1000 * offered[-1]

        medians = Medians(1000 * table.astype(np.int32), 1000 * otherwise, count, 1000 * int(otherwise.sum()), offer)
        bounds = list(medians.bounds(np.full(25, 5000.0), np.arange(13), 1000))
        assert max(bounds) == bounds[-1] == 1000 * offered[-1] == 1000 * min(totals.values())


@needs_data
@pytest.mark.parametrize("name", EXPECTED.get("fewest_for_hops", ()))
def test_the_right_answers_on_snap(name, snap_network):
    situation = Situation(snap_network(name))
    for hops, fewest in EXPECTED["fewest_for_hops"][name].items():
        found = goals.find(situation, "reach", int(hops), PATIENT)
        assert (len(found.ties), found.optimal) == (fewest, True) and situation.hops(found.ties).max() <= int(hops)
    for ties, total in EXPECTED["total_hops_for_budget"][name].items():
        found = goals.find(situation, "average", int(ties), 2)
        assert found.bound <= found.value == situation.hops(found.ties).sum() <= total


@needs_data
@pytest.mark.parametrize(
    "entry", EXPECTED.get("most_closeness", ()), ids=lambda entry: f"{entry['file']} {entry['ask']}"
)
def test_the_most_closeness_in_public_files(entry):
    network = netbuild.read(DATA / entry["file"], component="all")
    advice = netbuild.advise(network, "closeness", time_limit=PATIENT, **entry["ask"])
    assert (network.node_count, advice.optimal) == (entry["nodes"], True)
    assert advice.closeness == advice.upper_bound == pytest.approx(entry["closeness"], abs=1e-6)
