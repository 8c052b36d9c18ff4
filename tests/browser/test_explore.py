import csv
import io
import re
from xml.etree import ElementTree

import networkx as nx
import pytest
from playwright.sync_api import expect

from tests import reference
from tests.shared_data import DATA, needs_data

RED, GREEN = "#d6403a", "#148a4c"


def test_the_first_screen_needs_no_click_and_no_scrolling(visitor):
    visitor.open()
    expect(visitor.page.get_by_role("heading", name="Whom should a newcomer")).to_be_in_viewport(ratio=1)
    expect(visitor.player).to_be_in_viewport(ratio=1)
    assert visitor.page.locator(".picture").bounding_box()["height"] > 420
    assert len(visitor.states()["uncovered"]) == 30


def test_an_uploaded_csv_is_stepped_to_the_end_and_back(visitor):
    graph = nx.florentine_families_graph()
    rows = "Source,Target,Weight\n" + "".join(f"{a},{b},1\n" for a, b in [*graph.edges, ("x", "y")])
    visitor.open("?algorithm=s-max").click("Upload").upload("families.csv", rows.encode())
    visitor.sees("Using the largest: 15 of 17 nodes")
    visitor.page.keyboard.press("Escape")
    ties, uncovered, seen = reference.heuristic(graph, "s-max"), set(graph), [visitor.settle().states()]
    for tie in ties:
        seen.append(visitor.click("Next").states())
        assert (seen[-1]["pick"], visitor.colour_of(tie)) == ({tie}, GREEN)
        uncovered -= reference.within(graph, tie, nx.radius(graph) - 1)
        seen.append(visitor.click("Next").states())
        assert seen[-1].get("uncovered", set()) == uncovered
        assert all(visitor.colour_of(name) == RED for name in uncovered)
    assert visitor.click("Next").states()["tied"] == set(ties)
    expect(visitor.page.locator(".verdict")).to_contain_text("With 2 ties, the newcomer is in the center.")
    assert [visitor.click("Back").states() for _ in seen] == seen[::-1]


def test_stepping_stays_in_the_browser_and_keeps_the_view(visitor):
    sent = []
    visitor.page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    page = visitor.open().page
    x, y = visitor.place_of("3")
    page.mouse.move(x, y)
    expect(page.locator(".tooltip")).to_contain_text("Degree 6 · eccentricity 5")
    page.mouse.down()
    page.mouse.move(x + 40, y + 30, steps=5)
    page.mouse.up()
    assert visitor.settle().place_of("3") == pytest.approx([x + 40, y + 30], abs=10)
    place, before = visitor.click("Zoom in").place_of("3"), len(sent)
    for key in ("ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"):
        page.keyboard.press(key)
    expect(page.locator(".spoken")).to_have_text("Step 2 of 11. 3 covers 24 nodes, which leave F. 6 still uncovered.")
    expect(page.locator(".code [aria-current]")).to_contain_text("delete from F")
    assert len(visitor.states()["deleted"]) == 23
    page.get_by_label("Speed").select_option("4")
    page.locator(".counter").click()
    page.keyboard.press("Space")
    expect(page.locator(".counter")).to_have_text("Step 11 of 11")
    assert (visitor.place_of("3"), len(sent)) == (place, before)
    page.mouse.move(*visitor.place_of("21"))
    expect(page.locator(".tooltip")).to_contain_text("Covered by 3")


def test_a_miss_points_at_a_rival_and_one_click_reaches_the_center(visitor):
    visitor.open("?network=path&algorithm=btw").click("Last step").sees("2 reaches everyone in 2 hops")
    assert visitor.states()["center"] == {"2"}
    visitor.click("Show a set that reaches the center").sees("2 ties, proven fewest.")
    assert reference.verdict(nx.path_graph(6), map(int, visitor.states()["tied"]))["in_center"]


def test_a_link_holds_exactly_the_view(visitor, new_visitor):
    visitor.open().choose("Network", "Barab").choose("Goal", "Shrink").choose("Algorithm", "CP")
    visitor.click("Size").page.get_by_label("Seed", exact=True).fill("5")
    visitor.click("Generate").sees("60 nodes")
    visitor.page.keyboard.press("Escape")
    visitor.click("Next").click("Next")
    expect(visitor.page).to_have_url(re.compile("graph_seed=5.*step=2"))
    other = new_visitor().open(visitor.page.url.partition(visitor.address + "/")[2])
    assert other.states() == visitor.states()
    expect(other.page.locator(".spoken")).to_have_text(visitor.page.locator(".spoken").text_content())


def test_the_browsers_back_button_undoes_a_choice(visitor):
    visitor.open().choose("Algorithm", "S-ML").choose("Network", "Karate").page.go_back()
    visitor.sees("30 nodes, 44 ties")
    visitor.settle().page.go_back()
    expect(visitor.page.locator(".panel h2")).to_have_text("Max")


def test_settings_and_step_survive_a_change_of_page(visitor):
    visitor.open().choose("Network", "Karate").choose("Algorithm", "S-ML").click("Next").click("Next")
    before = visitor.states()
    visitor.visit("Network").sees("Bring your own network")
    visitor.visit("Explore").sees("Step 2 of 10")
    assert visitor.states() == before


def test_a_bad_link_gets_a_message_and_a_default(visitor):
    visitor.open("?network=ba&n=1999999&algorithm=<b>x</b>&step=-4&goal=diameter&delta=99")
    for message in ("may generate up to", "no algorithm “<b>x</b>”", "step must be", "delta must be from 2 to 8"):
        visitor.sees(message)
    visitor.sees("30 nodes, 44 ties")


def test_a_prediction_accepts_any_node_as_good_by_the_rule(visitor):
    visitor.open("?network=path&algorithm=max").page.get_by_label("Predict the next pick").check()
    visitor.click_node("0").sees("Not 0.")
    visitor.click_node("4").sees("4 is as good by the rule. This run takes 1.")
    assert visitor.states()["pick"] == {"1"}


def test_trying_it_yourself(visitor):
    visitor.open("?network=path").page.get_by_text("Try it yourself").click()
    visitor.sees("no ties yet")
    visitor.click_node("2").sees("5 of 6")
    visitor.click_node("5").sees("With 2 ties, the newcomer is not in the center.")
    visitor.click("Hint").sees("it belongs to a smallest set")
    visitor.click_node("5").click_node("4").sees("With 2 ties, the newcomer is in the center.")
    visitor.click("How did I do?").sees("2 ties, proven fewest.")
    visitor.page.get_by_test_id("stDataFrame").scroll_into_view_if_needed()
    expect(visitor.page.locator("table[role=grid] tbody tr").first).to_contain_text("You2none: proven fewest")
    assert "ties=2%2C4" in visitor.page.url


def test_pictures_and_the_offline_page(visitor, tmp_path):
    visitor.open("?algorithm=s-max&step=3")
    assert visitor.save_picture("PNG").startswith(b"\x89PNG")
    words = set(ElementTree.fromstring(visitor.save_picture("SVG")).itertext())
    assert {"current pick", "uncovered", "13", "newcomer"} <= words
    expected = visitor.states()
    (tmp_path / "run.html").write_bytes(visitor.click("Export").download("play offline"))
    visitor.page.goto((tmp_path / "run.html").as_uri())
    for _ in range(3):
        visitor.page.get_by_label("Next", exact=True).click()
    assert visitor.states() == expected


@needs_data
def test_enron_is_drawn_and_has_a_summary(visitor):
    visitor.open("network").upload("enron.txt.gz", (DATA / "snap" / "email-Enron.txt.gz").read_bytes())
    visitor.visit("Explore").sees("33,696 nodes, 180,811 ties")
    visitor.choose("Algorithm", "Imp-Center").sees("Step 0 of 8")
    assert visitor.click("Last step").states()["tied"] == {"851", "8553"}
    visitor.page.keyboard.press("/")
    visitor.page.keyboard.type("3369\n")
    expect(visitor.page.locator(".card h3")).to_have_text("3369")
    visitor.page.get_by_text("Summary", exact=True).click()
    visitor.sees("A summary of 33,696 nodes")
    assert (visitor.states()["tied"], visitor.player.evaluate("root => root.player.step")) == ({"851", "8553"}, 8)
    rows = csv.DictReader(io.StringIO(visitor.click("Export").download("Ties (CSV)").decode("utf-8-sig")))
    assert [row["name"] for row in rows] == ["851", "8553"]


def test_a_long_job_asks_first_shows_progress_and_holds_up_nobody(visitor, new_visitor):
    """All 19,600 nodes need a tie. That takes minutes, so the job is still running at the click on Cancel."""
    visitor.open("?network=grid&rows=140&columns=140&algorithm=cp&delta=2", ready=".nb-notice").sees("may take about")
    visitor.click("Start").sees("Running CP")
    new_visitor().open("?network=karate&algorithm=exact-broker&step=99").sees("2 ties, proven fewest")
    visitor.click("Cancel").sees("Cancelled: running CP.")
