"""What `netbuild.advise` and `netbuild advise` accept, and how they refuse the rest."""

import json
import pickle

import networkx as nx
import pandas as pd
import pytest

import netbuild
from netbuild import InputError
from netbuild.cli import main

FLORENCE = netbuild.read("florentine")


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"member": "Medicci"}, "nobody called “Medicci”. Did you mean “Medici”"),
        ({"known": ["pazzi"]}, "Did you mean “Pazzi”"),
        ({"avoid": "Stroz"}, "Did you mean “Strozzi”"),
        ({"keep": [["Pazzi"]]}, "nobody called"),
        ({"costs": {"Albizi": 2}}, "Did you mean “Albizzi”"),
        *(({"costs": {"Pazzi": cost}}, "cost of “Pazzi” must be") for cost in (-1, 0, "high", True, float("inf"), [])),
        *(({"costs": {"Pazzi": cost}}, "cost of “Pazzi” is missing") for cost in (None, float("nan"))),
        ({"costs": "wealth"}, "no attribute “wealth”"),
        ({"costs": [1, 2]}, "costs must be"),
        ({"keep": "Pazzi", "avoid": "Pazzi"}, "“Pazzi” cannot be both"),
        ({"goal": "centre"}, "Did you mean “center”"),
        ({"goal": "reach"}, "needs hops"),
        ({"goal": "reach", "hops": 0}, "hops must be a whole number, 1 or more"),
        ({"goal": "reach", "hops": 2, "targets": []}, "targets names nobody"),
        ({"goal": "average"}, "needs budget"),
        ({"goal": "farthest", "budget": 1.5}, "budget must be a whole number"),
        ({"goal": "average", "budget": 1, "keep": ["Pazzi", "Medici"]}, "too small to keep 2 ties"),
        ({"goal": "diameter", "delta": "3"}, "delta must be a whole number"),
        ({"time_limit": -1}, "time limit"),
        ({"seed": "x"}, "seed"),
    ],
)
def test_bad_input_names_its_cause(keywords, message):
    with pytest.raises(InputError, match=message):
        netbuild.advise(FLORENCE, **{"goal": "center"} | keywords)


@pytest.mark.parametrize(("goal", "name"), [("reach", "hops"), ("diameter", "delta"), ("average", "budget")])
def test_a_limit_may_be_huge(goal, name):
    advice = netbuild.advise(FLORENCE, goal, **{name: 10**30})
    assert advice.optimal and len(advice.ties) == (15 if name == "budget" else 1)
    assert len(advice.stand_ins) == len(advice.reasons)


def test_costs_from_an_attribute():
    graph = nx.path_graph("abc")
    nx.set_node_attributes(graph, {"a": 1, "b": 5}, "fee")
    with pytest.raises(InputError, match="“c” is missing from “fee”"):
        netbuild.advise(graph, "reach", hops=2, costs="fee")
    assert netbuild.advise(graph, "reach", hops=2, costs="fee", avoid="c").cost == 5
    nx.set_node_attributes(graph, {"a": "1", "b": "5", "c": "n/a"}, "fee")
    with pytest.raises(InputError, match="“c” must be a number above 0, not “n/a”"):
        netbuild.advise(graph, "reach", hops=2, costs="fee")
    assert netbuild.advise(graph, "reach", hops=2, costs=pd.Series({"b": 2.5})).ties == ["a", "c"]


def test_a_graphs_own_nodes_go_in_and_come_out():
    advice = netbuild.advise(nx.grid_2d_graph(1, 5), "reach", hops=2, known=(0, 0), avoid=[(0, 4)])
    assert advice.ties == [(0, 3)] == pickle.loads(pickle.dumps(advice)).ties


def test_a_name_in_a_dropped_piece():
    with pytest.raises(InputError, match=r'in another piece.*component="all"'):
        netbuild.advise(nx.Graph(["ab", "bc", "xy"]), "center", member="x")


@pytest.mark.parametrize("goal", ["center", "cover", "diameter"])
def test_the_papers_goals_need_one_piece_and_hops(goal):
    with pytest.raises(InputError, match="one piece"):
        netbuild.advise(netbuild.as_network(nx.Graph(["ab", "bc", "xy"]), component="all"), goal)
    for keyword in ({"lengths": "strength"}, {"direction": "along"}):
        with pytest.raises(InputError, match=f"counts hops, both ways, so it cannot take {next(iter(keyword))}"):
            netbuild.advise(FLORENCE, goal, **keyword)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"lengths": "weight"}, "from “a” to “b” has 2.5. If more means closer, use “strength”"),
        ({"lengths": {"Report to": 2}}, "no tie of the type “Report to”. Did you mean “reports to”"),
        ({"lengths": {"xyz": 2}}, "Choose “informal” or “reports to”"),
        *(({"lengths": {"informal": bad}}, "from 1 to 100") for bad in (0, 101, 1.5, "2", True, (1, 2, 3), None)),
        *(({"lengths": bad}, "lengths must be") for bad in ("minutes", 3, ["weight"])),
        *(({"direction": bad}, "direction must be") for bad in ("up", True, ["along"])),
    ],
)
def test_a_measure_that_cannot_be_used_names_its_cause(keywords, message):
    graph = nx.DiGraph([("a", "b", {"weight": 2.5, "type": "reports to"}), ("b", "c", {"type": "informal"})])
    with pytest.raises(InputError, match=message):
        netbuild.advise(graph, "closeness", budget=1, **keywords)


def test_a_direction_on_an_undirected_network_gets_a_note():
    plain, along = (netbuild.advise(FLORENCE, "closeness", budget=2, direction=way) for way in ("both", "along"))
    assert along.ties == plain.ties and not plain.notes and "changes nothing" in along.notes[0]


def test_the_command(capsys, tmp_path):
    situation = ["--member", "16", "--avoid", "33", "--avoid", "0", "--costs", "2=4", "31=0.5"]
    files = ["--report", str(tmp_path / "report.html"), "--csv", str(tmp_path / "list.csv")]
    assert main(["advise", "karate", "--goal", "reach", "--hops", "2", *situation, *files, "--json"]) == 0
    shown = json.loads(capsys.readouterr().out)
    keywords = {"hops": 2, "member": 16, "avoid": [33, 0], "costs": {2: 4, 31: 0.5}}
    advice = netbuild.advise(nx.karate_club_graph(), "reach", **keywords)
    assert shown == json.loads(json.dumps(advice.as_dict())) | {"notes": []} and len(shown["ties"]) > 3
    assert "Whom should 16 get to know?" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert (tmp_path / "list.csv").read_text(encoding="utf-8-sig").count("\n") == len(advice.ties) + 1


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--member", "Pazi"], "Did you mean “Pazzi”"),
        (["--costs", "Pazzi=dear"], "“Pazzi” must be a number"),
        (["--costs", "Pazzi=1", "Medici"], "pairs such as"),
        (["--report", "."], "Cannot write"),
    ],
)
def test_the_command_refuses_with_a_message(capsys, flags, message):
    assert main(["advise", "florentine", "--goal", "center", *flags]) == 2
    assert message in capsys.readouterr().err
