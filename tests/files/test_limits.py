"""Input past the limits is refused before it is built, and long reads can be cancelled."""

import gzip
import os
import sys
import tracemalloc

import pytest

from netbuild import limits
from netbuild.errors import InputError
from netbuild.progress import Cancelled, watching
from netbuild.sources.files import read_path
from netbuild.sources.files.unpacking import archives
from tests.files.helpers import ALL_WRITERS, random_graph, read, unzipped, workbook, xls, zipped

HUGE = 10**12
ENTITIES = '<?xml version="1.0"?><!DOCTYPE graphml [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>'


def altered_workbook(old, new):
    parts = unzipped(workbook(Sheet=[(1, 2), (2, 3)]))
    sheet = "xl/worksheets/sheet1.xml"
    assert old in parts[sheet]
    return zipped(parts | {sheet: parts[sheet].replace(old, new)})


@pytest.mark.parametrize(
    "text",
    [
        f"*Vertices {HUGE}\n*Edges\n",
        f"dl n={HUGE}\ndata:\n",
        f"%%MatrixMarket matrix coordinate pattern general\n{HUGE} {HUGE} 1\n",
        f"%%MatrixMarket matrix coordinate pattern general\n5 5 {HUGE}\n",
        f"# Nodes: 5 Edges: {HUGE}\n1 2\n",
        "[" * 100_000,
        "graph [ " + "a [ " * 1000,
        "<graphml>" + "<a>" * 1000,
        "1," * 100_000,
        altered_workbook(b"<sheetData>", b"<a>" * 1000),
        gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"1 2\n")))),
    ],
    ids=lambda text: ascii(text[:12]) if isinstance(text, str) else "packed",
)
def test_declared_sizes_and_nesting(text):
    with pytest.raises(InputError, match="limit"):
        read(text)


def test_xml_entities():
    in_sheet = altered_workbook(b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "aa">]><worksheet')
    for data in (ENTITIES, in_sheet):
        with pytest.raises(InputError, match="entities"):
            read(data)


@pytest.mark.slow
def test_a_sheet_is_read_by_its_cells_not_its_declared_size():
    for size in (b"A1:XFD1048576", b"A1:A1"):
        assert read(altered_workbook(b"A1:B2", size)).draft.labels == (1, 2, 3)
    with pytest.raises(InputError, match="rows"):
        read(altered_workbook(b'<row r="2"', b'<row r="2000000000"'))


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped({"a": data})], ids=["gzip", "zip"])
def test_bombs_are_refused_in_bounded_memory(pack, monkeypatch):
    bomb = pack(bytes(40 * 2**20))
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 32 * 2**20)
    monkeypatch.setattr(archives, "_KEPT_UNMEASURED_BYTES", 2**20)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="unpacks to more"):
            read(bomb)
        assert tracemalloc.get_traced_memory()[1] < 10 * 2**20
    finally:
        tracemalloc.stop()


def test_the_archives_in_an_archive_share_one_allowance(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    data = zipped({name: gzip.compress(b"1 2\n" * 200) for name in "abcde"})
    with pytest.raises(InputError, match="unpacks to more"):
        read(data, member="a")


def test_a_stream_too_long_to_keep_unmeasured_is_still_read(monkeypatch):
    monkeypatch.setattr(archives, "_KEPT_UNMEASURED_BYTES", 2)
    assert read(gzip.compress(b"1 2\n")).draft.labels == (1, 2)


@pytest.mark.parametrize("limit", ["MAX_NODES", "MAX_EDGES"])
@pytest.mark.parametrize("form", ALL_WRITERS)
def test_every_format_keeps_to_the_limits(form, limit, monkeypatch):
    data = ALL_WRITERS[form](random_graph(0))
    monkeypatch.setattr(limits, limit, 5)
    with pytest.raises(InputError, match="limit"):
        read(data)


def test_large_files(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 3)
    (tmp_path / "a.txt").write_text("1 2\n")
    with pytest.raises(InputError, match="larger than the limit"):
        read_path(tmp_path / "a.txt")
    with pytest.raises(InputError, match="larger than the limit"):
        read("1 2\n")


@pytest.mark.parametrize("form", ["csv", "xlsx", "gzip", "zip", "json", "graphml"])
def test_cancelling_passes_through_at_every_checkpoint(form):
    data = ALL_WRITERS[form](random_graph(0))
    heard = []
    with watching(heard.append):
        read(data)
    assert len(heard) > 1
    for last in range(len(heard)):
        calls = iter(range(last))

        def cancel(_, calls=calls):
            if next(calls, None) is None:
                raise Cancelled

        with watching(cancel), pytest.raises(Cancelled):
            read(data)


@pytest.mark.skipif(os.name != "posix", reason="stands a shell script in for Python")
@pytest.mark.parametrize(
    ("script", "cause"), [(None, "could not start Python"), ("exit 1", "does not run Python"), ("kill -9 $$", "killed")]
)
def test_a_reader_that_cannot_run_does_not_blame_the_workbook(script, cause, tmp_path, monkeypatch):
    data, python = xls(Ties=[("Ila", "Oren")]), tmp_path / "python"
    if script:
        python.write_text(f"#!/bin/sh\n{script}\n")
        python.chmod(0o700)
    monkeypatch.setattr(sys, "executable", str(python))
    with pytest.raises(InputError, match=cause) as error:
        read(data)
    assert "damaged" not in str(error.value)
