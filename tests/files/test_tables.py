"""Tables as people save them."""

import pickle

import pytest

from netbuild.errors import InputError
from netbuild.sources.files import UnclearColumns, parse_label
from tests.files.helpers import edges_of, notes_of, pairs, read, workbook

PATH = pairs([("Ann", "Bo"), ("Bo", "Cy"), ("Cy", "Di")])
ROWS = "Ann,Bo\nBo,Cy\nCy,Di\n"
NUMBERED = pairs([(1, 2), (2, 3), (1, 3), (3, 4)])


@pytest.mark.parametrize(
    "text",
    [
        ROWS,
        ROWS.strip(),
        ROWS.replace("\n", "\r"),
        ROWS.replace("\n", "\r\n") + "\x1a",
        "\ufeffSOURCE,TARGET\n" + ROWS,
        "sep=;\nfrom;to\n" + ROWS.replace(",", ";"),
        "# my friends, 2020\n\n" + ROWS + ",\n% end\n",
        "#source,target\n" + ROWS,
        "Our club\nExported,yesterday\n\nSource,Target\n" + ROWS,
        "Friends, March\nPerson,Friend\n" + ROWS,
        "Our club,\n" + ROWS,
        "node1,node2\n" + ROWS,
        "0,1\n" + ROWS,
        "Source,Target\nAnn,Bo\nSource,Target\nBo,Cy\nCy,Di\n",
        ' Ann , Bo \n"Bo" , "Cy"\nCy,\u00a0Di\u200b\n',
        "Weight,Target,Note,Source\n1,Bo,,Ann\n2,Cy,x,Bo\n3,Di,y,Cy\nTotal,,,\n",
        ",a,b\n0,Ann,Bo\n1,Bo,Cy\n2,Cy,Di\n",
        ",0,1\n0,Ann,Bo\n1,Bo,Cy\n2,Cy,Di\n",
        '"from" "to"\n"1" "Ann" "Bo"\n"2" "Bo" "Cy"\n"3" "Cy" "Di"\n',
        "#,Source,Target\n1,Ann,Bo\n2,Bo,Cy\n3,Cy,Di\n",
        "Person,Friend,Type\nAnn,Bo,Friend\nBo,Cy,Kin\nCy,Di,Friend\n",
        "Ann;Bo;0,5\nBo;Cy;1,5\nCy;Di;2\n",
        "Ann Bo 0,5\nBo Cy 1,5\nCy Di 2,5\n",
        "Ann   Bo\nBo\tCy  # old\n  Cy \t Di\n",
        "Ann Bo {'weight': 1, 'x': 2}\nBo Cy {}\nCy Di {'weight': 3, 'x': 2}\n",
        "Ann,Bo\nBo,Cy,2\nCy,Di\n",
        "Ann,Bo,\nBo,Cy,\nCy,Di,\n",
        "| Source | Target |\n|---|---|\n| Ann | Bo |\n| Bo | Cy |\n| Cy | Di |\n",
        "```csv\n" + ROWS + "```\n",
        ",Ann,Bo,Cy,Di\nAnn,,1,,\nBo,1,,1,\nCy,,1,,1\nDi,,,1,\n",
        "Name,Ann,Bo,Cy,Di\nDi,0,0,1,0\nAnn,0,1,0,0\nBo,1,0,1,0\nCy,0,1,0,1\n",
        "Who,Ties,,,\n,Ann,Bo,Cy,Di\nAnn,0,1,0,0\nBo,1,0,1,0\nCy,0,1,0,1\nDi,0,0,1,0\n",
        "Ann Bo Cy Di\nAnn 0 1 0 0\nBo 1 0 1 0\nCy 0 1 0 1\nDi 0 0 1 0\n",
        "Ann,Bo,Cy,Di\n0,1,0,0\n0,0,2,0\n0,0,0,1\n0,0,0,0\n",
        "Ann,0,1,0,0\nBo,1,0,1,0\nCy,0,1,0,1\nDi,0,0,1,0\n",
        ";Ann;Bo;Cy;Di\nAnn;0;1;0;0\nBo;1;0;1;0\nCy;0;1;0;1\nDi;0;0;1;0\n",
    ],
)
def test_messy_tables_of_names(text):
    draft = read(text).draft
    assert (draft.labels, edges_of(draft)) == (("Ann", "Bo", "Cy", "Di"), PATH)


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3\n1 3\n3 4\n",
        "a,b\n1,2\n2,3\n1,3\n3,4\n",
        "1.0,2\n2,3.0\n1,3\n3.00,4\n",
        "1,0;2,0\n2,0;3,0\n1,0;3,0\n3,0;4,0\n",
        "My small network\n1 2\n2 3\n1 3\n3 4\n",
        "1,2\n#9,9\n2,3\n1,3\n3,4\n",
        "1 2 5\n2 3 1\n1 3 2\n3 4 7\n",
        "1 2 1 1600000000\n2 3 1 1600000001\n1 3 1 1600000002\n3 4 1 1600000003\n",
        "% sym unweighted\n% 4 4 4\n1 2\n2 3 1\n1 3\n3 4\n",
        "# Nodes: 4 Edges: 4\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n1\t3\n3\t4\n",
        ",0,1,w\n0,1,2,1\n1,2,3,3\n2,1,3,2\n3,3,4,2\n",
        "id,x,y\n1,1,2\n2,2,3\n3,1,3\n4,3,4\n",
        "0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n",
        "1,2,3,4\n0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0\n",
    ],
)
def test_messy_tables_of_numbers(text):
    assert edges_of(read(text).draft) == NUMBERED


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("a,b\nb,c\n", ["ab", "bc"]),
        ("u v\nv w\n", ["uv", "vw"]),
        ("a,b", ["ab"]),
        ("Node 1,Node 2\nNode 3,Node 4\n", [("Node 1", "Node 2"), ("Node 3", "Node 4")]),
        ("source,target\nsource,a\na,target\n", [("source", "target"), ("source", "a"), ("a", "target")]),
        ("0 1 1\n0 2 2\n0 3 1\n0 4 3\n", [(0, 1), (0, 2), (0, 3), (0, 4)]),
        (",0,1\n0,0,1\n1,1,2\n", [(0, 1), (1, 2)]),
        ("hub,1\n1,2\n", [("hub", 1), (1, 2)]),
        ("1 2 5\n2 3 1\n3 1 2\n", [(1, 2), (2, 3), (3, 1)]),
        ("#py,#js\n#js,#go\n", [("#py", "#js"), ("#js", "#go")]),
        ("Smith, J.;Doe, A.\nDoe, A.;Lee, B.\n", [("Smith, J.", "Doe, A."), ("Doe, A.", "Lee, B.")]),
        ("New York,San Jose\nSan Jose,Los Gatos\n", [("New York", "San Jose"), ("San Jose", "Los Gatos")]),
        ("<b>x</b>,[a](b)\n[a](b),$x$\n", [("<b>x</b>", "[a](b)"), ("[a](b)", "$x$")]),
        ('"two\nlines",b\nb,"say ""hi"""\n', [("two\nlines", "b"), ("b", 'say "hi"')]),
    ],
)
def test_a_first_edge_stays_an_edge(text, edges):
    assert edges_of(read(text).draft) == pairs(edges)


def test_a_doubtful_first_row_is_said_and_can_be_switched():
    text = "Giver,Taker\n" + ROWS
    assert "Took line 1 (“Giver, Taker”) as a tie" in notes_of(read(text))
    assert edges_of(read(text, header=True).draft) == PATH
    text = "Manager,Employee\n" + ROWS
    assert "as a header" in notes_of(read(text))
    assert edges_of(read(text, header=False).draft) == PATH | pairs([("Manager", "Employee")])


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Source,Target,Weight\na,b,2\nb,c,3\n", "Kept the weights of 2 ties"),
        ("Source,Target,Type\na,b,Directed\n", "Kept the direction of 1 tie."),
        ("Title\nSource,Target\na,b\n", "Skipped 1 title line"),
        ("Source,Target\na,b\nc,\n", "1 row with an empty name, from line 3"),
        ("Ann,Bo\nBo,ANN\n", "nearly equal names"),
        ("Ann,1990\nBo,1990\n", "check that both are people"),
        ("3 2\n1 2\n2 3\n", "numbers of people and ties"),
        ("% bip unweighted\n1 1\n1 2\n", "two kinds"),
    ],
)
def test_notes(text, note):
    assert note in notes_of(read(text))


@pytest.mark.parametrize(
    ("text", "suggestion"),
    [
        ("Ann,red,x\nBo,blue,y\nCy,green,z\n", (1, 2)),
        ("7 1 2\n1 2 3\n9 1 3\n2 3 1\n8 2 1\n", (2, 3)),
        ("Source,Weight\nAnn,1\nBo,2\n", (1, 2)),
        ("1 2\n2 3 5\n3 4\n", None),
        ("Boston Austin\nNew York Boston\nAustin Dallas\n", None),
    ],
)
def test_unclear_columns_are_asked_for(text, suggestion):
    with pytest.raises(UnclearColumns, match="What is each column") as unclear:
        read(text)
    preview = pickle.loads(pickle.dumps(unclear.value)).preview
    assert {len(row) for row in preview.rows} == {len(preview.column_names)}
    assert suggestion in (None, preview.columns)


@pytest.mark.parametrize("columns", [(1, 3), ("1", "3"), ("who", "WHOM"), ("Who", 3)])
def test_chosen_columns(columns):
    reading = read("Who,Year,Whom\nAnn,1990,Bo\nBo,1991,Cy\nCy,1992,Di\n", columns=columns)
    assert edges_of(reading.draft) == PATH
    assert (reading.preview.columns, reading.preview.column_names) == ((1, 3), ("Who", "Year", "Whom"))


def test_shape_and_delimiter_override_the_guess():
    assert edges_of(read("0 1\n1 0\n", shape="matrix").draft) == pairs([(1, 2)])
    assert edges_of(read("0 1 1\n1 0 1\n1 1 0\n", shape="edges").draft) == pairs([(0, 1)])
    assert read("a;b,c;d\n", delimiter=",").draft.labels == ("a;b", "c;d")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        *((encoding, ("José", "Zoë")) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        ("cp1252", ("José", "Zoë O’Neil")),
        ("cp1251", ("Александр Пушкин", "Наталья Гончарова")),
        ("cp932", ("さとう はなこ", "山田 たろう")),
    ],
)
def test_encodings(encoding, names):
    reading = read("Source,Target\r\n{},{}\r\n".format(*names).encode(encoding))
    assert reading.draft.labels == names
    assert ("code page" in notes_of(reading)) == encoding.startswith("cp")


def test_a_chosen_encoding():
    assert read("Dvořák,Čech\n".encode("cp1250"), encoding="cp1250").draft.labels == ("Dvořák", "Čech")


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (b"", {}, "empty"),
        (" \n\n", {}, "empty"),
        (bytes(range(256)), {}, "binary"),
        (b"Source,Target\nAnn,Bo\0\nBo,Cy\n", {}, "Line 2 holds a NUL"),
        (b"%PDF-1.7\n", {}, "PDF"),
        ("<!DOCTYPE html><html></html>", {}, "web page"),
        ("nodedef>name VARCHAR\na\n", {}, "GDF"),
        ("(1, 2)\n(2, 3)\n", {}, "brackets"),
        ("# nothing\n", {}, "only comments"),
        ("Source,Target\n", {}, "no ties"),
        ("Ann\nBo\nCy\n", {}, "one column"),
        ("a,b\nb,c\nd\nc,e\n", {}, "Line 3 has only “d”"),
        ("Source,Target\nSmith, J.,Bo\n", {}, "Line 2 has 3 cells"),
        ("Source,Target,Weight\na,b,1\nb,Rob", {}, "Line 3 .* cut short"),
        ('a,b\nb,"c\nc,d\n', {}, "Line 2: a quotation mark"),
        ('a,b\n"b,c\nc,"d"\n', {}, "Line 2: a quotation mark"),
        ("é,b\nb,é".encode()[:-1], {}, "Line 2 is not valid utf-8"),
        ("# Nodes: 9 Edges: 9\n1 2\n", {}, "cut short"),
        ("0 1 1 0\n1 0 1 0\n1 1 0 1\n", {}, "3 rows but 4 columns"),
        (",a,b,c,d\na,0,q,1,0\nb,1,0,0,1\nc,1,0,0,0\nd,0,1,0,0\n", {}, "Line 2: the matrix entry"),
        (",a,b,c\na,0,1,1\nb,1,0,0\nz,1,0,0\n", {}, "Line 4.*same names"),
        (ROWS, {"columns": (1, 5)}, "no column “5”"),
        (ROWS, {"columns": (1, 1)}, "two different"),
        (ROWS, {"encoding": "zlib"}, "not a known encoding"),
        (ROWS, {"delimiter": "ab"}, "delimiter"),
    ],
)
def test_bad_tables_name_their_cause(text, options, cause):
    with pytest.raises(InputError, match=cause):
        read(text, **options)


def test_parse_label():
    texts = [" 7 ", "-3", "0", "7.0", "007", "+7", "-0", "1e3", "1_0", "٣", "NA", "1.10", "9" * 5000]
    assert [parse_label(text) for text in texts] == [7, -3, 0, 7, *texts[4:]]
    assert parse_label("Jose\u0301") == "José"


def test_a_sheet_may_start_anywhere():
    rows = [[], [None, "Our club"], [], [None, "Source", "Target"], [None, 1.0, "007"], [None, "007", 7]]
    assert edges_of(read(workbook(Sheet=rows)).draft) == pairs([(1, "007"), ("007", 7)])


def test_a_node_table_names_nodes_and_keeps_namesakes_apart():
    reading = read("1,2\n2,3\n3,4\n", node_table="Label;Id\nSmith;1\nLee;2\nSmith;3.0\nLone;9\n")
    assert reading.draft.labels == (4, "Lee", "Lone", "Smith (id 1)", "Smith (id 3)")
    assert edges_of(reading.draft) == pairs([("Smith (id 1)", "Lee"), ("Lee", "Smith (id 3)"), ("Smith (id 3)", 4)])


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("Id,Label\n8,Ann\n", "No id"),
        ("Id,Label\n1,Ann\n1,Bo\n", "Line 3"),
        ("Source,Target\n1,2\n", "lists ties"),
    ],
)
def test_bad_node_tables(table, cause):
    with pytest.raises(InputError, match=cause):
        read("1,2\n", node_table=table)
