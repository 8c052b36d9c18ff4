"""Each row keeps its direction, its repeats and its sign, from every source to every export."""

import io
import json
import random
from collections import Counter

import networkx as nx
import pandas as pd
import pytest
import scipy.sparse

import netbuild
from netbuild.graph.draft import Draft
from netbuild.sources import editing
from netbuild.sources.selection import Selection
from netbuild.views.graph_files import joined_gexf, joined_graphml, save_network
from tests.files.helpers import ALL_WRITERS, notes_of, pairs, read, rows_of, ways_of


def multigraph(seed, kind=nx.MultiDiGraph):
    chance, graph = random.Random(seed), kind()
    graph.add_nodes_from(range(1, 10))
    for _ in range(25):
        graph.add_edge(*chance.sample(range(1, 9), 2), weight=chance.randint(2, 4), type=chance.choice("xy"))
    return graph


def listed_in(graph):
    directed = graph.is_directed()
    return Counter(
        (*((a, b) if directed else sorted((a, b))), about.get("weight"), about.get("type"), directed)
        for a, b, about in graph.edges(data=True)
    )


def everyone(graph, **options):
    return netbuild.as_network(graph, component="all", **options)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("seed", range(3))
def test_a_networkx_graph_keeps_its_rows_and_so_does_the_saved_file(kind, seed):
    graph = multigraph(seed, kind)
    network = everyone(graph)
    assert rows_of(network) == listed_in(graph)
    assert (network.has_direction, network.has_weights, network.type_names) == (graph.is_directed(), True, ("x", "y"))
    assert network.has_repeats == (graph.size() > nx.Graph(graph).size())
    saved = save_network(Draft.from_networkx(graph))
    assert read(saved).draft.fingerprint == network.fingerprint
    assert listed_in(nx.node_link_graph(json.loads(saved), edges="edges")) == listed_in(graph)


@pytest.mark.parametrize("writer", ["graphml", "gexf", "gml", "pajek", "json", "cytoscape json"])
@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_graph_formats_keep_direction_and_repeats(writer, kind):
    graph = kind(list(multigraph(1, kind).edges()))
    assert rows_of(read(ALL_WRITERS[writer](graph)).draft) == listed_in(graph)


@pytest.mark.parametrize("writer", ["csv", "xlsx", "matrix", "ucinet", "keyed json", "sparse mtx", "dense mtx"])
def test_a_row_runs_from_its_first_end(writer):
    graph = nx.DiGraph()
    graph.add_nodes_from(range(1, 9))
    graph.add_edges_from(multigraph(2).edges())
    assert rows_of(read(ALL_WRITERS[writer](graph)).draft) == listed_in(graph)


GRAPHML = (
    '<graphml><graph edgedefault="{}"><edge source="a" target="b"/><edge source="c" target="b" {}/></graph></graphml>'
)
GEXF = '<gexf><graph {}><edges><edge source="a" target="b"/><edge source="c" target="b" {}/></edges></graph></gexf>'
JSON = '{{{}"edges": [{{"source": "a", "target": "b"}}, {{"source": "c", "target": "b"{}}}]}}'


@pytest.mark.parametrize(
    ("text", "ways"),
    [
        (GRAPHML.format("directed", 'directed="false"'), "a>b b-c"),
        (GRAPHML.format("undirected", 'directed="true"'), "a-b c>b"),
        (GEXF.format("", 'type="directed"'), "a-b c>b"),
        (GEXF.format('defaultedgetype="directed"', 'type="mutual"'), "a>b b-c"),
        (JSON.format("", ""), "a>b c>b"),
        (JSON.format("", ', "undirected": true'), "a>b b-c"),
        (JSON.format("", ', "Type": "Undirected"'), "a>b b-c"),
        (JSON.format('"directed": false, ', ', "directed": true'), "a-b c>b"),
        (json.dumps(nx.adjacency_data(nx.path_graph("abc"))), "a-b b-c"),
        ("*Vertices 3\n*Edges\n2 1\n*Arcs\n3 2\n*Arcslist\n1 3", "1-2 1>3 3>2"),
        ("*Vertices 2\n*Matrix\n0 1\n1 0", "1-2"),
        ("*Vertices 3\n*Matrix\n0 0 0\n1 0 0\n1 0 0", "2>1 3>1"),
        ("dl n=3 format=lowerhalf\ndata:\n0\n1 0\n1 0 0", "1-2 1-3"),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 1\n", "1-2 1-3"),
        ("graph [ edge [ source 2 target 1 ] directed 1 ]", "2>1"),
        ("graph { b -- a; a -- b }", "a-b a-b"),
        ("digraph { b -> a; a -> c }", "a>c b>a"),
    ],
)
def test_what_a_file_says_of_direction(text, ways):
    draft = read(text).draft
    assert ways_of(draft) == ways.split()
    assert read(save_network(draft)).draft.fingerprint == draft.fingerprint
    network = draft.network("all")
    for export in (joined_graphml, joined_gexf):
        assert ways_of(read(export(network, [], ["covered"] * network.node_count)).draft) == sorted(set(ways.split()))


def test_networkx_reads_the_direction_of_an_export():
    graph = nx.DiGraph(["ab", "ba", "cb"])
    for export, reader in ((joined_graphml, nx.read_graphml), (joined_gexf, nx.read_gexf)):
        back = reader(io.BytesIO(export(everyone(graph), [(3, 2)], ["covered"] * 3 + ["newcomer"])))
        named = nx.relabel_nodes(back, dict(back.nodes(data="label")))
        assert set(named.edges) == {*graph.edges, ("Newcomer", "c")}
        assert named.edges["Newcomer", "c"]["new"]


def test_a_sparse_matrix_is_undirected_only_if_it_is_symmetric():
    assert ways_of(everyone(scipy.sparse.csr_array([[0, 0, 2], [1, 0, 0], [3, 0, 0]]))) == ["0>2", "1>0", "2>0"]
    assert ways_of(everyone(scipy.sparse.csr_array([[0, 2], [2, 0]]))) == ["0-1"]


def test_the_fingerprint_tells_direction_and_repeats_but_not_the_order_of_rows():
    same = [nx.MultiDiGraph([tuple(ends) for ends in rows.split()]) for rows in ("ab cb ab", "cb ab ab")]
    others = [nx.DiGraph(["ab", "cb"]), nx.DiGraph(["ab", "bc"]), nx.Graph(["ab", "bc"]), nx.MultiGraph(same[0])]
    assert everyone(same[0]).fingerprint == everyone(same[1]).fingerprint
    assert len({everyone(graph).fingerprint for graph in (same[0], *others)}) == 5


@pytest.mark.parametrize("seed", range(5))
def test_filters_keep_the_rows_that_pass(seed):
    graph = multigraph(seed)
    rows = listed_in(graph)
    assert rows_of(everyone(graph, mutual=True)) == {row: n for row, n in rows.items() if graph.has_edge(*row[1::-1])}
    assert rows_of(everyone(graph, min_weight=3, types="x")) == {
        row: n for row, n in rows.items() if row[2] >= 3 and row[3] == "x"
    }
    greatest = {}
    for a, b, weight, kind, _ in sorted(rows, key=lambda row: row[2]):
        greatest[min(a, b), max(a, b), kind] = weight
    assert {(a, b, kind): weight for a, b, weight, kind in everyone(graph).edges.to_numpy().tolist()} == greatest


def test_an_undirected_row_is_mutual():
    draft = read("*Vertices 4\n*Edges\n2 1\n*Arcs\n1 2\n2 3\n3 4\n4 3").draft
    assert ways_of(Selection(mutual=True).apply(draft)) == ["1-2", "1>2", "3>4", "4>3"]
    assert "no direction" in everyone(nx.path_graph(3), mutual=True).notes[-1]
    with pytest.raises(netbuild.InputError, match="no tie listed in both directions"):
        everyone(nx.DiGraph(["ab"]), mutual=True)


def test_the_editor_keeps_rows_and_rejections():
    draft = read("source,target,weight\nb,a,2\nb,a,3\nc,b,1\nc,d,1\nc,a,-1\n").draft
    draft = editing.remove_edge(editing.add_edge(editing.add_node(draft, "A"), "a", "b"), "d", "c")
    draft = editing.remove_node(draft, "d")
    assert ways_of(draft) == ["a>b", "b>a", "b>a", "c>b"]
    assert draft.network().rejections("c") == ["a"]
    with pytest.raises(netbuild.InputError, match="already tied"):
        editing.add_edge(draft, "c", "b")
    assert ways_of(editing.add_edge(read("graph { a -- b }").draft, "c", "a")) == ["a-b", "a-c"]


@pytest.mark.parametrize("writer", ["graphml", "gexf", "gml", "json", None])
@pytest.mark.parametrize(
    ("tie", "rejection"),
    [
        ({"weight": 2}, {"weight": -2}),
        ({"sign": 1}, {"sign": -1}),
        ({"sign": "+"}, {"sign": "-"}),
        ({"relation": "conflict resolution"}, {"relation": "Dislikes"}),
    ],
)
def test_a_negative_row_is_no_tie(writer, tie, rejection):
    graph = nx.DiGraph([("a", "b", tie), ("b", "c", tie), ("a", "c", rejection), ("a", "d", rejection)])
    draft = read(ALL_WRITERS[writer](graph)).draft if writer else Draft.from_networkx(graph)
    assert "2 negative rows" in " ".join(draft.notes)
    for kept in (draft, read(save_network(draft)).draft):
        network = kept.network("all")
        assert ways_of(network) == ["a>b", "b>c"]
        assert [network.rejections(name) for name in "acd"] == [["c", "d"], [], []]
        assert network.piece(0).rejections("a") == ["c"]
        assert network.fingerprint == draft.fingerprint
        back = Selection(negative_ties=True).apply(kept).network()
        assert pairs(back.to_networkx().edges) == pairs(graph.edges)
        assert "as no tie" not in " ".join(back.notes)


def test_asking_for_negative_rows_by_type_or_weight_gives_them():
    frame = pd.DataFrame(
        [("a", "b", "likes", 1), ("b", "c", "enemy", 1), ("c", "d", "likes", -1), ("d", "a", "likes", -5)]
    )
    frame.columns = ["source", "target", "relation", "weight"]
    assert ways_of(everyone(frame, types="Enemy")) == ["b>c"]
    assert ways_of(everyone(frame, types="likes")) == ["a>b"]
    assert ways_of(everyone(frame, min_weight=-2)) == ["a>b", "c>d"]


def test_an_undirected_rejection_goes_both_ways():
    network = everyone(nx.Graph([("a", "b"), ("a", "c", {"weight": -1})]))
    assert (network.rejections("a"), network.rejections("c")) == (["c"], ["a"])


def test_a_file_of_nothing_but_negative_rows_is_read_with_a_warning():
    network = read("source,target,weight\na,b,-1\nb,c,-2\n").draft.network()
    assert network.edge_count == 2
    assert "Every row is negative" in network.warnings[0]


def test_an_earlier_saved_file_keeps_its_negative_ties_and_has_no_direction():
    edges = [{"source": "b", "target": "a", "weight": -1}, {"source": "b", "target": "c", "type": "enemy"}]
    reading = read(json.dumps({"graph": {"netbuild_format": 2}, "nodes": list("abc"), "edges": edges}))
    assert ways_of(reading.draft) == ["a-b", "b-c"]
    assert not notes_of(reading)


def test_the_weights_keep_their_name():
    draft = read("graph [ edge [ source 1 target 2 strength 4 ] ]").draft
    assert read(save_network(draft)).draft.network().weight_name == "strength"
