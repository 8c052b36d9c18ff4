"""Parquet, as Arrow and pandas write it."""

import io

import networkx as nx
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from netbuild import limits
from netbuild.errors import InputError
from netbuild.sources.files.unpacking import parquet
from tests.files.helpers import edges_of, pairs, read


def written(columns, **options):
    data = io.BytesIO()
    pq.write_table(pa.table(columns), data, **options)
    return data.getvalue()


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"row_group_size": 7, "compression": "zstd"},
        {
            "use_dictionary": False,
            "column_encoding": {"Source": "DELTA_BYTE_ARRAY", "Target": "DELTA_LENGTH_BYTE_ARRAY"},
        },
    ],
)
def test_it_reads_as_the_same_table_in_csv(options):
    frame = nx.to_pandas_edgelist(nx.gnm_random_graph(30, 60, seed=1), "Source", "Target").map("Zoë {}".format)
    frame["Weight"] = [None if row % 7 == 0 else row / 4 + 1 for row in range(60)]
    frame["Relation"] = pd.Categorical(["kin", "work", None] * 20)
    frame["when"] = pd.date_range("2020-01-01", periods=60, freq="ns", tz="UTC")
    reading = read(written(frame, **options))
    assert "Parquet" in reading.format
    assert reading.draft.fingerprint == read(frame.to_csv(index=False)).draft.fingerprint
    assert edges_of(reading.draft) == pairs(zip(frame.Source, frame.Target, strict=True))


def test_cells_of_every_kind():
    columns = {
        "id": pa.array([1.5e12, float("nan"), None]),
        "friends": pa.array([["Bo", "Cy"], None, []]),
        "about": pa.array([{"age": 3}] * 3),
        "raw": pa.array([b"Zo\xc3\xab", b" x ", None]),
        "nothing": pa.nulls(3),
        "is": pa.array([True, False, None]),
    }
    assert [row.cells for row in parquet.ParquetTable(written(columns)).rows()] == [
        list(columns),
        ["1500000000000", "Bo; Cy", "", "Zoë", "", "true"],
        ["", "", "", "x", "", "false"],
    ]


def test_a_matrix_keeps_the_names_in_its_index():
    graph = nx.path_graph(["Ila", "Oren", "Pax", "Runa"])
    assert edges_of(read(nx.to_pandas_adjacency(graph).to_parquet()).draft) == pairs(graph.edges)


@pytest.mark.parametrize(
    ("limit", "value", "columns", "words"),
    [
        ("MAX_EDGES", 10, {"source": [1] * 21, "target": [2] * 21}, "21 rows is past the limit of 20"),
        ("MAX_NODES", 10, {"source": range(50), "target": range(1, 51)}, "limit of 10"),
        ("MAX_UNPACKED_BYTES", 10**4, {"source": ["a" * 10**5], "target": ["b"]}, "past the limits"),
        ("MAX_UNPACKED_BYTES", 10**4, {"name": ["a"], "friends": [["b" * 100] * 1000]}, "past the limits"),
        ("MAX_EDGES", 10, {"source": [], "target": []}, "no rows"),
    ],
)
def test_limits(limit, value, columns, words, monkeypatch):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match=words):
        read(written(columns))


def test_a_damaged_file_costs_only_its_reader():
    data = written({"source": list("abcd"), "target": list("bcda")})
    for damaged in (data[:-20], data[:10] + bytes(40) + data[50:]):
        with pytest.raises(InputError, match="damaged or cut short"):
            read(damaged)
