"""The dialects of the graph formats, and their faults."""

import networkx as nx
import pytest

from netbuild import limits
from netbuild.errors import InputError
from tests.files.helpers import ALL_WRITERS, edges_of, notes_of, pairs, read, rows_of

VERTICES = '*Vertices 3\n1 "a"\n2 b 0.1 0.2\n3 "c d" ic Red\n'
DL_LABELS = 'labels:\na,b,"c d"\n'
XML_EDGES = '<edge source="1" target="2"/><edge source="2" target="3"/>'


def graphml(body):
    return f'<graphml><key id="k" for="node" attr.name="name"/><graph>{body}</graph></graphml>'


@pytest.mark.parametrize(
    "text",
    [
        "% note\n" + VERTICES + "*Arcs\n1 2 1.5\n*Edges\n2 3\n",
        VERTICES + "*Arcslist\n2 1 3\n*Partition p\n*Vertices 3\n1\n1\n2\n",
        VERTICES + "*Matrix\n0 1 0\n1 0 1\n0 1 0\n",
        "dl n=3 format=edgelist1\n" + DL_LABELS + "data:\n1 2\n2 3 4\n1 3 0\n",
        "DL n = 3\n" + DL_LABELS + "format = nodelist1\ndata:\n2 1 3\n",
        "dl n=3 format=lowerhalf diagonal=absent\n" + DL_LABELS + "data:\n1\n0 1\n",
        "dl n=3 format=upperhalf\n" + DL_LABELS + "data:\n0 1 0\n0 1\n0\n",
        'dl n=3, format=edgelist1\nlabels embedded:\ndata:\na b\nb "c d"\n',
        'dl n=3\nlabels embedded\ndata:\na b "c d"\na 0 1 0\nb 1 0 1\n"c d" 0 1 0\n',
        'Creator "x"\ngraph [ edge [ source 1 target 2 ] edge [ source 2 target 3 ]\n'
        "edge [ source 2 target 3 ]\n"
        'node [ id 1 label "&#97;" ] node [ id 2 name "b" graphics [ id 9 ] ] node [ id 3 label "c d" ] ]',
        graphml(
            '<node id="1"><data key="k">a</data></node><node id="2"><data key="label">b</data></node>'
            '<node id="3"><data key="g"><y:NodeLabel>c d<y:Model/></y:NodeLabel></data></node>' + XML_EDGES
        ),
        '\n<?xml version="1.0"?><gexf><graph><nodes><node id="1" label="a"/><node id="2" label="b"/>'
        f'<node id="3" label="c d"/></nodes><edges>{XML_EDGES}</edges></graph></gexf>',
        '{"nodes":[{"name":"a"},{"name":"b"},{"name":"c d"}],'
        '"links":[{"source":0,"target":1},{"source":1,"target":2}]}',
        '{"nodes":[{"id":2,"label":"a"},{"id":0,"label":"b"},{"id":1,"label":"c d"}],'
        '"edges":[{"from":2,"to":0},{"from":0,"to":"1"}]}',
        '[["a","b"],["b","c d"]]',
        '{"a": ["b"], "b": ["a", "c d"], "c d": null}',
        '{"club": {"a": [["b", 2]], "b": [{"id": "c d"}]}}',
        '[{"name": "a", "tags": ["x"], "knows": ["b"]}, {"name": "b", "knows": ["c d"]}]',
        '{"source": {"0": "a", "1": "b"}, "target": {"0": "b", "1": "c d"}}',
        '{"nodes":[{"key":"1","attributes":{"id":"2","label":"a"}},{"key":"2","attributes":{"id":"3","label":"b"}},'
        '{"key":"3","attributes":{"id":"1","label":"c d"}}],"edges":[{"source":"1","target":"2"},["2","3"]]}',
        'dl nr=3 nc=3\nlabels embedded\ndata:\na b "c d"\nA 0 1 0\nB 1 0 1\n"C D" 0 1 0\n',
        'graph{a--b--"c d"}',
        '/* x */ strict digraph "g" {\n# y\nrankdir=LR; edge [color=red]\nb:n -> {a; "c " + "d"} // z\n}\n',
        'digraph { subgraph s { 1 [label=a] 2 [label=<<b>b</b>>] } 3 [label="c\\nd"]; 1, 3 -> 2 }',
        '{"source":"a","target":"b"}\n{"source":"b","target":"c d"}\n',
    ],
)
def test_dialects(text):
    assert edges_of(read(text).draft) == pairs([("a", "b"), ("b", "c d")])


@pytest.mark.parametrize(
    "text",
    [
        '*Vertices 2\n1 "q"\n2 "q"\n*Edges\n1 2\n',
        'graph [ node [ id 1 label "q" ] node [ id 2 label "q" ] edge [ source 1 target 2 ] ]',
        '{"nodes":[{"id":1,"label":"q"},{"id":2,"label":"q"}],"edges":[{"source":1,"target":2}]}',
        "dl n=2\nlabels:\nq q\ndata:\n0 1\n1 0\n",
        ",q,q\nq,0,1\nq,1,0\n",
    ],
)
def test_namesakes_stay_two_nodes(text):
    reading = read(text)
    assert edges_of(reading.draft) == pairs([("q (id 1)", "q (id 2)")])
    assert "2 people with shared names" in notes_of(reading)


def test_two_modes_stay_apart():
    text = "dl nr=2 nc=2\nrow labels:\na b\ncol labels:\nx y\ndata:\n1 0\n1 1\n"
    assert edges_of(read(text).draft) == pairs(["ax", "bx", "by"])
    assert edges_of(read("*Vertices 3 1\n*Matrix\n1 1\n").draft) == pairs([(1, 2), (1, 3)])


@pytest.mark.parametrize(
    ("text", "name", "edges"),
    [
        ("3 3 2\n1 2\n2 3\n", "", [(1, 2), (2, 3)]),
        ("% ties\n3 3 2\n1 2 0.5\n2 3 1.5\n", "", [(1, 2), (2, 3)]),
        ("3 3 2\n1 2 4\n2 3 4\n", "a.mtx", [(1, 2), (2, 3)]),
        ("% sym positive\n3 3 2\n1 2 4\n2 5 4\n", "", [(1, 2), (2, 5)]),
        ("3 3 2\n1 2 4\n2 5 4\n", "", [(1, 2), (2, 5)]),
    ],
)
def test_a_size_line_without_its_banner_and_a_loop_that_looks_like_one(text, name, edges):
    assert edges_of(read(text, name).draft) == pairs(edges)


def test_content_outranks_the_extension():
    assert read(VERTICES + "*Edges\n1 2\n", "edges.csv").format == "Pajek"
    assert read("1 2\n2 3\n", "edges.net").draft.labels == (1, 2, 3)


def test_xml_in_a_declared_encoding():
    text = '<?xml version="1.0" encoding="ISO-8859-2"?>' + graphml('<edge source="Łódź" target="a"/>')
    assert read(text.encode("iso-8859-2")).draft.labels == ("a", "Łódź")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (VERTICES, "cut short"),
        (VERTICES + "*Edges\n1 9\n", "Line 6: there is no vertex 9"),
        (VERTICES + "*Edges\n1 2\n2", "Line 7: .* cut short"),
        (VERTICES + "*Matrix\n0 1 0\n", "cut short"),
        ("dl n=3\ndata:\n0 1 0\n1 0 q\n", "Line 4"),
        ("dl n=3 format=blockmatrix\ndata:\n", "blockmatrix"),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ]\n]", "Line 3: a second node"),
        ("graph [\nedge [ source 1 ]\n]", "Line 2: the edge has no target"),
        (graphml('\n<edge source="1"/>'), "Line 2: the edge has no target"),
        (graphml("<hyperedge/>"), "hyperedge"),
        (graphml("</graph><graph>"), "second graph"),
        ("<graphml>\n<graph>\n<node id", "Line 3: the XML is cut short"),
        ('<?xml version="1.0"?><svg/>', "only GraphML and GEXF"),
        ('{"nodes": [\n{"id": 1},', "Line 2.*cut short"),
        ('{"a": 1}', "not a network"),
        ('{"settings": {"colour": "red"}, "user": {"age": 3}}', "not a network"),
        ("graph {\na -- b\nb --", "Line 3: .* cut short"),
        ("graph {\na -- ; }", "Line 2: “;” is out of place"),
        ("graph { a -- b } graph { }", "file of its own"),
        ("% ties\n4 4 3\n1 2\n2 3\n", "cut short"),
        ('{"edges": [{"source": 1}]}', "Edge 1"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 3\n", "square"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n0 1\n", "Line 3"),
    ],
)
def test_faults_name_their_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("text", "name", "rows"),
    [
        (
            "1 Ann Lee\n2 Bo\n3\n#\n2 1 works for\n2 3 2.5\n",
            "",
            [("Bo", 3, 2.5, None, True), ("Bo", "Ann Lee", None, "works for", True)],
        ),
        ("1 2\n2 1\n#\n1 2", "a.tgf", [(2, 1, None, None, True)]),
        ("1 2\n2 3\n#\n1 3\n", "", [(1, 2, None, None, True), (1, 3, None, None, True), (2, 3, None, None, True)]),
        (
            "nodedef> name VARCHAR(32), label VARCHAR, color VARCHAR\n"
            'a, \'O\'Neil, Ann\', \'1,2,3\'\n#b, "Bo ""B"""\nc\n'
            "edgedef> node1, node2, directed BOOLEAN, weight DOUBLE, relation VARCHAR default 'kin'\n"
            "c, a, true, 2\na, #b, false, , work\n",
            "",
            [('Bo "B"', "O'Neil, Ann", None, "work", False), ("c", "O'Neil, Ann", 2, "kin", True)],
        ),
    ],
)
def test_tgf_and_gdf(text, name, rows):
    assert list(rows_of(read(text, name).draft)) == rows


@pytest.mark.parametrize(
    ("text", "name", "cause"),
    [
        ("1 Ann\n2 Bo\n", "a.tgf", "no line with #"),
        ("1 Ann\n1 Bo\n#\n1 1", "a.tgf", "Line 2: a second node"),
        ("1 Ann\n2 Bo\n#\n1 2\n2 1\n2", "", "Line 6 has only “2”"),
        ("nodedef>name\na\nb\n", "", "cut short"),
        ("nodedef>name,label\na,Lee, Ann\nedgedef>node1,node2\n", "", "Line 2 has more cells"),
        ("nodedef>name\na\nedgedef>node1,node2\na\n", "", "Line 4: an edge needs two nodes"),
        ("nodedef>" + "a," * 2000, "", "more columns than the limit"),
    ],
    ids=range(7),
)
def test_faults_in_tgf_and_gdf(text, name, cause):
    with pytest.raises(InputError, match=cause):
        read(text, name)


@pytest.mark.parametrize("writer", ["tgf", "gdf", "dot"])
def test_the_limit_on_nodes_holds(writer, monkeypatch):
    monkeypatch.setattr(limits, "MAX_NODES", 5)
    with pytest.raises(InputError, match="limit of 5"):
        read(ALL_WRITERS[writer](nx.path_graph(9)))


def test_utf8_stays_utf8_however_many_letters_it_has_lost():
    reading = read("Source,Target\nZoë,Jos\ufffd\nRen\ufffde,M\ufffdller\n")
    assert reading.draft.labels == ("Jos\ufffd", "M\ufffdller", "Ren\ufffde", "Zoë")
    assert "lost 3 letters" in notes_of(reading)
