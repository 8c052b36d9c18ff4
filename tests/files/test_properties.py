"""Seeded properties: every format round-trips, and no damage gets past InputError."""

import random

import pytest

from netbuild.errors import InputError
from netbuild.graph.draft import Draft
from netbuild.sources.files.unpacking import bulk, delimited
from tests.files.helpers import ALL_WRITERS, HOSTILE, NAMES, WRITERS, edges_of, outline, pairs, random_graph, read

SELF_CHECKING = ["xlsx", "graphml", "gexf", "gml", "json", "gzip", "xz", "zip", "tar.bz2", "ucinet"]
SELF_CHECKING += ["dot", "keyed json", "matrix", "sparse mtx", "dense mtx"]


@pytest.mark.parametrize("form", ALL_WRITERS)
def test_numbered_graphs_round_trip(form):
    for seed in range(8):
        graph = random_graph(seed)
        assert outline(read(ALL_WRITERS[form](graph)).draft) == outline(Draft.from_networkx(graph))


@pytest.mark.parametrize("form", WRITERS)
def test_names_round_trip(form):
    for seed in range(12):
        graph = random_graph(seed, NAMES + HOSTILE)
        draft = read(WRITERS[form](graph)).draft
        assert draft.labels == Draft.from_networkx(graph).labels
        assert edges_of(draft) == pairs(graph.edges)


@pytest.mark.parametrize("form", SELF_CHECKING)
def test_a_cut_file_is_refused_or_whole(form):
    graph = random_graph(1)
    data = ALL_WRITERS[form](graph)
    for length in random.Random(0).sample(range(len(data) // 3, len(data)), 40):
        try:
            draft = read(data[:length]).draft
        except InputError:
            continue
        assert edges_of(draft) == pairs(graph.edges), length


def damaged(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(data) + 1)
        junk = chance.choice([b"", b"\n", b'"', b",", b" ", b"[", b"}", b"#", b"-1", b"9" * 12, chance.randbytes(1)])
        data[start : start + chance.choice([0, 1, 1, 5, 40, len(data)])] = junk
    return bytes(data)


@pytest.mark.parametrize("form", ALL_WRITERS)
def test_damage_gives_a_graph_or_a_cause(form):
    chance = random.Random(form)
    data = ALL_WRITERS[form](random_graph(2, NAMES if form in WRITERS else None))
    for _ in range(80):
        try:
            draft = read(damaged(data, chance)).draft
        except InputError as error:
            assert str(error).endswith((".", "?"))
        else:
            assert len(set(draft.labels)) == draft.graph.size


@pytest.mark.parametrize("form", ["csv", "csv with index", "tsv", "spaces", "edge list"])
def test_the_bulk_reader_agrees_with_the_row_reader(form, monkeypatch):
    def outcome(data, bulk_bytes):
        monkeypatch.setattr(delimited, "_BULK_BYTES", bulk_bytes)
        try:
            return read(data).draft.fingerprint
        except InputError as error:
            return str(error)

    monkeypatch.setattr(bulk, "_BLOCK_BYTES", 60)
    chance = random.Random(form)
    for seed in range(60):
        data = ALL_WRITERS[form](random_graph(seed, NAMES if form in WRITERS else None))
        data = damaged(data, chance) if seed % 3 else data
        assert outcome(data, 0) == outcome(data, 2**30), data
