"""Choosing among the files of an archive and the sheets of a workbook."""

import bz2
import sys

import pytest

from netbuild.errors import InputError
from netbuild.sources.files import UnclearMember, read_path
from tests.files.helpers import ods, read, strict, tarred, unzipped, workbook, xls, zipped

EDGES = [("Source", "Target"), (1, 2)]
NODES = [("Id", "Label"), (1, "Ann"), (2, "Bo")]


@pytest.mark.parametrize(
    "data",
    [
        zipped({"n.csv": "Id,Label\n1,Ann\n2,Bo\n", "e.csv": "1,2\n", "__MACOSX/._e.csv": "\0", "README": "a b"}),
        workbook(About=[("Our club",)], People=NODES, Ties=EDGES, Empty=[]),
        strict(workbook(People=NODES, Ties=EDGES)),
        xls(People=NODES, Ties=EDGES, Empty=[]),
        ods(People=NODES, Ties=EDGES),
        zipped(
            {
                "edges.csv": "# source, target\n0,1\n",
                "nodes.csv": "# index, label\n0,Ann\n1,Bo\n",
                "gprops.csv": "a,b\n",
            }
        ),
        workbook(
            Elements=[("Label", "Type"), ("Ann", "Person")], Connections=[("From", "To"), ("Ann", "Bo")], Loops=[(1, 2)]
        ),
    ],
    ids=["zip", "xlsx", "strict xlsx", "xls", "ods", "Netzschleuder", "Kumu"],
)
def test_a_node_table_beside_the_edges_is_used(data):
    assert read(data).draft.labels == ("Ann", "Bo")


def test_a_workbook_serves_as_the_node_table():
    assert read("1,2\n", node_table=workbook(Ties=EDGES, People=NODES)).draft.labels == ("Ann", "Bo")


def test_konect_archive():
    files = {"x/README.x": b"About it", "x/meta.x": b"name: x\n", "x/out.x": b"% sym unweighted\n1 2\n"}
    reading = read(bz2.compress(tarred(files)))
    assert (reading.draft.labels, reading.members) == ((1, 2), ())


@pytest.mark.parametrize(
    "data",
    [
        zipped({"old": "1,2\n", "new": "3,4\n"}),
        workbook(old=[(1, 2)], new=[(3, 4)]),
        zipped({"book.xlsx": workbook(old=[(1, 2)], new=[(3, 4)])}),
    ],
    ids=["zip", "xlsx", "xlsx in zip"],
)
def test_several_networks_need_a_choice(data):
    for member in (None, "other"):
        with pytest.raises(UnclearMember) as unclear:
            read(data, member=member)
        assert unclear.value.members == ("old", "new")
    reading = read(data, member="new")
    assert (reading.draft.labels, reading.members) == ((3, 4), ("old", "new"))


def test_formulas_without_a_stored_value_are_counted():
    parts = unzipped(workbook(Sheet=[("From", "To"), (1, 2), (2, 3), (3, 99), (1, 99)]))
    name = "xl/worksheets/sheet1.xml"
    parts[name] = parts[name].replace(b"<v>99</v>", b"<f>A1</f><v/>").replace(b"<v>3</v>", b"<f>1+2</f><v>3</v>")
    network = read(zipped(parts)).draft.network()
    assert network.labels == (1, 2, 3) and "no stored value in 2 formulas" in network.warnings[0]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (xls(Ties=EDGES)[:-700] + "Workbook\0".encode("utf-16-le"), "damaged|limits"),
        (ods(Ties=[(1, 2)], repeat=8000), "limits|damaged"),
        (
            zipped(unzipped(ods(Ties=EDGES)) | {"mimetype": "application/vnd.oasis.opendocument.text"}),
            "office document",
        ),
    ],
    ids=["cut xls", "huge ods", "odt"],
)
def test_bad_workbooks_name_their_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        read(data)


def test_an_empty_archive():
    with pytest.raises(InputError, match="empty"):
        read(zipped({}))


def test_paths_that_are_no_files(tmp_path):
    with pytest.raises(InputError, match="no file"):
        read_path(tmp_path / "missing.csv")
    with pytest.raises(InputError, match="folder"):
        read_path(tmp_path)
    with pytest.raises(InputError, match="cannot be read"):
        read_path(tmp_path / ("x" * 5000))


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-ins for Python are shell scripts")
@pytest.mark.parametrize(
    ("script", "cause"),
    [
        (None, "could not start Python"),
        ("exit 0", "does not run Python"),
        ("echo usage >&2; exit 2", "does not run Python"),
        ("kill -KILL $$", r"was killed \(SIGKILL\)"),
    ],
)
def test_a_good_workbook_is_not_called_damaged_when_its_reader_fails(script, cause, tmp_path, monkeypatch):
    program = tmp_path / "program"
    if script:
        program.write_text(f"#!/bin/sh\n{script}\n")
        program.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(program))
    with pytest.raises(InputError, match=f"{cause}.*xlsx or CSV"):
        read(xls(Ties=EDGES))


def test_a_missing_library_is_not_called_damage(tmp_path, monkeypatch):
    (tmp_path / "python_calamine.py").write_text("raise ImportError('no wheel for this machine')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with pytest.raises(InputError, match=r"could not load a library.*no wheel"):
        read(xls(Ties=EDGES))
