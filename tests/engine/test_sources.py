import networkx as nx
import pytest

import netbuild
from netbuild import InputError
from netbuild.progress import Cancelled, watching
from netbuild.sources import editing
from netbuild.sources.files import read_bytes
from netbuild.sources.samples import SAMPLES
from netbuild.views.graph_files import save_network


@pytest.mark.parametrize(
    ("model", "parameters", "graph"),
    [
        ("ba", {"n": 50, "m": 3}, nx.barabasi_albert_graph(50, 3, 7)),
        ("nws", {"n": 50}, nx.newman_watts_strogatz_graph(50, 4, 0.1, 7)),
        ("er", {"n": 41, "c": 10}, nx.fast_gnp_random_graph(41, 0.25, 7)),
        ("regular", {"n": 20}, nx.random_regular_graph(3, 20, 7)),
        ("regular", {"n": 10, "d": 9}, nx.complete_graph(10)),
        ("tree", {"n": 30}, nx.random_labeled_tree(30, seed=7)),
        ("grid", {"rows": 3, "columns": 5}, nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 5))),
        ("path", {"n": 2}, nx.path_graph(2)),
        ("cycle", {"n": 9}, nx.cycle_graph(9)),
    ],
)
def test_a_generator_gives_networkx_graph(model, parameters, graph):
    assert nx.utils.edges_equal(netbuild.generate(model, seed=7, **parameters).to_networkx().edges, graph.edges)


@pytest.mark.parametrize(
    ("model", "parameters", "cause"),
    [
        ("ba", {"n": 10**12}, "from 2 to 2,000,000"),
        ("ba", {"n": 5, "m": 5}, "less than the number of nodes"),
        ("ba", {"n": 2_000_000, "m": 1000}, "past the limit"),
        ("ba", {"n": 1_000_000, "m": 10}, "a random model may have"),
        ("ba", {"k": 2}, "no parameter 'k'"),
        ("ba", {"seed": -1}, "Seed"),
        ("nws", {"p": float("nan")}, "from 0.0 to 1.0"),
        ("regular", {"n": 7, "d": 3}, "must be even"),
        ("grid", {"rows": 100_000, "columns": 100_000}, "past the limit"),
        ("grid", {"rows": 1, "columns": 1}, "at least 2"),
        ("path", {"n": 2.5}, "whole number"),
        ("torus", {}, "no graph model"),
    ],
)
def test_a_generator_refuses_before_it_builds(model, parameters, cause):
    with pytest.raises(InputError, match=cause):
        netbuild.generate(model, **parameters)


def test_a_generator_can_be_cancelled_midway():
    def stop(progress):
        if progress is None:
            raise Cancelled

    with pytest.raises(Cancelled), watching(stop):
        netbuild.generate("ba", n=2_000_000)


@pytest.mark.parametrize(("n", "departments", "span"), [(2, 5, 4), (7, 1, 2), (60, 5, 4), (400, 12, 3)])
def test_an_organisation_is_a_tree_of_departments_with_informal_ties(n, departments, span):
    network = netbuild.generate("org", n=n, departments=departments, span=span, informal=3, across=0.2, seed=n)
    level, department = (network.details.attributes[name] for name in ("level", "department"))
    rows = list(network.listed.rows())
    chart = nx.DiGraph((row.target, row.source) for row in rows if row.type == "reports to")
    assert nx.is_arborescence(chart) and len(chart) == n == network.node_count and not network.has_repeats
    assert all(row.one_way == (row.type == "reports to") for row in rows)
    assert len(set(department)) == 1 + min(departments, n - 1)
    for manager, report in chart.edges:
        assert level[report] == level[manager] + 1
        if level[manager] > 1:
            assert department[manager] == department[report] and chart.out_degree(manager) <= span
    assert all(("manager" in network.name(node)) == (level[node] > 2 and chart.out_degree(node) > 0) for node in chart)
    crosses = [department[row.source] != department[row.target] for row in rows if row.type == "informal"]
    assert n < 60 or (len(crosses), sum(crosses)) == (1.5 * n, round(0.3 * n))


def test_the_sample_organisation_is_the_model_with_its_defaults():
    assert netbuild.read("organisation").fingerprint == netbuild.generate("org").fingerprint
    assert netbuild.generate("org", seed=1).fingerprint != netbuild.generate("org").fingerprint


def test_samples_have_their_known_sizes():
    sizes = {key: (netbuild.read(key).node_count, netbuild.read(key).edge_count) for key in list(SAMPLES)[2:]}
    assert sizes == {
        "florentine": (15, 20),
        "karate": (34, 78),
        "les-miserables": (77, 254),
        "southern-women": (32, 89),
        "organisation": (60, 119),
    }


def test_edits_build_a_network_that_opens_again_unchanged():
    draft = editing.empty()
    for ends in [("7", "007"), ("007", " <b>x</b> "), ("7", "gone"), ("7", "<b>x</b>")]:
        draft = editing.add_edge(draft, *ends)
    draft = editing.remove_edge(editing.remove_node(editing.add_node(draft, "alone"), "gone"), "<b>x</b>", "7")
    assert list(draft.labels) == [7, "007", "<b>x</b>", "alone"]
    assert list(draft.network().to_networkx().edges) == [(7, "007"), ("007", "<b>x</b>")]
    assert read_bytes(save_network(draft), "network.json").draft.fingerprint == draft.fingerprint


@pytest.mark.parametrize(
    ("change", "names", "cause"),
    [
        (editing.add_edge, ("a", "b"), "already tied"),
        (editing.add_edge, ("a", "a"), "itself"),
        (editing.add_edge, ("a", " "), "name first"),
        (editing.add_node, ("a",), "already someone"),
        (editing.remove_node, ("z",), "nobody named"),
        (editing.remove_edge, ("a", "c"), "no tie between"),
    ],
)
def test_a_bad_edit_names_its_cause(change, names, cause):
    with pytest.raises(InputError, match=cause):
        change(editing.add_edge(editing.add_edge(editing.empty(), "a", "b"), "b", "c"), *names)
