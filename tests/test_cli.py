import ast
import inspect
import json
import os
import pydoc
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import netbuild
from netbuild.cli import main
from tests.shared_data import DATA, needs_data

PACKAGE = Path(netbuild.__file__).parent


def in_a_process(*words, folder=None, **environment):
    settings = {name: str(value) for name, value in (os.environ | environment).items()}
    return subprocess.run([sys.executable, *words], cwd=folder, env=settings, capture_output=True, check=True)


def help_of(capsys, *words):
    with pytest.raises(SystemExit):
        main([*words, "--help"])
    return capsys.readouterr().out


def test_help_and_version_import_no_library(capsys):
    commands = re.findall(r"^    (\w+)", help_of(capsys), re.MULTILINE)
    assert "solve" in commands
    for words in [["--version"], ["--help"], *([command, "--help"] for command in commands if command != "app")]:
        log = in_a_process("-X", "importtime", "-m", "netbuild", *words).stderr.decode()
        imported = set(re.findall(r"\| +([a-zA-Z_]\w*)", log.split("| site\n")[1]))
        assert imported - sys.stdlib_module_names - {"org"} == {"netbuild"}, words


def test_the_help_lists_every_algorithm(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "500")
    assert ", ".join(netbuild.ALGORITHMS) + "; or your" in help_of(capsys, "solve")


def test_help_and_type_checkers_see_every_public_name():
    tree = ast.parse((PACKAGE / "__init__.py").read_text(encoding="utf-8"))
    assert {node.asname for node in ast.walk(tree) if isinstance(node, ast.alias)} - {None} == set(netbuild.__all__)
    assert netbuild.judge.__doc__.splitlines()[0] in pydoc.render_doc(netbuild)
    assert not hasattr(netbuild, "nothing")


@pytest.mark.parametrize("name", netbuild.__all__)
def test_help_on_a_public_name_has_its_parameters_and_an_example(name):
    public = getattr(netbuild, name)
    words, _, example = inspect.getdoc(public).partition(">>>")
    assert example and example.splitlines()[0] in pydoc.render_doc(public)
    if callable(public) and public is not netbuild.InputError:
        assert set(inspect.signature(public).parameters) - set(re.findall(r"\w+", words)) == set()


@pytest.mark.slow
def test_a_narrow_console_gets_plain_symbols(tmp_path):
    (path := tmp_path / "g.csv").write_text("Source,Target\nZoë,Δη\nΔη,b\n", encoding="utf-8")
    shown = in_a_process("-m", "netbuild", "solve", path, "--algorithm", "max", PYTHONIOENCODING="cp1252").stdout
    assert {"Radius 1 -> 1; diameter 2 -> 2.", "  Zoë", "  \\u0394\\u03b7"} <= set(shown.decode("cp1252").splitlines())


@pytest.fixture
def read_only_install(tmp_path):
    """Runs Python on a copy of the package. Files stand where folders are needed, which stops even root."""
    shutil.copytree(PACKAGE, tmp_path / "netbuild", ignore=shutil.ignore_patterns("__pycache__"))
    for source in list(tmp_path.rglob("__init__.py")):
        source.with_name("__pycache__").touch()
    (home := tmp_path / "home").touch()
    (tmp_path / "tmp").mkdir()
    # Enough lines for compiling to pay.
    (tmp_path / "ring.txt").write_text("".join(f"{node % 40} {(node + 1) % 40}\n" for node in range(40_000)))
    places = {"HOME": home, "XDG_CACHE_HOME": home, "NUMBA_CACHE_DIR": "", "TMPDIR": tmp_path / "tmp"}
    return lambda *words: in_a_process(*words, folder=tmp_path, **places)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="the folders are POSIX ones")
def test_a_read_only_install_compiles_once_and_says_so(read_only_install):
    first, second = (read_only_install("-m", "netbuild", "info", "ring.txt") for _ in range(2))
    assert first.stdout == second.stdout and b"diameter: 20" in first.stdout
    assert (first.stderr.count(b"compiling"), second.stderr) == (1, b"")


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="the folders are POSIX ones")
def test_no_kernel_is_cached_where_others_can_write(read_only_install, tmp_path):
    (shared := tmp_path / "tmp" / f"netbuild-kernels-{os.getuid()}").mkdir()
    shared.chmod(0o777)
    code = "from netbuild.graph.csr import Csr; print(Csr.from_edges(3, [0] * 50_000, [1] * 50_000).degrees())"
    assert read_only_install("-c", code).stdout == b"[1 1 0]\n"
    assert not list(shared.iterdir())


def test_info_tells_what_was_dropped(tmp_path, capsys):
    (path := tmp_path / "edges.txt").write_text("1 2\n2 1\n2 3\n3 3\n8 9\n")
    assert main(["info", str(path), "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)
    notes = " ".join(facts.pop("notes"))
    assert facts == {"nodes": 3, "edges": 2, "radius": 1, "diameter": 2}
    assert all(loss in notes for loss in ("1 loop", "1 repeated tie", "1 smaller piece"))


def test_info_counts_everyone_on_request_and_solve_then_asks_for_one_piece(tmp_path, capsys):
    (path := tmp_path / "edges.txt").write_text("1 2\n2 3\n8 9\n")
    assert main(["info", str(path), "--component", "all", "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)
    assert [facts[name] for name in ("nodes", "edges", "pieces", "radius", "diameter")] == [5, 3, 2, None, None]
    assert main(["info", str(path), "--component", "all"]) == 0
    assert "pieces: 2\nlargest piece: 3 nodes, radius 1, diameter 2\n" in capsys.readouterr().out
    everyone = netbuild.read(path, component="all")
    for key in netbuild.ALGORITHMS:
        with pytest.raises(netbuild.InputError, match=f"“{key}” needs a network in one piece"):
            netbuild.solve(everyone, key)
    with pytest.raises(netbuild.InputError, match="A verdict needs a network in one piece"):
        netbuild.judge(everyone, [1, 8])


def test_solve_takes_the_largest_piece_and_says_so_and_that_it_counts_hops(tmp_path, capsys):
    (path := tmp_path / "edges.csv").write_text('from,to,weight\n1,2,5\n2,3,1\n"UETZ, P","ITO, T",2\n')
    assert main(["solve", str(path), "--algorithm", "s-max"]) == 0
    said = capsys.readouterr().out
    assert "  2\n" in said and "largest piece. --component N takes another" in said and "weight" in said
    assert re.search("note: .*the paper's algorithms count", said, re.IGNORECASE)
    assert main(["solve", str(path), "--algorithm", "s-max", "--component", "2"]) == 0
    said = capsys.readouterr().out
    assert "  ITO, T\n  UETZ, P\n" in said and "--component" not in said


def test_solve_prints_one_flat_object(capsys):
    assert main(["solve", "figure-1", "--algorithm", "exact-cover", "--time-limit", "60", "--json"]) == 0
    fields = json.loads(capsys.readouterr().out)
    assert (len(fields["ties"]), fields["optimal"], fields["lower_bound"], fields["covers"]) == (2, True, 2, True)
    assert {"in_center", "newcomer_eccentricity", "radius_after", "diameter_after"} <= set(fields)


def test_names_cannot_steer_the_terminal(tmp_path, capsys):
    (path := tmp_path / "g.json").write_text(
        '{"nodes": [{"id": "a\\u001b[2J"}, {"id": "b"}], "links": [{"source": "a\\u001b[2J", "target": "b"}]}'
    )
    main(["solve", str(path), "--algorithm", "max"])
    assert "a\\x1b[2J" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("info missing.csv", "missing.csv"),
        ("info karate --component 2", "Piece 2"),
        ("solve karate --algorithm best", "no algorithm 'best'"),
        ("solve karate --algorithm cp --delta 9", "from 2 to 5"),
        ("solve karate --algorithm exact-cover --time-limit nan", "time limit"),
        ("experiment 1 --algorithms cp", "at least one algorithm"),
        ("experiment 1 --sizes 50 10", "above the largest"),
        ("experiment 1 --parameter ba.m=200", "less than the number of nodes"),
        ("experiment 1 --parameter m=2", "MODEL.NAME=VALUE"),
        ("experiment 1 --count 1 --out no/such/folder.csv", "Cannot write"),
    ],
)
def test_bad_input_exits_with_2_and_the_cause(command, cause, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(command.split()) == 2
    assert cause in capsys.readouterr().err


@needs_data
def test_unclear_columns_are_asked_for(capsys):
    routes = str(DATA / "files" / "routes.dat.gz")
    assert main(["info", routes]) == 2
    assert "--person 3 --names 5" in capsys.readouterr().err
    assert main(["info", routes, "--columns", "3", "5"]) == 0
    assert "nodes: 3397" in capsys.readouterr().out


@needs_data
def test_imp_center_on_enron(capsys):
    main(["solve", str(DATA / "snap" / "email-Enron.txt.gz"), "--algorithm", "imp-center"])
    assert capsys.readouterr().out.startswith("Imp-Center: 2 ties\n  851\n  8553\n")
