"""Exports, read back by netbuild and by others."""

import csv
import io
import json
from pathlib import Path

import networkx as nx
import pytest

from netbuild.errors import InputError
from netbuild.graph.draft import Draft
from netbuild.views.graph_files import csv_bytes, joined_gexf, joined_graphml, save_network, spreadsheet_text
from tests.files.helpers import HOSTILE, NAMES, edges_of, pairs, random_graph, read

VERSION_1 = (Path(__file__).parent / "saved-version-1.json").read_bytes()
AWKWARD = ["7", "7.0", " pad ", "", "a\r\nb", "\x00", "\ufeff", '"', "\\", "[[", (1, "a"), 10**50]


@pytest.mark.parametrize("seed", range(20))
def test_a_saved_network_opens_unchanged(seed):
    graph = random_graph(seed, NAMES + HOSTILE + AWKWARD)
    graph.add_node("alone")
    graph.add_edge("far", "away")
    draft = Draft.from_networkx(graph)
    saved = save_network(draft)
    assert read(saved).draft.fingerprint == draft.fingerprint
    assert set(nx.node_link_graph(json.loads(saved), edges="edges")) == set(graph)


def test_an_empty_network_can_be_saved():
    assert read(save_network(Draft.from_networkx(nx.Graph()))).draft.labels == ()


def test_version_1_still_opens():
    draft = read(VERSION_1).draft
    assert (draft.labels, edges_of(draft)) == ((7, " lone ", "7", "Zoë"), pairs([(7, "7"), ("7", "Zoë")]))


def test_a_newer_version_is_refused():
    with pytest.raises(InputError, match="newer netbuild"):
        read(VERSION_1.replace(b'format":1', b'format":4'))


@pytest.mark.parametrize(("write", "parse"), [(joined_graphml, nx.read_graphml), (joined_gexf, nx.read_gexf)])
def test_the_joined_network(write, parse):
    graph = nx.path_graph([*HOSTILE, "newcomer", "bell\x07", 'a\n"b"', "]]>"])
    network = Draft.from_networkx(graph).network()
    roles = ["broker", "broker", "uncovered", *["covered"] * (network.node_count - 3)]
    data = write(network, [(network.node_count, tie) for tie in (0, 1)], [*roles, "newcomer"])

    joined = parse(io.BytesIO(data))
    labels = dict(joined.nodes(data="label"))
    names = [label.replace("\x07", "\\x07") for label in network.labels]
    assert {labels[node]: role for node, role in joined.nodes(data="role")} == dict(
        zip([*names, "Newcomer 2"], [*roles, "newcomer"], strict=True)
    )
    new = pairs((labels[a], labels[b]) for a, b, is_new in joined.edges(data="new") if is_new)
    assert new == pairs([("Newcomer 2", names[0]), ("Newcomer 2", names[1])])
    assert joined.number_of_edges() == network.edge_count + 2
    assert edges_of(read(data).draft) == pairs((labels[a], labels[b]) for a, b in joined.edges)


def test_formulas_stay_text():
    formulas = ["=1+1", "+1", "-1+1", "@SUM(A1)", "\tx", " =1", "＝1"]
    assert [spreadsheet_text(text) for text in formulas] == [f"'{text}" for text in formulas]
    assert [spreadsheet_text(value) for value in (-3, "-3", -0.5, "a=b", None)] == [
        "-3",
        "-3",
        "-0.5",
        "a=b",
        "",
    ]


def test_csv():
    data = csv_bytes(["Tie", "=Name"], [(1, "Zoë, J."), (-2, "a;=1+1")])
    assert data.startswith(b"\xef\xbb\xbf")
    assert b'"a;=1+1"' in data
    rows = list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))
    assert rows == [["Tie", "'=Name"], ["1", "Zoë, J."], ["-2", "a;=1+1"]]
