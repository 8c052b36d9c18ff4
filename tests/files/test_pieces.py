"""Networks in pieces, against NetworkX."""

import pickle

import networkx as nx
import pytest

import netbuild
from netbuild import InputError


def scattered(seed):
    graph = nx.gnm_random_graph(30, 18, seed=seed)
    nx.set_node_attributes(graph, {node: node % 3 for node in graph}, "team")
    nx.set_edge_attributes(graph, {(a, b): a + b + 2 for a, b in graph.edges}, "weight")
    return graph


@pytest.mark.parametrize("seed", range(10))
def test_each_piece_is_a_component_with_its_details(seed):
    graph = scattered(seed)
    network = netbuild.as_network(graph, component="all")
    components = sorted(nx.connected_components(graph), key=lambda nodes: (-len(nodes), min(nodes)))
    assert nx.utils.graphs_equal(network.to_networkx(), graph)
    assert network.piece_sizes == list(map(len, components))
    assert not (network.is_connected or network.warnings or network.left_out)
    for rank, nodes in enumerate(components):
        piece = network.piece(rank)
        assert piece is network.piece(rank) and piece.piece(0) is piece
        assert set(network.pieces[list(nodes)]) == {rank}
        assert nx.utils.graphs_equal(piece.to_networkx(), graph.subgraph(nodes).copy())
        assert set(piece.left_out) == set(graph) - nodes
        if len(nodes) > 1:
            assert piece.diameter == nx.diameter(graph.subgraph(nodes))
            assert piece.fingerprint == netbuild.as_network(graph, component=rank + 1).fingerprint


@pytest.mark.parametrize("measure", ["radius", "diameter", "center", "periphery", "eccentricities"])
def test_what_needs_one_piece_says_so(measure):
    network = netbuild.as_network(nx.Graph(["ab", "xy", "yz"]), component="all")
    with pytest.raises(InputError, match=r"one piece, and this one has 2 pieces.*component=1.*3 of 5 people"):
        getattr(network, measure)


def test_naming_someone_left_out_says_how_to_include_them(tmp_path):
    (path := tmp_path / "ties.csv").write_text("source,target\nAnn,Bo\nBo,Cy\nDi,7\n")
    network = pickle.loads(pickle.dumps(netbuild.read(path)))
    for name in ("Di", 7, "7"):
        with pytest.raises(InputError, match=r'another piece.*component="all"'):
            network.number_of(name)
    with pytest.raises(InputError, match="has no node 'Ed'"):
        network.number_of("Ed")
    assert netbuild.read(path, component="all").labels == (7, "Ann", "Bo", "Cy", "Di")
    with pytest.raises(InputError, match="or \"all\", not 'every'"):
        netbuild.read(path, component="every")


def test_a_network_stays_as_it_is_unless_a_piece_is_asked_for():
    network = netbuild.as_network(scattered(0), component="all")
    assert netbuild.as_network(network) is network
    assert netbuild.as_network(network, component=2).labels == network.piece(1).labels


def test_nodes_without_any_edge_are_kept_with_a_warning():
    network = netbuild.as_network(nx.empty_graph(3), component="all")
    assert network.piece_sizes == [1, 1, 1]
    assert "no ties" in network.warnings[0]
