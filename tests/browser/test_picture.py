"""The picture itself. Most of it needs no app, and is tested on saved pages."""

import csv
import io
import itertools
import re
import sys
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from playwright.sync_api import expect

import netbuild
from netbuild.algorithms.steps import Step
from netbuild.search.situation import Situation
from netbuild.views import exports
from netbuild.views.advice import parts
from netbuild.views.picture import pages, picture, stills
from netbuild.views.picture.merging import merger_packet
from tests.browser.harness import Visitor, serve

SVG = "{http://www.w3.org/2000/svg}"
# What really reaches the canvas: each text with its own measured extent.
RECORD_TEXTS = """(root) => {
  const pane = root.player.panes[0], context = pane.surface.querySelector("canvas").getContext("2d"), texts = [];
  context.fillText = (text, x, y) => {
    const size = context.measureText(text);
    texts.push([text, x - size.actualBoundingBoxLeft, y - size.actualBoundingBoxAscent,
                x + size.actualBoundingBoxRight, y + size.actualBoundingBoxDescent]);
  };
  pane.redraw();
  delete context.fillText;
  const { x, y, radius } = pane.layout;
  return [texts, [...pane.scene.tied].map((node) => [pane.scene.names[node], x[node], y[node], radius(node)])];
}"""


@pytest.fixture
def saved(browser, tmp_path):
    """Opens HTML from a file, with no server."""
    visitors = []

    def show(html, **options):
        visitors.append(visitor := Visitor(browser, "file:", **options))
        (path := tmp_path / f"{len(visitors)}.html").write_bytes(html)
        visitor.page.goto(path.as_uri())
        return visitor

    yield show
    for visitor in visitors:
        visitor.context.close()
        assert visitor.problems == []


def named(graph):
    names = (f"{first} {last}" for last in ("Müller", "Núñez", "Okafor", "Li") for first in range(100, 400))
    return nx.relabel_nodes(graph, dict(zip(graph, names, strict=False)))


def at_the_end(saved, graph, key, **options):
    result = netbuild.solve(graph, key)
    visitor = saved(exports.offline_page(result, result.algorithm.goal, "a test"), **options)
    visitor.page.get_by_label("Last step").click()
    return visitor, result


def choose(visitor, field, option):
    if not visitor.page.get_by_label(field, exact=True).is_visible():
        visitor.page.get_by_label("Colour, size and save").click()
    visitor.page.get_by_label(field, exact=True).select_option(label=option)


def find(visitor, text):
    visitor.page.get_by_label("Find someone").click()
    visitor.page.keyboard.type(f"{text}\n")
    visitor.page.wait_for_function("root => !root.player.stage.flight", arg=visitor.player.element_handle())


def by_node(visitor, expression):
    script = f"""(root) => {{
      const {{ scene, layout }} = root.player.panes[0];
      return Object.fromEntries(scene.names.map((name, node) => [name, {expression}]));
    }}"""
    return visitor.player.evaluate(script)


def groups(values):
    return {frozenset(name for name in values if values[name] == value) for value in set(values.values())}


@pytest.mark.parametrize(
    ("graph", "key", "width"),
    [
        (named(nx.barabasi_albert_graph(100, 2, seed=1)), "max", 1366),
        (named(nx.barabasi_albert_graph(100, 5, seed=2)), "center", 1000),
        (named(nx.powerlaw_cluster_graph(100, 8, 0.5, seed=3)), "s-max", 1366),
        (nx.powerlaw_cluster_graph(100, 3, 0.5, seed=4), "max", 1366),
    ],
    ids=["sparse", "narrow", "many brokers", "numbers"],
)
def test_labels_keep_apart_and_every_broker_has_one(saved, graph, key, width):
    visitor, result = at_the_end(saved, graph, key, width=width)
    texts, brokers = visitor.player.evaluate(RECORD_TEXTS)
    assert set(map(str, result.ties)) < {text for text, *_ in texts}
    for zoom in range(3):
        for a, b in itertools.combinations(texts, 2):
            assert a[3] <= b[1] or b[3] <= a[1] or a[4] <= b[2] or b[4] <= a[2], (a, b)
        for (text, left, top, right, bottom), (_, x, y, radius) in itertools.product(texts, brokers):
            assert max(left - x, x - right, 0) ** 2 + max(top - y, y - bottom, 0) ** 2 >= radius**2, (text, zoom)
        visitor.page.get_by_label("Zoom in").click()
        earlier, (texts, brokers) = texts, visitor.player.evaluate(RECORD_TEXTS)
        assert zoom or {text for text, *_ in texts} - {text for text, *_ in earlier}


def test_colours_and_sizes_say_what_networkx_says(saved):
    graph = named(nx.connected_caveman_graph(6, 10))
    nx.set_node_attributes(graph, {name: {"age": at, "team": "abc"[at % 3]} for at, name in enumerate(graph)})
    visitor, result = at_the_end(saved, graph, "s-max")
    hops = {tie: nx.shortest_path_length(graph, tie) for tie in result.ties}
    nearest = {name: min(result.ties, key=lambda tie: hops[tie][name]) for name in graph}
    fills = "scene.colouring.colours[scene.colouring.groups[node] - 2]"
    assert groups(by_node(visitor, fills)) == groups(nearest)
    assert visitor.colour_of(result.ties[0]) == by_node(visitor, fills)[result.ties[0]]
    for tie in result.ties:
        expect(visitor.page.locator(".legend")).to_contain_text(f"{tie}({list(nearest.values()).count(tie)})")
    for option, values in {
        "Hops from the newcomer": {name: hops[nearest[name]][name] for name in graph},
        "Community": {name: at // 10 for at, name in enumerate(graph)},
        "team": dict(graph.nodes(data="team")),
    }.items():
        choose(visitor, "Colour by", option)
        assert groups(by_node(visitor, fills)) == groups(values), option
    for option, values in {
        "Ties": dict(graph.degree),
        "Closeness": nx.closeness_centrality(graph),
        "Betweenness": nx.betweenness_centrality(graph),
        "age": dict(graph.nodes(data="age")),
    }.items():
        choose(visitor, "Size by", option)
        radii = by_node(visitor, "layout.radius(node)")
        plain = sorted(visitor.states()["covered"] - set(result.ties), key=values.get)
        assert all(radii[a] <= radii[b] + 1e-3 for a, b in itertools.pairwise(plain)), option
        assert radii[plain[0]] < radii[plain[-1]]


def test_search_goes_to_the_node_and_opens_its_card(saved):
    graph = named(nx.barabasi_albert_graph(400, 2, seed=1))
    sought = "177 Núñez"
    graph.nodes[sought]["<b>role</b>"] = "<i>cook</i>"
    visitor, result = at_the_end(saved, graph, "s-max", theme="dark")
    find(visitor, "77 NUN")
    joined = nx.Graph([*graph.edges, *(("newcomer", tie) for tie in result.ties)])
    card = visitor.page.locator(".card")
    for text in (
        f"{sought}Covered by",
        "<b>role</b><i>cook</i>",
        f"Ties{graph.degree[sought]}Eccentricity{nx.eccentricity(graph, sought)}",
        f"Closeness{nx.closeness_centrality(graph, sought):.3f}",
        f"Betweenness{nx.betweenness_centrality(graph)[sought]:.3f}",
    ):
        expect(card).to_contain_text(text)
    path = card.locator(".route button").all_text_contents()
    assert path in list(nx.all_shortest_paths(joined, "newcomer", sought))
    bright = {name for name, alpha in by_node(visitor, "layout.style(node).alpha ?? 1").items() if alpha == 1}
    assert bright == {*graph[sought], *path[1:]}
    box = visitor.page.locator(".picture").bounding_box()
    middle = [box["x"] + (card.bounding_box()["width"] + box["width"]) / 2, box["y"] + box["height"] / 2]
    assert visitor.place_of(sought) == pytest.approx(middle, abs=2)
    visitor.page.keyboard.press("Escape")
    expect(card).to_be_hidden()
    find(visitor, "nobody")
    visitor.sees("Nobody by that name.")


@pytest.mark.parametrize("direction", ["both", "along", "against"])
def test_lengths_and_direction_are_drawn_and_followed(saved, direction):
    graph = nx.gnm_random_graph(24, 44, seed=3, directed=True)
    nx.set_edge_attributes(graph, {(a, b): (1, 3, 9)[(a + b) % 3] for a, b in graph.edges}, "weight")
    graph.add_edge(24, 25, weight=1)
    network = netbuild.as_network(graph, component="all")
    advice = netbuild.advise(network, "closeness", budget=1, member=0, lengths="weight", direction=direction)
    ways = {"both": graph.to_undirected(), "along": graph.copy(), "against": graph.reverse()}[direction]
    ways.add_edge(0, advice.ties[0], weight=1)
    far = nx.single_source_dijkstra_path_length(ways, 0)
    visitor = saved(pages.page(picture(network), [parts.still(advice)], ""))
    visitor.sees(f"out of reach({len(graph) - len(far)})")
    assert by_node(visitor, "scene.reach().distance[node]") == {str(node): far.get(node, -1) for node in graph}

    # In a saved picture, a tie is a line between two people, and an arrowhead two lines that meet past its middle.
    places = {int(name): xy for name, xy in by_node(visitor, "[layout.x[node], layout.y[node]]").items()}
    lines = [
        (float(group.get("stroke-width")), np.array(re.findall(r"[-\d.]+", path.get("d")), float).reshape(2, 2))
        for group in ElementTree.fromstring(visitor.save_picture("SVG")).iter(f"{SVG}g")
        for path in group
    ]
    widths = {}
    for a, b, length in graph.edges(data="weight"):
        ends = np.array([places[a], places[b]])
        (width,) = (width for width, line in lines if min(abs(line - way).max() for way in (ends, ends[::-1])) < 0.2)
        widths.setdefault(length, set()).add(width)
        forward = (ends[1] - ends[0]) / np.linalg.norm(ends[1] - ends[0])
        tips = [line for _, line in lines if np.linalg.norm(line[1] - (0.42, 0.58) @ ends - 5 * forward) < 2.5]
        barbs = [line for line in tips if 0 < (line[1] - line[0]) @ forward < 15]
        assert (len(barbs) == 2) == (direction != "both" and not graph.has_edge(b, a)), (a, b)
    assert min(widths[1]) > max(widths[3]) and min(widths[3]) > max(widths[9])

    farthest = max((node for node in far if far[node] < 7), key=far.get)  # a longer route may be cut short
    find(visitor, str(farthest))
    route = list(map(int, visitor.page.locator(".card .route button").all_text_contents()))
    assert (route[0], route[-1], nx.path_weight(ways, route, "weight")) == (0, farthest, far[farthest])
    find(visitor, "25")
    expect(visitor.page.locator(".card")).to_contain_text(re.compile("Out of reach.*In a piece of2"))


def test_the_files_positions_are_used_and_can_be_switched_off(saved):
    graph = nx.cycle_graph(["Oslo", "Lisbon", "Athens", "Dublin"])
    for name, place in {"Oslo": (60, 11), "Lisbon": (39, -9), "Athens": (38, 24), "Dublin": (53, -6)}.items():
        graph.nodes[name].update(lat=place[0], lon=place[1])
    visitor, _ = at_the_end(saved, graph, "max")

    def orders():
        return [sorted(graph, key=by_node(visitor, f"layout.{axis}[node]").get) for axis in "xy"]

    on_the_map = [["Lisbon", "Dublin", "Oslo", "Athens"], ["Oslo", "Dublin", "Lisbon", "Athens"]]
    assert orders() == on_the_map
    choose(visitor, "Layout", "By community")
    assert orders() != on_the_map


def test_exports_match_the_screen(visitor, saved):
    visitor.open("?network=les-miserables&algorithm=s-max&step=99")
    choose(visitor, "Colour by", "Community")
    choose(visitor, "Size by", "Betweenness")
    visitor.page.wait_for_function("root => root.player.graph.betweenness", arg=visitor.player.element_handle())
    look = "[layout.style(node).fill, scene.weights[node]]"
    on_screen, (texts, _) = by_node(visitor, look), visitor.player.evaluate(RECORD_TEXTS)
    drawing = ElementTree.fromstring(visitor.save_picture("SVG"))
    written = [(text.text, float(text.get("x"))) for text in drawing.iter(f"{SVG}text")][: len(texts)]
    assert written == [(text, pytest.approx((left + right) / 2, abs=2)) for text, left, _, right, _ in texts]
    assert {fill for fill, _ in on_screen.values()} <= {path.get("fill") for path in drawing.iter(f"{SVG}path")}
    offline = saved(visitor.click("Export").download("play offline"))
    offline.page.get_by_label("Last step").click()
    assert by_node(offline, look) == on_screen
    visitor.page.keyboard.press("Escape")
    choose(visitor, "Size by", "Ties")
    visitor.visit("Network").settle().sees("Bring your own network")


def test_the_network_pages_table_is_linked_to_its_picture(visitor):
    graph = nx.les_miserables_graph()
    page, between = visitor.open("network?network=les-miserables").page, nx.betweenness_centrality(graph)
    expect(visitor.player).to_be_in_viewport(ratio=1)
    names = page.locator(".people td:first-child")
    page.get_by_role("button", name="Betweenness").click()
    expect(names.nth(1)).to_have_text(sorted(graph, key=between.get)[-2])
    names.nth(1).click()
    expect(page.locator(".card")).to_contain_text(f"Betweenness{sorted(between.values())[-2]:.3f}")
    page.keyboard.press("Escape")
    visitor.settle().click_node("Napoleon")
    expect(page.locator(".people [aria-selected=true]")).to_contain_text("Napoleon")
    expect(page.locator(".people [aria-selected=true]")).to_be_in_viewport()
    rows = list(csv.DictReader(io.StringIO(visitor.download(re.compile("Table")).decode("utf-8-sig"))))
    for column, values in {
        "ties": dict(graph.degree),
        "eccentricity": nx.eccentricity(graph),
        "closeness": nx.closeness_centrality(graph),
        "betweenness": between,
    }.items():
        assert {row["name"]: float(row[column]) for row in rows} == pytest.approx(values, abs=1e-8)


def test_a_changed_answer_keeps_the_view_and_the_selection_goes_both_ways(new_visitor, tmp_path):
    with serve(tmp_path / "log", (sys.executable, "-m", "streamlit", "run", "tests/browser/answer_app.py")) as (url, _):
        visitor = new_visitor(url).open().click("Zoom in")
        place = visitor.place_of("Valjean")
        visitor.page.get_by_text("Another answer").click()
        expect(visitor.page.locator(".legend")).to_contain_text("Marius")
        assert (visitor.place_of("Valjean"), visitor.states()["newcomer"]) == (place, {"Fantine"})
        visitor.click_node("Valjean").sees("The page has Valjean.")
        expect(visitor.page.locator(".card")).to_contain_text("Known already")
        visitor.click("Select Cosette")
        expect(visitor.page.locator(".card h3")).to_have_text("Cosette")
        visitor.click("Close").sees("The page has nobody.")
        visitor.click_node("Valjean").click("Forget them").sees("Forgotten: Valjean.")
        expect(visitor.page.locator(".card")).to_be_hidden()
        visitor.context.close()


def test_a_merger_is_drawn_side_by_side(saved):
    union = netbuild.as_network(nx.path_graph(8))
    sides = [0] * 4 + [1] * 4
    steps = [Step(0, "Far.", path=tuple(range(8)), diameter=7), Step(0, "Tie.", bridges=((1, 6),), diameter=4)]
    run = merger_packet(union, sides, steps, side_titles=("Sales", "Lab"), delta=4, title="Greedy", pseudocode=["tie"])
    visitor = saved(pages.page(picture(union, sides=sides), [run], "A merger"))
    visitor.page.get_by_label("Next", exact=True).click()
    expect(visitor.page.locator(".panel")).to_contain_text("Diameter (target 4)7 → 4New ties11 – 6")
    across, fills = by_node(visitor, "layout.x[node]"), by_node(visitor, "layout.style(node).fill")
    assert max(across[name] for name in "0123") < min(across[name] for name in "4567")
    assert groups(fills) == {frozenset("0123"), frozenset("4567")}


def test_a_reports_figure_and_a_notebooks_outputs_stand_alone(saved):
    network = netbuild.as_network(nx.path_graph(["</script>", "it's", 'a "b"', "<!--", "&amp;"]))
    figure = pages.figure(picture(network), stills.answer(Situation(network, avoid=[1]), [0]))
    advice = netbuild.advise(network, "farthest", budget=1)
    outputs = [value._repr_html_() for value in (network, netbuild.solve(network, "max"), advice)]
    page = saved(f"<!doctype html><meta charset=utf-8>{figure}{''.join(outputs)}".encode()).page
    expect(page.locator(".netbuild-figure svg")).to_contain_text("cannot be approached")
    assert set(network.labels) <= set(page.locator(".netbuild-figure text").all_text_contents())
    table, player, answer = (page.frame_locator("iframe").nth(place) for place in range(3))
    expect(answer.locator(".legend")).to_contain_text('a "b"(5)')
    expect(table.locator(".people td:first-child")).to_have_count(5)
    assert set(table.locator(".people td:first-child").all_text_contents()) == set(network.labels)
    expect(player.locator(".verdict")).to_be_visible()
    player.get_by_label("First step").click()
    expect(player.locator(".counter")).to_contain_text("Step 0 of")
