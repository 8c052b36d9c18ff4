import pytest

from netbuild.sources import snap
from tests.shared_data import DATA


@pytest.fixture
def snap_network(monkeypatch):
    """Opens one of the paper's networks by file name, never from the internet."""
    monkeypatch.setenv("NETBUILD_DATA", str(DATA / "snap"))
    keys = {entry.file_name: key for key, entry in snap.SNAP_NETWORKS.items()}
    return lambda file_name: snap.load(keys[file_name], download=False).network()


@pytest.fixture
def every_measure_is_slow(monkeypatch):
    from netbuild.graph.eccentricity import questions

    monkeypatch.setattr(questions, "ALWAYS_QUICK", 0)
    monkeypatch.setattr(questions, "MOMENT", -1)


def pytest_collection_modifyitems(items):
    for item in items:
        if {"browser", "snap_network"} & set(getattr(item, "fixturenames", ())):
            item.add_marker(pytest.mark.slow)
