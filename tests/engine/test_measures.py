import random
import threading
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path

import netbuild
from netbuild.graph import search
from netbuild.graph.betweenness import betweenness
from netbuild.graph.csr import Csr
from netbuild.graph.draft import Draft
from netbuild.graph.eccentricity import Eccentricities
from netbuild.graph.eccentricity.bounds import Bounds
from netbuild.graph.eccentricity.detours import Detours
from netbuild.kernels.threads import in_parallel
from netbuild.progress import Cancelled, checkpoint, watching
from tests import reference

AWKWARD = [
    nx.cycle_graph(301),
    nx.lollipop_graph(40, 260),
    nx.star_graph(400),
    nx.grid_2d_graph(18, 19, periodic=True),
    *(nx.circular_ladder_graph(rungs) for rungs in (252, 254, 600)),  # on both sides of what a byte can hold
    *(nx.path_graph(size) for size in (2, 64, 65, 199)),
]


def all_pairs(graph):
    matrix = csr_array((np.ones(len(graph.indices)), graph.indices.astype(np.int32), graph.indptr.astype(np.int32)))
    return shortest_path(matrix, unweighted=True).astype(int)


def without_hubs(size, seed):
    later = np.repeat(np.arange(1, size), 2)
    return Csr.from_edges(size, later, np.random.default_rng(seed).integers(later))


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
        (lambda measures: measures.within(int(true.max())), True),
        (lambda measures: measures.within(int(true.max()) - 1), False),
        (Eccentricities.radius_span, (true.min(), true.min())),
        (Eccentricities.diameter_span, (true.max(), true.max())),
        (Eccentricities.first_center, center[0]),
        (lambda measures: measures.first_center(lowest_degree=True), center[network.degrees[center].argmin()]),
    ]
    random.Random(len(graph)).shuffle(questions)
    for ask, answer in questions:
        assert np.array_equal(ask(Eccentricities(network.graph)), answer)
        assert np.array_equal(ask(Eccentricities(network.graph, landmark=len(graph) // 2)), answer)
        assert np.array_equal(ask(network.eccentricities), answer)


@pytest.mark.parametrize("graph", [*reference.random_graphs(8, 70, 300), nx.path_graph(300)], ids=len)
@pytest.mark.parametrize("count", [1, 5, 64])
def test_a_sweep_finds_every_distance(graph, count):
    graph = netbuild.as_network(graph).graph
    sources = np.random.default_rng(count).permutation(graph.size)[:count]
    true, found = all_pairs(graph)[sources], search.sweep(graph, sources)
    assert np.array_equal(found.eccentricity, true.max(axis=1))
    assert np.array_equal(found.eccentricity, true[np.arange(len(sources)), found.antipode])
    assert np.array_equal(found.farthest, true.max(axis=0))
    assert graph.size == 300 if found.table is None else np.array_equal(found.table[:, : len(sources)].T, true)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.slow
def test_detours_settle_exactly_the_nodes_that_landmarks_bring_close_to_everyone(seed):
    graph = without_hubs(500, seed)
    true, everyone, landmarks = all_pairs(graph), np.arange(500), np.arange(80) * 2
    by_detour = np.min([true[landmark][:, None] + true[landmark] for landmark in landmarks], axis=0)
    np.fill_diagonal(by_detour, 0)
    floor = int(np.quantile(by_detour.max(axis=1), 0.6))
    floor -= floor == by_detour.max()
    bounds = Bounds(graph)
    detours = Detours(bounds)
    for batch in (landmarks[:64], landmarks[64:]):
        detours.add(search.sweep(graph, batch).table, everyone)
    detours.cut_upper_bounds(everyone, floor)
    assert 0 < np.count_nonzero(bounds.upper == floor) < 500
    assert np.array_equal(bounds.upper == floor, by_detour.max(axis=1) <= floor)


@pytest.mark.parametrize("graph", [without_hubs(2500, 1), netbuild.generate("nws", n=2500).graph], ids=["flat", "thin"])
@pytest.mark.slow
def test_every_threshold_in_a_network_that_needs_many_sweeps(graph):
    true = all_pairs(graph).max(axis=1)
    assert np.array_equal(Eccentricities(graph).all(), true)
    for hops in range(true.min(), true.max() + 1):
        assert np.array_equal(Eccentricities(graph).above(hops), np.flatnonzero(true > hops))
        assert Eccentricities(graph).within(hops) == (hops == true.max())


def test_the_center_does_not_wait_for_a_diameter_under_way():
    graph = nx.random_regular_graph(3, 500, 1)
    measures, answers = netbuild.as_network(graph).eccentricities, []

    def ask_from_another_thread(progress):
        if progress and not answers:
            answers.append(pool.submit(measures.first_center).result(timeout=60))

    with ThreadPoolExecutor(1) as pool, watching(ask_from_another_thread):
        assert measures.diameter() == nx.diameter(graph)
    assert answers == [min(nx.center(graph))]


def test_a_slow_measure_is_given_by_true_bounds(every_measure_is_slow):
    graph = without_hubs(900, 0)
    true, measures = all_pairs(graph).max(axis=1), Eccentricities(graph)
    for span, value in ((measures.radius_span(), true.min()), (measures.diameter_span(), true.max())):
        assert span.low <= value <= span.high < 30
        assert not span.exact
    assert measures.diameter() == true.max()
    assert measures.diameter_span() == (true.max(), true.max())


def test_tasks_on_the_pool_end_when_their_caller_is_cancelled(monkeypatch):
    monkeypatch.setenv("NETBUILD_THREADS", "2")
    began, ended = threading.Event(), threading.Event()

    def endless(_):
        began.set()
        try:
            while not ended.wait(0.001):
                checkpoint()
        finally:
            ended.set()

    def cancel(_):
        if began.is_set():
            raise Cancelled

    with pytest.raises(Cancelled), watching(cancel):
        list(in_parallel(endless, range(4)))
    stopped = ended.wait(30)
    ended.set()
    assert stopped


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


@pytest.mark.slow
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
