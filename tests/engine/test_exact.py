import networkx as nx
import pytest

import netbuild
from netbuild.algorithms import hardness
from netbuild.algorithms.hints import hint, toggled
from netbuild.solver import optimum
from tests import reference
from tests.shared_data import EXPECTED, needs_data

SOLVERS = {"cover": "exact-cover", "center": "exact-broker", "diameter": "exact-diameter"}
HARD_FROM = optimum.HARD_FROM
PATIENT = 120  # seconds: a busy machine must not turn a proof into a failure


def meets(graph, result, goal):
    measured = reference.verdict(graph, result.ties)
    if goal == "diameter":
        return measured["diameter_after"] <= result.delta
    return measured["covers" if goal == "cover" else "in_center"]


def targets(graph, goal):
    diameter = nx.diameter(graph)
    return [None] if goal != "diameter" else [1, 2] if diameter == 1 else range(2, diameter + 1)


@pytest.mark.parametrize("goal", SOLVERS)
@pytest.mark.slow
def test_equals_brute_force_on_all_995_small_graphs(goal):
    for graph in reference.atlas():
        for delta in targets(graph, goal):
            result = netbuild.solve(graph, SOLVERS[goal], delta=delta, time_limit=PATIENT)
            fewest = reference.fewest(graph, goal, delta)
            assert (result.size, result.lower_bound, result.optimal) == (fewest, fewest, True), (graph.edges, delta)
            assert meets(graph, result, goal)


@pytest.mark.parametrize("goal", SOLVERS)
@pytest.mark.slow
def test_equals_brute_force_up_to_25_nodes(goal, monkeypatch):
    for graph in [*reference.random_graphs(60, 8, 13), *reference.random_graphs(48, 14, 25, seed=1)]:
        most = None if len(graph) <= 13 else 4
        for delta in targets(graph, goal)[-3:]:
            fewest = reference.fewest(graph, goal, delta, most)
            for hard_from in (0, HARD_FROM):  # with HiGHS at once, and as usual
                monkeypatch.setattr(optimum, "HARD_FROM", hard_from)
                result = netbuild.solve(graph, SOLVERS[goal], delta=delta, time_limit=PATIENT)
                assert result.optimal
                assert meets(graph, result, goal)
                assert fewest == (None if most and result.size > most else result.size)


def test_a_broker_set_can_be_smaller_than_any_cover():
    graph = nx.Graph([(0, 1), (1, 2), (1, 5), (2, 3), (2, 6), (3, 4), (5, 6)])
    brokers = netbuild.solve(graph, "exact-broker")
    assert (brokers.size, brokers.verdict.covers, netbuild.solve(graph, "exact-cover").size) == (2, False, 3)


def proves(network, expected):
    runs = [("exact-cover", None, expected["smallest_cover"]), ("exact-broker", None, expected["smallest_broker_set"])]
    runs += [("exact-diameter", int(delta), size) for delta, size in expected.get("smallest_for_delta", {}).items()]
    for key, delta, size in runs:
        result = netbuild.solve(network, key, delta=delta, time_limit=PATIENT)
        assert result.summary == f"{size} ties, proven fewest"
        assert result.verdict.meets(result.algorithm.goal, delta)


@needs_data
@pytest.mark.parametrize("name", EXPECTED.get("snap", ()))
def test_proves_the_right_answers_on_snap(name, snap_network):
    proves(snap_network(name), EXPECTED["snap"][name])


@needs_data
@pytest.mark.parametrize("name", EXPECTED.get("networkx", ()))
def test_proves_the_right_answers_on_classics(name):
    proves(getattr(nx, name)(), EXPECTED["networkx"][name])


@pytest.mark.parametrize("goal", SOLVERS)
@pytest.mark.parametrize("limit", [0, 0.02])
@pytest.mark.slow
def test_a_short_limit_gives_a_true_bound_and_never_loses_to_a_heuristic(goal, limit):
    for graph in reference.random_graphs(12, 40, 90, seed=2):
        hurried = netbuild.solve(graph, SOLVERS[goal], time_limit=limit)
        assert meets(graph, hurried, goal)
        assert hurried.lower_bound <= netbuild.solve(graph, SOLVERS[goal], time_limit=PATIENT).size <= hurried.size
        for key in ("cp", "periphery") if goal == "diameter" else reference.HEURISTICS:
            quick = netbuild.solve(graph, key)
            assert hurried.size <= quick.size or not quick.verdict.meets(goal, hurried.delta)


def test_without_a_proof_nothing_is_called_optimal():
    result = netbuild.solve(netbuild.generate("ba", n=900), "exact-diameter", delta=4, time_limit=0)
    assert not result.optimal
    assert result.summary == f"{result.size} ties; at least 2 are needed"
    assert not netbuild.solve(nx.path_graph(6), "s-max").optimal


@pytest.mark.parametrize("goal", SOLVERS)
def test_following_hints_ends_at_a_smallest_set(goal):
    for graph in reference.random_graphs(12, 10, 30):
        best, ties = netbuild.solve(graph, SOLVERS[goal]), [0, 1, 2]
        for _ in range(3 * len(graph)):
            if (node := hint(ties, best).node) is not None:
                ties = toggled(ties, node)
        assert len(ties) == best.size
        assert netbuild.judge(graph, ties).meets(goal, best.delta)


def test_theorem_one_holds():
    for graph in [graph for graph in reference.atlas()[::9] if nx.radius(graph) > 1]:
        network = netbuild.as_network(graph)
        dominating = hardness.smallest_dominating_set(network)
        assert nx.is_dominating_set(graph, dominating)
        assert netbuild.solve(hardness.three_layers(network), "exact-broker").lower_bound == len(dominating)
