"""Attributes, weights and types: from every source, through edits and selections, into every export."""

import io
import json
import pickle
import random
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import netbuild
from netbuild.graph.draft import Draft
from netbuild.sources import editing
from netbuild.sources.selection import Choices, Selection
from netbuild.views import exports
from netbuild.views.graph_files import joined_graphml, save_network
from tests.files.helpers import HOSTILE, WRITERS, edges_of, pairs, random_graph, read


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
        ({"min_weight": 99}, "no tie of weight 99"),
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


@pytest.mark.parametrize(("write", "parse"), [(exports.graphml, nx.read_graphml), (exports.gexf, nx.read_gexf)])
def test_exports_carry_the_details(write, parse):
    graph = described(2)
    nx.set_node_attributes(graph, "=chief", "role")
    network = netbuild.as_network(graph)
    verdict = netbuild.judge(network, network.labels[:1])
    joined = parse(io.BytesIO(write(verdict)))
    labels = dict(joined.nodes(data="label"))
    found = {
        labels[node]: (record.get("team"), record.get("x"), record.get("role 2"))
        for node, record in joined.nodes(data=True)
    }
    expected = {node: (record["team"], record["x"], "=chief") for node, record in graph.nodes(data=True)}
    assert found == expected | {"Newcomer": (None, None, None)}
    for a, b, record in joined.edges(data=True):
        if "Newcomer" not in (labels[a], labels[b]):
            assert {"weight": record["weight"], "type": record["relation"]} == graph.edges[labels[a], labels[b]]
    assert exports.ties_csv(verdict).decode("utf-8-sig").split("\r\n")[0] == "order,name,degree,team,id,role"
    assert b"'=chief" in exports.ties_csv(verdict)


@pytest.mark.parametrize("form", ["graphml", "gexf", "gml", "json", "cytoscape json"])
def test_formats_keep_what_networkx_wrote(form):
    graph = described(3)
    for _, record in graph.nodes(data=True):
        record["age"] = record.pop("id")
    for *_, record in graph.edges(data=True):
        record["relation"] = record.pop("type")
    network = read(WRITERS[form](graph)).draft.network()
    assert network.attributes[["team", "x", "y", "age"]].to_dict("index") == dict(graph.nodes(data=True))
    assert network.edges.equals(netbuild.as_network(graph).edges)


@pytest.mark.parametrize(
    ("text", "nodes", "edges"),
    [
        (
            '*Vertices 2\n1 "a" 0.1 0.2 0.5\n2 "b" ic Red 0.3 0.4\n*Arcs :1 "kin"\n1 2 3\n'
            "*Partition t.clu\n*Vertices 2\n5\n6\n",
            ",x,y,t\na,0.1,0.2,5\nb,0.3,0.4,6\n",
            [["a", "b", 3, "kin"]],
        ),
        (
            "dl n=2 nm=2\nlabels:\na b\nmatrix labels:\nkin work\ndata:\n0 2\n2 0\n0 1\n1 0\n",
            '""\na\nb\n',
            [["a", "b", 2, "kin"], ["a", "b", 1, "work"]],
        ),
        (
            'digraph { node [team=Lab]; a [pos="1,2!"]; b [team=7, pos="3,4"]; a -> b [weight=2.5 label=kin] }',
            ",x,y,team\na,1.0,2.0,Lab\nb,3.0,4.0,7\n",
            [["a", "b", 2.5, "kin"]],
        ),
        (
            '<gexf><graph><attributes class="node"><attribute id="0" title="age" type="integer"><default>7</default>'
            '</attribute></attributes><nodes><node id="a"><viz:position x="1" y="2"/></node><node id="b"><attvalues>'
            '<attvalue for="0" value="9"/></attvalues></node>'
            '</nodes><edge source="a" target="b" kind="kin"/></graph></gexf>',
            ",age,x,y\na,7,1.0,2.0\nb,9,,\n",
            [["a", "b", "kin"]],
        ),
        (
            '{"elements":[{"_id":"e1","attributes":{"label":"a","element type":"Person"}},{"_id":"e2","attributes":'
            '{"label":"b"}}],"connections":[{"_id":"c","from":"e1","to":"e2","attributes":{"connection type":"kin"}}]}',
            ",label,element type,id\na,a,Person,e1\nb,b,,e2\n",
            [["a", "b", "kin"]],
        ),
        ('{"a": {"team": "Lab", "friends": ["b"]}, "b": {"team": "HR"}}', ",team\na,Lab\nb,HR\n", [["a", "b"]]),
        ('{"a": {"b": 2.5, "a": 0}, "b": {"a": {"weight": 2.5}}}', '""\na\nb\n', [["a", "b", 2.5]]),
    ],
)
def test_what_each_format_says_beyond_the_ties(text, nodes, edges):
    network = read(text).draft.network()
    assert (network.attributes.to_csv(), network.edges.values.tolist()) == (nodes, edges)


def test_a_data_frame():
    graph = nx.relabel_nodes(described(4), {"a": "7", "b": "NA", "c": (1, 2)})
    network = netbuild.as_network(nx.to_pandas_edgelist(graph))
    assert nx.utils.edges_equal(network.to_networkx().edges(data=True), graph.edges(data=True))
    karate = netbuild.read("karate")
    for frame in (nx.to_pandas_adjacency(nx.karate_club_graph()), karate.edges, pd.DataFrame(karate.edges.values)):
        assert netbuild.as_network(frame).edges.equals(karate.edges)
    gaps = pd.DataFrame({"when": [9, 8, 7], "p": [1, 2, 3], "q": [2, 3, None]})
    assert netbuild.as_network(gaps, columns=("p", "q")).labels == (1, 2, 3)


@pytest.mark.parametrize("form", [sparse.csr_matrix, sparse.coo_array, sparse.triu])
def test_a_sparse_matrix(form):
    network = netbuild.as_network(form(nx.to_scipy_sparse_array(nx.karate_club_graph())))
    assert network.edges.equals(netbuild.read("karate").edges)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (sparse.eye(2, 3), "square"),
        (pd.DataFrame(), "empty"),
        (pd.DataFrame({"a": [1]}), "one column"),
        ([], "not list"),
    ],
)
def test_other_objects_name_their_cause(given, cause):
    with pytest.raises(netbuild.InputError, match=cause):
        netbuild.as_network(given)


@pytest.mark.slow
def test_a_plain_read_and_solve_does_not_import_pandas(tmp_path):
    (path := tmp_path / "a.csv").write_text(
        "Source,Target,Weight\n" + "".join(f"{n},{n // 2},2\n" for n in range(40_000))
    )
    program = (
        "import sys, netbuild; netbuild.solve(netbuild.read(sys.argv[1]), 'center'); sys.exit('pandas' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program, path], check=False).returncode == 0


def test_version_2_still_opens():
    reading = read((Path(__file__).parent / "saved-version-2.json").read_bytes())
    network = reading.draft.network()
    assert network.attributes.to_csv() == ",id,Team\n7,e1,Lab\nZoë,e2,\n"
    assert network.edges.values.tolist() == [[7, "Zoë", 2.5, "kin"], [7, "Zoë", 1, "work"]]
    assert reading.situation == {"avoid": [7]}


@pytest.mark.parametrize(
    ("ids", "titles"),
    [
        ((1, 2, 3), ("First name", "Last name")),
        (("E-01", "E-02", "E-03"), ("Vorname", "Nachname")),
        ((1, 2, 3), ("given_name", "surname")),
    ],
)
def test_a_staff_list_can_go_by_first_and_last_names(ids, titles):
    graph = nx.path_graph(ids)
    for node, (first, last) in zip(ids, [("Ila", "Voss"), ("Ila", "Quill"), (None, "Voss")], strict=True):
        graph.nodes[node].update({titles[1]: last, titles[0]: first, "Team": "Lab"})
    assert netbuild.as_network(graph).labels == ids
    assert Choices.of(Draft.from_networkx(graph)).better_name == titles
    named = netbuild.as_network(graph, label=titles)
    assert dict(named.attributes["id"]) == {"Ila Voss": ids[0], "Ila Quill": ids[1], "Voss": ids[2]}
    assert named.traits == ["Team", "id"]


def test_a_column_that_repeats_the_name_is_no_trait_but_is_exported():
    nodes = "Id,Label,Team,Nickname\nILA_VOSS,Ila Voss,Ila,Ivy\nOREN,Oren Quill,Oren,Oz\n"
    network = read("Source,Target\nILA_VOSS,OREN\n", node_table=nodes).draft.network()
    assert network.traits == ["Team", "Nickname"]
    assert b"ILA_VOSS" in joined_graphml(network, [], ["covered"] * 2)
