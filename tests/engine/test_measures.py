import random
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from scipy.sparse.csgraph import shortest_path

import netbuild
from netbuild.graph.betweenness import betweenness
from netbuild.graph.csr import Csr
from netbuild.graph.draft import Draft
from netbuild.graph.eccentricity import Eccentricities
from netbuild.progress import Cancelled, watching
from tests import reference

AWKWARD = [nx.cycle_graph(301), nx.lollipop_graph(40, 260), nx.star_graph(400), nx.grid_2d_graph(18, 19, periodic=True)]


@pytest.mark.parametrize("graph", [*reference.random_graphs(48, 210, 900), *AWKWARD], ids=len)
def test_bounds_give_what_all_pairs_give_in_any_order_of_questions(graph):
    network = netbuild.as_network(graph)
    true = shortest_path(nx.to_scipy_sparse_array(graph, network.labels), unweighted=True).max(axis=1)
    center, middle = np.flatnonzero(true == true.min()), int(np.median(true))
    questions = [
        (Eccentricities.radius, true.min()),
        (Eccentricities.diameter, true.max()),
        (Eccentricities.all, true),
        (Eccentricities.center, center),
        (Eccentricities.periphery, np.flatnonzero(true == true.max())),
        (lambda measures: measures.above(middle), np.flatnonzero(true > middle)),
        (Eccentricities.first_center, center[0]),
        (lambda measures: measures.first_center(lowest_degree=True), center[network.degrees[center].argmin()]),
    ]
    random.Random(len(graph)).shuffle(questions)
    for ask, answer in questions:
        assert np.array_equal(ask(Eccentricities(network.graph)), answer)
        assert np.array_equal(ask(network.eccentricities), answer)


@pytest.mark.parametrize(("rows", "columns"), [(1, 600), (200, 150), (1, 70_001), (3, 40_000)])
def test_distances_past_255_and_32767(rows, columns):
    network = netbuild.generate("grid", rows=rows, columns=columns)
    row, column = np.divmod(np.arange(rows * columns), columns)
    true = np.maximum(row, rows - 1 - row) + np.maximum(column, columns - 1 - column)
    assert (network.radius, network.diameter) == (true.min(), true.max())
    assert np.array_equal(network.eccentricities.all(), true)
    verdict = netbuild.solve(network, "center").verdict
    assert (verdict.newcomer_eccentricity, verdict.in_center) == (true.min(), True)


@pytest.mark.parametrize("seed", range(12))
def test_betweenness_equals_networkx_with_trees_and_pieces(seed):
    graph = nx.gnp_random_graph(90, (1 + seed / 3) / 90, seed)
    expected = nx.betweenness_centrality(graph, normalized=False)
    assert betweenness(Draft.from_networkx(graph).graph) == pytest.approx([expected[node] for node in range(90)])


def test_betweenness_with_more_shortest_paths_than_a_float_holds():
    diamonds = 1100  # 2^1100 paths from end to end
    joint = 3 * np.arange(diamonds)
    graph = Csr.from_edges(
        3 * diamonds + 1, np.r_[joint, joint, joint + 1, joint + 2], np.r_[joint + 1, joint + 2, joint + 3, joint + 3]
    )
    inner = joint[1:]
    assert betweenness(graph)[inner] == pytest.approx(inner * (3 * diamonds - inner) + 1)


def test_results_do_not_depend_on_the_number_of_threads(monkeypatch):
    def answers(threads):
        monkeypatch.setenv("NETBUILD_THREADS", str(threads))
        network = netbuild.generate("nws", n=3000)
        ties = [netbuild.solve(network, key).ties for key in ("btw", "imp-center", "cp", "periphery")]
        return network.betweenness.tobytes(), network.eccentricities.all().tobytes(), ties

    assert answers(1) == answers(2) == answers(5)


def test_one_network_serves_many_threads_at_once():
    keys = [*reference.HEURISTICS, "cp", "periphery", "exact-cover"] * 2
    shared = netbuild.generate("nws", n=900)
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(lambda key: netbuild.solve(shared, key).as_dict(), keys))
    assert together == [netbuild.solve(netbuild.generate("nws", n=900), key).as_dict() for key in keys]


@pytest.mark.parametrize("checkpoints", [1, 2, 4, 7, 9])
def test_a_cancelled_measurement_leaves_the_network_sound(checkpoints):
    graph = nx.random_regular_graph(3, 500, 1)
    network, budget = netbuild.as_network(graph), iter(range(checkpoints))

    def stop(_):
        if next(budget, None) is None:
            raise Cancelled

    with pytest.raises(Cancelled), watching(stop):
        network.eccentricities.all()
    assert dict(zip(network.labels, network.eccentricities.all(), strict=True)) == nx.eccentricity(graph)
