import networkx as nx
import pytest

import netbuild
from tests import reference


def follows_its_rule(graph, key, delta, seed):
    """Replays the run in NetworkX: each pick was allowed, needed, and measured rightly."""
    result = netbuild.solve(graph, key, delta=delta, seed=seed)
    labels, ties = [*result.network.labels, reference.NEWCOMER], []
    current, diameter = graph, nx.diameter(graph)
    for before, step in zip(result.steps, result.steps[1:], strict=False):
        if not step.picked:
            continue
        picks = [labels[node] for node in step.picked]
        assert not ties or diameter > delta
        if key == "cp" and not ties:
            assert picks == [min(nx.center(graph))]
        else:
            path = [labels[node] for node in before.path]
            assert nx.is_path(current, path)
            assert len(path) - 1 == nx.shortest_path_length(current, path[0], path[-1]) == diameter
            ends = [path[0]] if key == "cp" else [path[0], path[-1]]
            assert picks == [end for end in ends if end not in (*ties, reference.NEWCOMER)]
        ties += picks
        current = reference.joined(graph, ties)
        diameter = nx.diameter(current)
        assert step.diameter == diameter
    assert ties and result.verdict.diameter_after == diameter <= delta


@pytest.mark.parametrize("key", ["periphery", "cp"])
@pytest.mark.slow
def test_small_graphs_for_every_target(key):
    for seed, graph in enumerate(reference.atlas()[::3]):
        for delta in (1, 2) if nx.diameter(graph) == 1 else range(2, nx.diameter(graph) + 1):
            follows_its_rule(graph, key, delta, seed)


@pytest.mark.parametrize("key", ["periphery", "cp"])
@pytest.mark.parametrize("graph", list(reference.random_graphs(12, 20, 50)), ids=len)
def test_random_graphs(key, graph):
    follows_its_rule(graph, key, max(2, nx.diameter(graph) - 2), seed=3)


@pytest.mark.parametrize("key", ["periphery", "cp"])
def test_the_seed_decides(key):
    runs = [tuple(netbuild.solve(nx.cycle_graph(20), key, seed=seed).ties) for seed in (1, 1, 2, 3, 4)]
    assert runs[0] == runs[1]
    assert len(set(runs)) > 1


def test_preserve_applies_the_right_case_on_all_small_graphs():
    for graph in reference.atlas():
        result, diameter = netbuild.solve(graph, "preserve"), nx.diameter(graph)
        if nx.radius(graph) < diameter:
            case, ties = "(a)", [min(nx.center(graph))]
        elif diameter == 1:
            case, ties = "(b)", sorted(graph)
        else:
            case, ties = "(c)", sorted(graph[min(sorted(graph), key=graph.degree)])
        assert (result.ties, case in result.steps[1].reason) == (ties, True)
        assert nx.diameter(reference.joined(graph, ties)) <= diameter
