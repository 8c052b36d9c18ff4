"""The figures and reasons that `netbuild.advise` gives, beside NetworkX's on the same situation."""

import csv
import io
import random
from itertools import combinations, pairwise

import networkx as nx
import pytest

import netbuild
from netbuild.views.advice import cards, files, words
from tests.reference import NEWCOMER, random_graphs

LIMITS = {"reach": "hops", "diameter": "delta", "farthest": "budget", "average": "budget"}
GOALS = ["center", "cover", *LIMITS]


class Case:
    """A random situation, and the definitions in plain NetworkX."""

    def __init__(self, graph, goal, draw):
        self.graph, self.goal, nodes = graph, goal, list(graph)
        member = draw.choice([None, draw.choice(nodes)])
        self.subject = NEWCOMER if member is None else member
        self.known = set(draw.sample(nodes, draw.choice([0, 0, 1]))) - {member}
        self.avoid = set(draw.sample(nodes, draw.choice([0, 1, len(nodes) // 2, len(nodes) - 1])))
        self.friends = self.known | set(graph[member] if member is not None else ())
        self.allowed = set(nodes) - self.avoid - self.friends - {member}
        self.keep = draw.sample(sorted(self.allowed), min(len(self.allowed), draw.choice([0, 0, 1])))
        self.costs = {node: draw.choice([1, 2, 3.5]) for node in nodes} if draw.random() < 0.4 else {}
        targets = draw.sample(nodes, draw.randint(1, len(nodes))) if draw.random() < 0.4 else None
        self.targets = set(targets if targets and goal in ("reach", "farthest", "average") else nodes) - {member}
        self.limit = draw.randint(len(self.keep), 3) if LIMITS.get(goal) == "budget" else draw.randint(1, 4)
        self.keywords = {"member": member, "known": self.known, "avoid": self.avoid, "keep": self.keep}
        self.keywords |= {"costs": self.costs, "targets": targets, LIMITS.get(goal, "hops"): self.limit}
        self.advice = netbuild.advise(graph, goal, **self.keywords)

    def joined(self, ties):
        joined = nx.Graph(self.graph)
        joined.add_edges_from((self.subject, node) for node in (*self.known, *ties))
        return joined

    def hops(self, ties):
        """To each target; None for someone who knows nobody."""
        if not (ties or self.friends):
            return None
        lengths = nx.shortest_path_length(self.joined(ties), self.subject)
        return {node: lengths[node] for node in self.targets}

    def nearness(self, ties):
        hops = self.hops(ties)
        if hops is None:
            return None
        return max(hops.values(), default=0), sum(hops.values()), sum(hops.values()) / max(len(hops), 1)

    def rank(self, ties):
        if self.hops(ties) is None:
            return None
        closeness = nx.closeness_centrality(self.joined(ties))
        return 1 + sum(other > closeness[self.subject] for other in closeness.values()), len(closeness)

    def value(self, ties):
        """What the goal makes least; None if the ties do not meet it."""
        if (nearness := self.nearness(ties)) is None:
            return None
        if LIMITS.get(self.goal) == "budget":
            return nearness[self.goal == "average"] if len(ties) <= self.limit else None
        met = {
            "center": lambda: nearness[0] == nx.radius(self.joined(ties)),
            "cover": lambda: nearness[0] <= nx.radius(self.graph),
            "diameter": lambda: nx.diameter(self.joined(ties)) <= self.limit,
            "reach": lambda: nearness[0] <= self.limit,
        }[self.goal]()
        return sum(self.costs.get(node, 1) for node in ties) if met else None

    def least(self):
        free = self.allowed - set(self.keep)
        sets = [[*self.keep, *more] for size in range(len(free) + 1) for more in combinations(free, size)]
        return min((value for value in map(self.value, sets) if value is not None), default=None)


@pytest.fixture(scope="module", params=GOALS)
def cases(request):
    draw = random.Random(request.param)
    graphs = [graph for graph in random_graphs(60, 5, 9, seed=GOALS.index(request.param)) if len(graph) > 1]
    return [Case(graph, request.param, draw) for graph in graphs]


def test_the_answer_is_the_best_and_its_figures_are_right(cases):
    for case in cases:
        advice, least = case.advice, case.least()
        assert advice.feasible == (least is not None), case.keywords
        assert advice.before == case.nearness([])
        if not advice.feasible:
            assert (advice.ties, advice.cost, advice.farthest, advice.optimal) == ([], None, None, False)
            continue
        assert set(case.keep) <= set(advice.ties) <= case.allowed
        assert advice.optimal and case.value(advice.ties) == least == advice.lower_bound
        assert advice.cost == sum(case.costs.get(node, 1) for node in advice.ties)
        assert advice.after == case.nearness(advice.ties) and advice.after[:2] == (advice.farthest, advice.total_hops)
        assert advice.in_center == (case.subject in nx.center(case.joined(advice.ties)))
        assert advice.ranks() == (case.rank([]), case.rank(advice.ties))
    assert {case.advice.feasible for case in cases} == {True, False}
    assert any(case.advice.feasible and not case.advice.ties for case in cases)


def test_the_reasons_for_each_tie(cases):
    for case in cases:
        advice = case.advice
        assert [reason.tie for reason in advice.reasons] == advice.ties == list(advice.stand_ins)
        for reason, card in zip(advice.reasons, cards.of(advice), strict=True):
            others = [tie for tie in advice.ties if tie != reason.tie]
            hops, without = case.hops(advice.ties), case.hops(others)
            assert set(reason.closer) == {node for node in hops if without is None or hops[node] < without[node]}
            assert reason.without == case.nearness(others)
            assert set(reason.introducers) == (case.friends - case.avoid) & set(case.graph[reason.tie])
            now, way = case.joined([]), [case.subject, *reason.route, reason.tie]
            now.remove_nodes_from(case.avoid - {case.subject})
            assert bool(reason.route) == (case.subject in now and nx.has_path(now, case.subject, reason.tie))
            if reason.route:
                assert all(now.has_edge(*step) for step in pairwise(way))
                assert len(way) - 1 == nx.shortest_path_length(now, case.subject, reason.tie)
            values = {node: case.value([*others, node]) for node in case.allowed - set(advice.ties)}
            as_good = {node for node, value in values.items() if value is not None and value <= case.value(advice.ties)}
            assert set(advice.stand_ins[reason.tie]) == as_good
            if card.loss.startswith("Nothing is lost"):
                assert hops == without and case.value(others) is not None


def test_an_impossible_goal_has_a_cause_and_a_nearest_goal(cases):
    for case in (case for case in cases if not case.advice.feasible):
        advice = case.advice
        assert advice.cause in words.outcome(advice)
        assert (advice.nearest is None) == (not case.allowed and not case.friends)
        if " can be reached in " in advice.cause:
            limit = nx.radius(case.graph) if case.goal == "cover" else case.limit
            assert case.hops(list(case.allowed))[int(advice.cause.split()[0])] > limit
        if advice.nearest:
            keywords = case.keywords | {"targets": case.targets} | advice.nearest
            assert netbuild.advise(case.graph, **keywords).feasible
            name = LIMITS[keywords["goal"]]
            assert (
                keywords[name] == 1 or not netbuild.advise(case.graph, **keywords | {name: keywords[name] - 1}).feasible
            )


def test_the_curve_has_the_best_total_for_each_budget():
    graph = nx.florentine_families_graph()
    curve = netbuild.advise(graph, "center", avoid=["Medici"]).curve()
    assert [len(advice.ties) for advice in curve] == list(range(1, 11))
    for budget in (1, 2, 3):
        sets = combinations(set(graph) - {"Medici"}, budget)
        least = min(sum(nx.multi_source_dijkstra_path_length(graph, ties).values()) for ties in sets)
        assert curve[budget - 1].total_hops == least + len(graph)


def test_names_stay_text_in_the_report_and_the_list():
    hostile = '=1+1<img src=x onerror="alert(1)"></script>'
    graph = nx.star_graph([hostile, "a", "b", "c"])
    graph.add_edges_from([("c", "d"), ("x", "y")])
    graph.nodes[hostile]["name"] = "@role<b>"
    advice = netbuild.advise(graph, "average", budget=1, member="d")
    page = files.report(advice, "<i>title").decode()
    assert "<img" not in page and "<i>title" not in page and "@role<b>" not in page
    assert "Get to know =1+1&lt;img" in page and "dropped 1 smaller piece" in page
    [row] = csv.DictReader(io.StringIO(files.people_csv(advice).decode("utf-8-sig")))
    assert (row["name"], row["name 2"]) == (f"'{hostile}", "'@role<b>")
    assert (row["brings_closer"], row["farthest_without"], row["introducers"]) == ("3", "3", "c")
