import json

import pytest

from netbuild.cli import main
from tests.shared_data import DATA, needs_data


def test_info_tells_what_was_dropped(tmp_path, capsys):
    (path := tmp_path / "edges.txt").write_text("1 2\n2 1\n2 3\n3 3\n8 9\n")
    assert main(["info", str(path), "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)
    notes = " ".join(facts.pop("notes"))
    assert facts == {"nodes": 3, "edges": 2, "radius": 1, "diameter": 2}
    assert all(loss in notes for loss in ("1 loop", "1 repeated edge", "1 smaller component"))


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
        ("info karate --component 2", "Component 2"),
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
    assert "--columns" in capsys.readouterr().err
    assert main(["info", routes, "--columns", "3", "5"]) == 0
    assert "nodes: 3397" in capsys.readouterr().out


@needs_data
def test_imp_center_on_enron(capsys):
    main(["solve", str(DATA / "snap" / "email-Enron.txt.gz"), "--algorithm", "imp-center"])
    assert capsys.readouterr().out.startswith("Imp-Center: 2 ties\n  851\n  8553\n")
