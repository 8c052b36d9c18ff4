"""Attributes, weights and types: from every source, through edits and selections, into every export."""

import json
import pickle
import random

import networkx as nx
import numpy as np
import pytest

import netbuild
from netbuild.graph.draft import Draft
from netbuild.sources import editing
from netbuild.sources.selection import Selection
from netbuild.views.graph_files import save_network
from tests.files.helpers import HOSTILE, edges_of, pairs, random_graph, read


def described(seed):
    chance = random.Random(seed)
    graph = random_graph(seed, HOSTILE + list("abc"))
    for node, record in graph.nodes(data=True):
        record.update(team=chance.choice(["Lab", "<i>"]), id=chance.randrange(9), x=chance.random(), y=len(node) + 0.5)
    for *_, record in graph.edges(data=True):
        record.update(weight=chance.choice([1, 2, 3.5]), type=chance.choice(["kin", "work"]))
    return graph


def same(draft, graph):
    return nx.utils.graphs_equal(draft.network().to_networkx(), graph)


@pytest.mark.parametrize("seed", range(5))
def test_details_survive_saving_pickling_and_a_smaller_component(seed):
    graph = described(seed)
    draft = Draft.from_networkx(nx.union(nx.Graph([("far", "away")]), graph))
    situation = {"avoid": ["a", 7], "costs": {"b": 1.5}}
    reading = read(save_network(draft, situation))
    assert (reading.situation, reading.draft.fingerprint) == (situation, draft.fingerprint)
    assert same(reading.draft, graph)
    network = pickle.loads(pickle.dumps(draft.network()))
    assert network.attributes.to_dict("index") == dict(graph.nodes(data=True))
    assert list(network.attributes.index) == list(network.labels)
    assert nx.node_link_graph(json.loads(save_network(draft)), edges="edges").nodes[network.labels[0]]["team"]


def test_details_survive_edits():
    graph = described(1)
    (a, b), gone = next(iter(graph.edges)), list(graph)[-1]
    draft = editing.remove_edge(editing.add_edge(Draft.from_networkx(graph), "0 new", a), b, a)
    graph.add_edge("0 new", a)
    graph.remove_edge(a, b)
    graph.remove_node(gone)
    assert same(editing.remove_node(draft, gone), graph)


def test_a_fingerprint_tells_details_apart():
    graphs = [nx.path_graph(3) for _ in range(4)]
    graphs[1].nodes[0]["team"] = "Lab"
    graphs[2].edges[0, 1]["weight"] = 2
    graphs[3].edges[0, 1]["type"] = "kin"
    assert len({netbuild.as_network(graph).fingerprint for graph in graphs}) == 4


def test_a_pair_keeps_each_type_with_its_greatest_weight():
    graph = nx.MultiDiGraph()
    for ends, weight, kind in [("ab", 1, "work"), ("ba", 3, "work"), ("ab", 2, "kin"), ("aa", 9, "self")]:
        graph.add_edge(*ends, weight=weight, type=kind)
    network = netbuild.as_network(graph)
    assert network.edges.values.tolist() == [["a", "b", 2, "kin"], ["a", "b", 3, "work"]]
    assert network.to_networkx().edges["a", "b"] == {"weight": 3, "type": "kin; work"}


@pytest.mark.parametrize("seed", range(5))
def test_selections_agree_with_networkx(seed):
    graph = described(seed)
    chosen = Selection.of(min_weight=2, types="kin", where={"TEAM": ["lab"]}).apply(Draft.from_networkx(graph))
    part = graph.subgraph(node for node, team in graph.nodes(data="team") if team == "Lab")
    assert set(chosen.labels) == set(part)
    kept = [(a, b) for a, b, record in part.edges(data=True) if record["weight"] >= 2 and record["type"] == "kin"]
    assert edges_of(chosen) == pairs(kept)


@pytest.mark.parametrize(("project", "side"), [(True, "top"), ("event", "bottom")])
def test_a_projection_agrees_with_networkx(project, side):
    graph = nx.davis_southern_women_graph()
    expected = nx.bipartite.weighted_projected_graph(graph, graph.graph[side])
    found = netbuild.read("southern-women", project=project).to_networkx()
    assert nx.utils.edges_equal(found.edges(data=True), expected.edges(data=True))


def test_any_attribute_can_be_the_name():
    graph = nx.path_graph(4)
    nx.set_node_attributes(graph, {0: "Zed", 1: "Ann", 2: "Ann"}, "first")
    network = Selection(label="first").apply(Draft.from_networkx(graph)).network()
    assert dict(network.attributes["id"]) == {3: 3, "Ann (id 1)": 1, "Ann (id 2)": 2, "Zed": 0}
    assert nx.is_path(network.to_networkx(), ["Zed", "Ann (id 1)", "Ann (id 2)", 3])


def test_nearly_equal_names_merge_into_the_most_used():
    draft = read("From,To\nann lee,Bo\nAnn Lee,Cy\nAnn Lee,Di\nＡnn  Lee.,Ed\nBO,Cy\nBo,Di\n").draft
    merged = Selection(merge_names=True).apply(draft)
    assert edges_of(merged) == pairs([*(("Ann Lee", n) for n in ("Bo", "Cy", "Di", "Ed")), ("Bo", "Cy"), ("Bo", "Di")])
    assert len(merged.labels) == 5 and "separate" not in " ".join(merged.notes)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"min_weight": 99}, "no edge of weight 99"),
        ({"min_weight": "much"}, "must be a number"),
        ({"types": "kin"}, "no relation type “kin”"),
        ({"where": {"team": "Lab"}}, "no attribute “team”. It has “club”"),
        ({"where": {"club": "Lab"}}, "“Mr. Hi” and “Officer”"),
        ({"where": "club"}, "maps attributes"),
        ({"label": "name"}, "no attribute"),
        ({"project": True}, "two kinds"),
    ],
)
def test_a_bad_selection_names_its_cause(options, cause):
    with pytest.raises(netbuild.InputError, match=cause):
        netbuild.read("karate", **options)


@pytest.mark.parametrize(
    ("records", "places"),
    [
        ([{"Lat": -60, "Lon": 10}, {"Lat": -60, "Lon": 20}], [[5, -60], [10, -60]]),
        ([{"x": 0, "y": 300}, {"x": 9, "y": 0}, {}], [[0, -300], [9, 0], [np.nan, np.nan]]),
        ([{"pos": (0, 1)}, {"pos": np.array([2, 3])}], [[0, 1], [2, 3]]),
    ],
)
def test_positions(records, places):
    graph = nx.path_graph(len(records))
    nx.set_node_attributes(graph, dict(enumerate(records)))
    network = netbuild.as_network(graph)
    np.testing.assert_allclose(network.positions, places)
    assert network.traits == [] and netbuild.read("karate").positions is None
