"""Real files give the counts that were computed without netbuild."""

import pytest

import netbuild
from netbuild.sources import snap
from netbuild.sources.files import ReadOptions, UnclearColumns, read_path
from tests.files.helpers import outline
from tests.shared_data import DATA, EXPECTED, needs_data

pytestmark = needs_data
FILES = DATA / "files"


def measures(network):
    return {
        "nodes": network.node_count,
        "edges": network.edge_count,
        "radius": network.radius,
        "diameter": network.diameter,
    }


@pytest.mark.parametrize("name", EXPECTED.get("files", ()))
def test_counts(name):
    options = ReadOptions(columns=("3", "5") if name == "routes.dat.gz" else None)
    draft = read_path(FILES / name, options).draft
    assert measures(draft.network()) == EXPECTED["files"][name]
    assert not draft.network("all").warnings


def test_routes_ask_for_columns_and_suggest_the_airports():
    with pytest.raises(UnclearColumns) as unclear:
        read_path(FILES / "routes.dat.gz")
    assert (unclear.value.preview.columns, unclear.value.preview.header) == ((3, 5), False)


def test_tables_and_graphml_agree():
    table = read_path(FILES / "got-edges.csv", node_table=FILES / "got-nodes.csv")
    assert outline(table.draft) == outline(graphml := read_path(FILES / "got-network.graphml").draft)
    assert table.draft.network().edges.equals(graphml.network().edges)


def test_the_airlines_have_their_airports_and_places():
    network = netbuild.read(FILES / "airlines.graphml", label="tooltip")
    (west, north), (east, south) = (network.positions[network.number_of(name)] for name in ("SEA", "MIA"))
    assert "ATL" in network.center and west < east and south < north


@pytest.mark.parametrize("network", snap.SNAP_NETWORKS.values(), ids=snap.SNAP_NETWORKS)
def test_snap_networks(network, monkeypatch):
    monkeypatch.setenv("NETBUILD_DATA", str(DATA / "snap"))
    found = measures(snap.load(network.key, download=False).network())
    assert found == {name: EXPECTED["snap"][network.file_name][name] for name in found}
    assert found == {name: getattr(network, name) for name in found}
