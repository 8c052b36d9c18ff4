"""The six goals in random situations, against trying every set of ties."""

import math
import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import netbuild
from netbuild.progress import watching
from netbuild.search import goals, swaps
from netbuild.search.goals import budget, reach
from netbuild.search.situation import Situation
from netbuild.solver.medians import Medians
from tests import reference
from tests.shared_data import EXPECTED, needs_data

PATIENT = 120


class Case:
    """Measures every set of ties from the definitions."""

    def __init__(self, graph, goal, draw):
        nodes, self.goal = list(graph), goal

        def some(share):
            return [node for node in nodes if draw.random() < share]

        self.member = draw.choice([None, draw.choice(nodes)])
        self.known, avoid = some(draw.choice([0, 0, 0.15])), some(draw.choice([0, 0.3, 0.7]))
        self.costs = np.array([draw.choice([1, 1, 2.5, 0.3]) for _ in nodes]) if draw.random() < 0.4 else None
        targets = draw.choice([nodes, some(0.4) or nodes])
        self.limit = draw.randint(0 if goal in ("farthest", "average") else 1, 5 if goal == "diameter" else 3)
        self.situation = Situation(netbuild.as_network(graph), self.member, self.known, avoid, self.costs, targets)
        self.subject = len(nodes) if self.member is None else self.member
        self.targets = [node for node in targets if node != self.member]
        self.radius, self.base = nx.radius(graph), nx.Graph(graph)
        self.base.add_node(self.subject)
        self.base.add_edges_from((self.subject, node) for node in self.known if node != self.subject)
        self.allowed = [n for n in nodes if n not in (self.subject, *avoid, *self.base[self.subject])]
        self.distance = nx.floyd_warshall_numpy(self.base, sorted(self.base))

    def measure(self, ties):
        """What the goal makes least, infinite for a set that fails it; and the total hops."""
        hops = np.vstack([self.distance[self.subject], self.distance[list(ties)] + 1]).min(axis=0)
        eccentricity = np.minimum(self.distance, hops[:, None] + hops).max(axis=1)
        farthest, total = hops[self.targets].max(initial=0), hops[self.targets].sum()
        if hops.max() == math.inf:
            return math.inf, total
        if self.goal in ("farthest", "average"):
            return math.inf if len(ties) > self.limit else total if self.goal == "average" else farthest, total
        met = {
            "center": hops.max() == eccentricity.min(),
            "cover": hops.max() <= self.radius,
            "diameter": eccentricity.max() <= self.limit,
            "reach": farthest <= self.limit,
        }[self.goal]
        return math.inf if not met else len(ties) if self.costs is None else self.costs[list(ties)].sum(), total

    def least(self):
        sizes = range(len(self.allowed) + 1)
        return min(self.measure(ties)[0] for size in sizes for ties in combinations(self.allowed, size))

    def check_swaps(self, ties):
        value, total = self.measure(ties)
        listed = goals.stand_ins(self.situation, self.goal, self.limit, ties)
        for tie, found in zip(ties, listed, strict=True):
            others = [other for other in ties if other != tie]
            swapped = {node: self.measure([*others, node]) for node in self.allowed if node not in ties}
            fit = {node: after for node, (worth, after) in swapped.items() if worth <= value + 1e-9}
            assert list(found) == sorted(fit, key=fit.get)
            assert min(fit.values(), default=total) >= total


def numbered(graphs):
    return [nx.convert_node_labels_to_integers(graph, ordering="sorted") for graph in graphs if len(graph) > 1]


@pytest.mark.parametrize("goal", goals.GOALS)
@pytest.mark.slow
def test_equals_brute_force_in_random_situations(goal):
    draw, kinds = random.Random(goal), set()
    for graph in numbered(reference.random_graphs(240, 5, 10, seed=3)):
        case = Case(graph, goal, draw)
        found, least = goals.find(case.situation, goal, case.limit, PATIENT), case.least()
        assert found.value == pytest.approx(least) and found.bound == pytest.approx(least)
        assert (found.impossible, found.optimal) == (least == math.inf, least < math.inf)
        kinds.add(min(len(found.ties), 2) if found.optimal else None)
        if found.optimal:
            assert set(found.ties) <= set(case.allowed) and case.measure(found.ties)[0] == pytest.approx(least)
            case.check_swaps(found.ties)
        if goal in ("cover", "reach", "diameter"):
            assert bool(goals.obstacle(case.situation, goal, case.limit)) == found.impossible
    assert kinds == {None, 0, 1, 2}


@pytest.mark.parametrize("goal", goals.GOALS)
def test_swaps_that_are_weighed_all_at_once_or_by_a_sample(goal, monkeypatch):
    for name, value in (("FEW", 4), ("SHORTLIST", 2), ("SAMPLE", 8)):
        monkeypatch.setattr(swaps, name, value)
    monkeypatch.setattr(reach, "MANY_TIES", 2)
    monkeypatch.setattr(budget, "SAMPLE", 8)
    draw, answers = random.Random(goal), 0
    for graph in numbered(reference.random_graphs(30, 30, 90, seed=4)):
        case = Case(graph, goal, draw)
        found = goals.find(case.situation, goal, case.limit, PATIENT)
        if found.ties and len(found.ties) < 15:
            assert found.optimal and case.measure(found.ties)[0] == pytest.approx(found.value)
            case.check_swaps(found.ties)
            answers += 1
    assert answers >= 3


@pytest.mark.parametrize("goal", goals.GOALS)
def test_all_that_is_reported_on_the_way_is_true(goal):
    draw, heard = random.Random(goal), 0
    for graph in numbered(reference.random_graphs(18, 30, 70, seed=5)):
        case, reports = Case(graph, goal, draw), set()
        with watching(lambda progress, reports=reports: progress and reports.add(progress.found)):
            least = goals.find(case.situation, goal, case.limit, PATIENT).value
        for found in [*reports, goals.find(case.situation, goal, case.limit, 0)]:
            assert found.bound <= least + 1e-9
            assert found.ties is None or case.measure(found.ties)[0] == pytest.approx(found.value)
        heard += len(reports)
    assert heard >= 18


def test_medians_equal_brute_force():
    draw = np.random.default_rng(0)
    for _ in range(60):
        table, otherwise, count = draw.integers(1, 30, (13, 25)), draw.integers(5, 60, 25), int(draw.integers(1, 6))
        totals = {
            rows: np.minimum(table[list(rows)].min(0), otherwise).sum() for rows in combinations(range(13), count)
        }
        medians = Medians(table, otherwise, count, int(otherwise.sum()))
        bounds = list(medians.bounds())
        assert max(bounds) == bounds[-1] == medians.total == min(totals.values()) == totals[tuple(sorted(medians.best))]


@needs_data
@pytest.mark.parametrize("name", EXPECTED.get("fewest_for_hops", ()))
def test_the_right_answers_on_snap(name, snap_network):
    situation = Situation(snap_network(name))
    for hops, fewest in EXPECTED["fewest_for_hops"][name].items():
        found = goals.find(situation, "reach", int(hops), PATIENT)
        assert (len(found.ties), found.optimal) == (fewest, True) and situation.hops(found.ties).max() <= int(hops)
    for ties, total in EXPECTED["total_hops_for_budget"][name].items():
        found = goals.find(situation, "average", int(ties), PATIENT)
        assert found.bound <= found.value == situation.hops(found.ties).sum() <= total
