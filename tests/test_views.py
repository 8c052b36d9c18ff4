import csv
import io
import json
import random
import re

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import cdist, pdist

import netbuild
from netbuild.algorithms.steps import Goal
from netbuild.graph.closeness import closeness
from netbuild.graph.csr import Csr
from netbuild.search.situation import Situation
from netbuild.sources.recipes import Recipe
from netbuild.ui.state import links
from netbuild.ui.state.workspace import Workspace
from netbuild.views import exports, people
from netbuild.views.picture import Mode, bundle, extras, picture, stills
from netbuild.views.picture.frames import run_packet
from netbuild.views.picture.layout import given_layout, layout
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


@pytest.mark.parametrize("size", [20, 300])
def test_communities_lie_apart_and_fill_the_frame(size):
    graph = nx.planted_partition_graph(5, size, 8 / size, 0.15 / size, seed=2)
    network = netbuild.as_network(nx.Graph(graph.edges))
    points, planted = layout(network).points[:-1], np.array(network.labels) // size
    middles = np.array([points[planted == group].mean(axis=0) for group in range(5)])
    assert (cdist(points, middles).argmin(axis=1) == planted).mean() > 0.95
    assert 1.5 < np.ptp(points[:, 0]) / np.ptp(points[:, 1]) < 2.3


def test_nodes_without_a_position_or_on_one_spot_get_a_place_of_their_own():
    graph = nx.path_graph(6)
    nx.set_node_attributes(graph, {0: (0, 0), 1: (0, 0), 2: (5, 1), 3: (10, 4)}, "pos")
    points = given_layout(netbuild.as_network(graph)).points
    assert pdist(points).min() > 100
    assert cdist(points[:6], points[[0, 2, 3]]).argmin(axis=1).tolist() == [0, 0, 1, 2, 2, 2]


@pytest.mark.parametrize("scatter", [False, True])
def test_positions_that_say_nothing_of_the_ties_give_way(scatter):
    graph = nx.random_geometric_graph(200, 0.2, seed=1)
    if scatter:
        nx.set_node_attributes(graph, nx.random_layout(graph, seed=2), "pos")
    content = json.loads(picture(netbuild.as_network(graph)).packet.json)
    assert (content["given"]["scatter"], "arranged" in content) == (scatter, scatter)


def in_pieces(*graphs):
    graph = nx.disjoint_union_all(graphs)
    return graph, netbuild.as_network(graph, component="all")


def test_pieces_lie_apart_around_the_largest_with_the_lone_in_a_row_below():
    small = [nx.path_graph(size) for size in (2, 3, 5, 9)] * 12 + [nx.complete_graph(6), nx.star_graph(20)] * 3
    graph, network = in_pieces(*small, nx.empty_graph(9), nx.barabasi_albert_graph(150, 2, seed=1))
    points = layout(network).points[:-1]
    pieces = sorted((sorted(piece) for piece in nx.connected_components(graph)), key=len, reverse=True)
    low, high = (np.array([pick(points[piece], axis=0) for piece in pieces]) for pick in (np.min, np.max))
    overlaps = ((low[:, None] <= high) & (high[:, None] >= low)).all(axis=2)
    assert overlaps.sum() == len(pieces)
    assert (low[0] > points.min(axis=0)).all() and (high[0] < points.max(axis=0)).all()
    lone = points[list(nx.isolates(graph))]
    assert set(lone[:, 1]) == {points[:, 1].max()} and np.ptp(np.diff(lone[:, 0])) < 1e-6
    assert 1.4 < np.ptp(points[:, 0]) / np.ptp(points[:, 1]) < 2.4


def test_a_piece_that_the_file_does_not_place_goes_below_the_rest():
    graph = nx.disjoint_union(nx.cycle_graph(8), nx.path_graph(3))
    nx.set_node_attributes(graph, nx.circular_layout(range(8)), "pos")
    points = given_layout(netbuild.as_network(graph, component="all")).points[:-1]
    assert pdist(points).min() > 100 and points[8:, 1].min() > points[:8, 1].max()


def test_the_measures_of_a_network_in_pieces_are_networkxs():
    graph, network = in_pieces(nx.gnm_random_graph(200, 130, seed=1), nx.path_graph(60), nx.cycle_graph(45))
    farthest = {node: max(hops.values()) for node, hops in nx.shortest_path_length(graph)}
    expected = {"closeness": nx.closeness_centrality(graph), "betweenness": nx.betweenness_centrality(graph)}
    for name, values in (expected | {"eccentricity": farthest}).items():
        assert dict(enumerate(extras.MEASURES[name](network))) == pytest.approx(values), name


def test_closeness_is_networkxs_also_in_pieces():
    for seed in range(6):
        graph = nx.gnm_random_graph(150, 100 + 40 * seed, seed=seed)
        expected = nx.closeness_centrality(graph, wf_improved=False)
        found = closeness(Csr.from_edges(150, *zip(*graph.edges, strict=True)))
        assert found.tolist() == pytest.approx([expected[node] for node in range(150)])


def test_a_summarised_answer_counts_whom_each_tie_is_nearest_to():
    situation = Situation(netbuild.generate("path", n=60_000), known=[0])
    rows = json.loads(stills.answer(situation, [30_000, 50_000]).json)["rows"]
    assert rows == [{"nodes": [30_000], "gain": 25_000}, {"nodes": [50_000], "gain": 19_999}]


def test_the_table_keeps_attributes_as_text_beside_the_measures():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: "=1+1", 1: "many"}, "ties")
    rows = list(csv.reader(io.StringIO(people.table_csv(netbuild.as_network(graph)).decode("utf-8-sig"))))
    assert rows[0] == ["name", "ties", "eccentricity", "closeness", "betweenness", "ties 2"]
    assert [row[-1] for row in rows[1:]] == ["many", "'=1+1", ""]


# Machado, Oliveira and Fernandes (2009), at full severity, for linear RGB.
EYES = {
    "normal": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritan": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}


@pytest.mark.parametrize("eye", EYES)
def test_the_palettes_colours_stay_apart_for_the_colour_blind(eye):
    """By at least 10 in CIELAB, several times the least difference that one can see."""
    to_xyz = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]])  # white at 1, 1, 1
    light, dark = re.findall(r"groups: .*", bundle.asset("theme.js"))
    for row in (light, dark):
        colours = np.array([list(bytes.fromhex(colour)) for colour in re.findall(r"#(\w+)", row)]) / 255
        x, y, z = np.cbrt(to_xyz @ np.clip(EYES[eye] @ colours.T**2.2, 0, 1))
        gaps = pdist(np.column_stack([116 * y, 500 * (x - y), 200 * (y - z)]))
        assert gaps.min() > 10, (row, np.transpose(np.triu_indices(len(colours), 1))[gaps <= 10], gaps.min())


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
