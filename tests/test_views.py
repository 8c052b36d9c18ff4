import csv
import io
import json
import random

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist

import netbuild
from netbuild.algorithms.steps import Goal
from netbuild.sources.recipes import Recipe
from netbuild.ui import links
from netbuild.ui.workspace import Workspace
from netbuild.views import exports
from netbuild.views.picture import Mode
from netbuild.views.picture.frames import run_packet
from netbuild.views.picture.layout import layout
from tests import reference


@pytest.mark.parametrize("key", netbuild.ALGORITHMS)
def test_replaying_the_frames_gives_the_true_state(key):
    for graph in reference.random_graphs(8, 10, 30):
        result = netbuild.solve(graph, key)
        packet = json.loads(run_packet(result, result.algorithm.goal, Mode.DRAWN).json)
        red, ties = set(graph), []
        for frame in packet["frames"]:
            ties += frame.get("picked", [])
            red = (red - set(frame.get("covered", []))) | set(frame.get("uncovered", []))
            assert frame.get("left", len(red)) == len(red)
            if result.delta:
                far = nx.eccentricity(reference.joined(graph, ties))
                assert red == {node for node in graph if far[node] > result.delta}
        reached = set().union(*(reference.within(graph, tie, nx.radius(graph) - 1) for tie in ties))
        assert red == (set() if result.delta else set(graph) - reached)


def test_a_summary_is_small_and_names_what_it_shows():
    result = netbuild.solve(netbuild.generate("nws", n=20_000), "s-max")
    text = run_packet(result, Goal.CENTER, Mode.SUMMARY).json
    packet = json.loads(text)
    assert len(text) < 20_000
    assert sum(frame.get("gain", 0) for frame in packet["frames"]) == 20_000
    assert {str(tie) for tie in result.ties} <= set(packet["names"])


@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(2),
        nx.path_graph(40),
        nx.cycle_graph(3),
        nx.complete_graph(25),
        nx.star_graph(60),
        nx.star_graph(1500),
        nx.karate_club_graph(),
    ],
    ids=str,
)
def test_a_layout_is_seeded_and_keeps_nodes_apart(graph):
    points = layout(netbuild.as_network(graph)).points
    assert np.array_equal(points, layout(netbuild.as_network(graph)).points)
    assert pdist(points).min() > (200 if len(graph) < 100 else 0)


def test_exports_tell_the_same_story():
    result = netbuild.solve(nx.path_graph(["a", "=b", "c", "d", "@e", "f"]), "btw")
    steps = list(csv.DictReader(io.StringIO(exports.steps_csv(result).decode("utf-8-sig"))))
    assert not any(cell.startswith(("=", "@")) for step in steps for cell in step.values())
    assert [step["picked"].lstrip("'") for step in steps if step["picked"]] == result.ties
    assert [tie for step in json.loads(exports.steps_json(result))["steps"] for tie in step["picked"]] == result.ties
    for read, write in ((nx.read_graphml, exports.graphml), (nx.read_gexf, exports.gexf)):
        joined = read(io.BytesIO(write(result.verdict)))
        (newcomer,) = [node for node, role in joined.nodes(data="role") if role == "newcomer"]
        assert {joined.nodes[node]["label"] for node in joined[newcomer]} == set(result.ties)


@pytest.mark.parametrize("page", ["explore", "compare"])
def test_a_link_gives_back_the_view(page):
    sent = Workspace(goal=Goal.DIAMETER, algorithm="cp", compared=["cp", "preserve"], delta=3, seed=9, time_limit=2.5)
    sent.pending = None
    sent.open(Recipe.of("nws", {"n": 33, "p": 0.25}, 4))
    opened = Workspace()
    links.apply(opened, links.query_of(sent, page), page)
    assert (links.query_of(opened, page), opened.warnings) == (links.query_of(sent, page), [])


def test_no_link_breaks_the_workspace():
    names = [
        "network",
        "n",
        "m",
        "p",
        "goal",
        "algorithm",
        "algorithms",
        "delta",
        "seed",
        "graph_seed",
        "time_limit",
        "step",
        "ties",
        "lesson",
        "experiment",
    ]
    values = [
        "",
        "ba",
        "grid",
        "cp",
        "cp,max",
        "max,ml",
        "cover",
        "-1",
        "3",
        "1e999",
        "nan",
        "²",
        "9" * 5000,
        "1,x",
        "\x00",
    ]
    draw = random.Random(0)
    for _ in range(1500):
        space, page = Workspace(), draw.choice(["explore", "compare", "learn", "network"])
        links.apply(space, {name: draw.choice(values) for name in draw.sample(names, 5)}, page)
        assert all(space.goal in netbuild.ALGORITHMS[key].goals for key in (space.algorithm, *space.compared))
        assert (
            1 <= space.lesson <= 8 and 0 <= space.time_limit <= 600 and all(len(text) < 400 for text in space.warnings)
        )
