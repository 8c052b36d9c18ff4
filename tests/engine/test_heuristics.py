import random
from functools import cache

import networkx as nx
import pytest

import netbuild
from netbuild import InputError
from netbuild.algorithms.result import run
from netbuild.algorithms.steps import Settings
from netbuild.views.verdict_text import hops_note
from tests import reference
from tests.shared_data import EXPECTED, needs_data


def agrees_with_networkx(graph):
    network, eccentricity = netbuild.as_network(graph), nx.eccentricity(graph)
    verdict = cache(lambda ties: reference.verdict(graph, ties, eccentricity))  # the heuristics often agree
    for key in reference.HEURISTICS:
        result = netbuild.solve(network, key)
        assert result.ties == reference.heuristic(graph, key, eccentricity), (key, graph.edges)
        assert result.verdict.as_dict() == verdict(frozenset(result.ties)), (key, graph.edges)


@pytest.mark.slow
def test_all_995_small_graphs():
    assert len(reference.atlas()) == 995
    for graph in reference.atlas():
        agrees_with_networkx(graph)


LARGER = [pytest.param(graph, marks=pytest.mark.slow) for graph in reference.random_graphs(6, 210, 260)]


@pytest.mark.parametrize("graph", [*reference.random_graphs(42, 8, 70), *LARGER], ids=len)
def test_seeded_random_graphs(graph):
    agrees_with_networkx(graph)


def plain_greedy(graph):
    """Each pick, with all that were as good."""
    reach = nx.radius(graph) - 1
    balls, uncovered = {node: reference.within(graph, node, reach) for node in sorted(graph)}, set(graph)
    while uncovered:
        gains = {node: len(ball & uncovered) for node, ball in balls.items()}
        most = max(gains.values())
        yield (best := [node for node in gains if gains[node] == most])
        uncovered -= balls[best[0]]


def test_lazy_evaluation_picks_what_the_plain_greedy_rule_does():
    wide = [nx.star_graph(70), nx.cycle_graph(150), nx.gnp_random_graph(200, 0.2, 1)]
    for graph in [*reference.atlas()[::9], *reference.random_graphs(12, 70, 260), *wide]:
        network, equals = netbuild.as_network(graph), list(plain_greedy(graph))
        assert netbuild.solve(network, "greedy").ties == [best[0] for best in equals]
        steps = run(network, netbuild.ALGORITHMS["greedy"], Settings(alternatives=True)).steps
        assert [step.equally_good.tolist() for step in steps if step.picked] == equals


def has_the_right_answers(network, expected):
    facts = network.node_count, network.edge_count, network.radius, network.diameter, len(network.center)
    assert facts == tuple(expected[name] for name in ("nodes", "edges", "radius", "diameter", "center_size"))
    for key, answer in expected["heuristics"].items():
        fields = netbuild.solve(network, key).as_dict()
        assert {name: fields[name] for name in answer} == answer, key


@needs_data
@pytest.mark.parametrize("name", EXPECTED.get("snap", ()))
def test_right_answers_on_snap(name, snap_network):
    has_the_right_answers(snap_network(name), EXPECTED["snap"][name])


@needs_data
@pytest.mark.parametrize("name", EXPECTED.get("networkx", ()))
def test_right_answers_on_classics(name):
    has_the_right_answers(netbuild.as_network(getattr(nx, name)()), EXPECTED["networkx"][name])


def test_figure_one_meets_its_caption():
    network = netbuild.read("figure-1")
    graph = network.to_networkx()
    assert (sorted(graph), nx.radius(graph)) == (list(range(30)), 4)
    left = graph.subgraph(set(graph) - reference.within(graph, 3, 3))
    assert set(nx.isolates(left)) == {8, 14, 26}
    assert (len(left), set(map(frozenset, left.edges))) == (6, {frozenset({27, 18}), frozenset({18, 13})})
    assert netbuild.solve(network, "max").ties == [3, 18, 8, 14, 26]
    simplified = netbuild.solve(network, "s-max")
    assert simplified.ties == [3, 13]
    assert "13 has the most ties, 4, of the 6 still uncovered." in [step.reason for step in simplified.steps]


def test_figure_two_meets_its_caption():
    network = netbuild.read("figure-2")
    graph = network.to_networkx()
    assert (nx.radius(graph), min(nx.center(graph), key=graph.degree)) == (3, 0)
    assert netbuild.solve(network, "center").ties == [1, 4, 18, 29]
    assert netbuild.solve(network, "imp-center").ties == [29, 12, 25]


def test_row_order_does_not_matter_and_node_objects_come_back():
    labels = [10, 9, -1, "b", "B", "10", (0, 1), (0, 0), 2.5, "a", 100, "007"]
    graph = nx.relabel_nodes(nx.cycle_graph(12), dict(enumerate(labels)))
    edges = list(graph.edges)
    random.Random(1).shuffle(edges)
    for key in reference.HEURISTICS:
        assert netbuild.solve(nx.Graph(edges), key).ties == reference.heuristic(graph, key)


def test_the_pages_say_that_hops_are_counted_only_where_a_file_has_more():
    weighted, directed = nx.Graph([(1, 2, {"weight": 3}), (2, 3)]), nx.DiGraph([(1, 2), (2, 3)])
    notes = [hops_note(netbuild.as_network(graph)) for graph in (nx.path_graph(3), weighted, directed)]
    assert [("weight" in note, "hop" in note) for note in notes] == [(False, False), (True, True), (False, True)]


def test_what_a_graph_loses_is_noted():
    graph = nx.MultiDiGraph([(1, 2), (2, 1), (2, 3), (3, 3), (8, 9)])
    graph.add_edge(3, 4, weight=2)
    notes = " ".join(netbuild.as_network(graph).notes)
    for loss in ("direction of 6 ties", "weights of 1 tie", "1 loop", "1 repeated tie", "2 people and 1 tie"):
        assert loss in notes


@pytest.mark.parametrize("key", netbuild.ALGORITHMS)
def test_steps_tell_the_whole_story(key):
    network, algorithm = netbuild.read("karate"), netbuild.ALGORITHMS[key]
    result = netbuild.solve(network, key)
    assert [network.labels[node] for step in result.steps for node in step.picked] == result.ties
    assert all(step.reason and 0 <= step.line < len(algorithm.pseudocode) for step in result.steps)
    assert result.steps[-1].line == len(algorithm.pseudocode) - 1
    if result.delta is None and result.verdict.covers:
        assert sorted(node for step in result.steps for node in step.covered) == list(range(34))


@pytest.mark.parametrize(("key", "first"), [("max", {1, 2, 3, 4}), ("s-btw", {2, 3}), ("ml", {2, 3})])
def test_a_step_lists_every_pick_that_its_rule_allows(key, first):
    result = run(netbuild.generate("path", n=6), netbuild.ALGORITHMS[key], Settings(alternatives=True))
    assert set(next(step for step in result.steps if step.picked).equally_good) == first


@pytest.mark.parametrize(
    ("graph", "key", "settings", "cause"),
    [
        (nx.path_graph(5), "best", {}, "no algorithm 'best'"),
        (nx.path_graph(5), "cp", {"delta": 5}, "from 2 to 4"),
        (nx.path_graph(5), "cp", {"delta": 1}, "from 2 to 4"),
        (nx.complete_graph(4), "periphery", {"delta": 3}, "from 1 to 2"),
        (nx.path_graph(5), "preserve", {"delta": 3}, "must be 4"),
        (nx.path_graph(5), "cp", {"delta": 2.5}, "whole number"),
        (nx.path_graph(5), "cp", {"seed": "x"}, "whole number"),
        (nx.path_graph(5), "exact-cover", {"time_limit": -1}, "time limit"),
        (nx.path_graph(5), "exact-cover", {"time_limit": float("nan")}, "time limit"),
        (nx.empty_graph(0), "max", {}, "0 people"),
        (nx.empty_graph(3), "max", {}, "no ties"),
        ([(1, 2)], "max", {}, "not list"),
    ],
)
def test_bad_input_names_its_cause(graph, key, settings, cause):
    with pytest.raises(InputError, match=cause):
        netbuild.solve(graph, key, **settings)
