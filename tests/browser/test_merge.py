import csv
import io

import networkx as nx
from playwright.sync_api import expect

from tests.shared_data import DATA, needs_data

LAB = b"source,target\nAnn,Bo\nBo,Cy\nCy,<i>Di</i>\nX,Y\n"
SALES = b"source,target\nCy,Ed\nEd,Flo\nFlo,Gus\n"


def test_the_story_a_limit_the_curve_and_the_link(new_visitor):
    visitor = new_visitor(latency=100).open("merge")
    visitor.sees("3 introductions put everybody within 3 hops of everybody. The two sides really had 11 ties")
    visitor.click("New ties a person", "combobox").click("at most 1", "option").sees("4 introductions put")
    ties = [(int(row["a"]), int(row["b"])) for row in read_ties(visitor)]
    club = nx.karate_club_graph()
    club.remove_edges_from([(a, b) for a, b in club.edges if club.nodes[a]["club"] != club.nodes[b]["club"]])
    club.add_edges_from(ties)
    assert nx.diameter(club) == 3 and len(set(sum(ties, ()))) == 8
    assert b"Merging Mr. Hi and Officer" in visitor.download("Report")

    visitor.page.keyboard.press("Escape")
    visitor.click("Δ = 2").sees("nothing puts everybody within 2 hops")
    visitor.click("Δ = 4").sees("2 introductions put")
    visitor.click("Back").click("Back").sees("Step 2 of 4")
    visitor.page.wait_for_url("**step=2*")
    friend = new_visitor().open(visitor.page.url.split("/")[-1])
    friend.sees("2 introductions put everybody within 4 hops")
    expect(friend.page.get_by_test_id("stDataFrame")).to_be_visible()
    friend.settle().sees("Step 2 of 4")
    friend.control_shows("New ties a person", "at most 1")


def read_ties(visitor):
    visitor.click("Export")
    return list(csv.DictReader(io.StringIO(visitor.download("Introductions").decode("utf-8-sig"))))


def test_two_uploads_with_a_name_on_both_sides(visitor):
    visitor.open("merge?network=karate&other_network=ba&other_n=12&delta=1").sees("delta must be")
    visitor.sees("n=12")
    for place, (name, data) in enumerate([("lab.csv", LAB), ("sales.csv", SALES)]):
        visitor.page.get_by_role("button", name="Upload").nth(place).click()
        visitor.upload(name, data, -1).page.keyboard.press("Escape")
        visitor.control_shows(f"Network {'AB'[place]}", f"Yours: {name}")
    visitor.sees("Both sides have “Cy”. Is such a name one person?")
    visitor.sees("lab.csv has 2. Using the largest: 4 of 6 people.")
    visitor.page.get_by_text("one person", exact=True).click()
    visitor.settle().sees("Took such a name for one person")
    whole = nx.Graph(line.split(",") for line in (*LAB.decode().split()[1:4], *SALES.decode().split()[1:]))
    assert nx.diameter(whole) == 5 and not visitor.page.locator(".sheet i").count()
    whole.add_edges_from((row["a"], row["b"]) for row in read_ties(visitor))
    assert nx.diameter(whole) == 3

    visitor.page.keyboard.press("Escape")
    visitor.click("Merge", "combobox").click("Two pieces of one", "option").sees("2: 2 people")
    visitor.click("Merge", "combobox").click("Two groups in one", "option").sees("has no attribute that groups")


@needs_data
def test_a_file_that_needs_a_word_comes_back_to_its_side(visitor):
    path = DATA / "files" / "routes.dat.gz"
    visitor.open("merge?network=florentine&other_network=figure-1&algorithm=centers")
    visitor.page.get_by_role("button", name="Upload").nth(1).click()
    visitor.upload(path.name, path.read_bytes(), -1).click("Read as pairs")
    visitor.control_shows("Network B", "Yours: routes.dat.gz")
    visitor.control_shows("Network A", "Florentine families")


TEAMS = b'{"directed": false, "nodes": [%s], "edges": [%s]}' % (
    b",".join(b'{"id": "p%d", "team": "%s"}' % (at, b"Lab" if at < 4 else b"Sales") for at in range(9)),
    b",".join(b'{"source": "p%d", "target": "p%d", "weight": 3}' % (at, at + 1) for at in range(8)),
)


def test_it_starts_from_the_current_network_or_offers_it(visitor):
    visitor.open("network").upload("teams.json", TEAMS).sees("9 people")
    visitor.visit("Merge").sees("Sales: 5 people, 4 ties, diameter 4. Lab: 4 people")
    visitor.sees("Merge counts hops: every tie is one, whatever its weight.")
    visitor.visit("Network").upload("sales.csv", SALES).sees("4 people")
    visitor.visit("Merge").sees("The karate club split in two")
    visitor.click("Merge yours").control_shows("Network A", "Yours: sales.csv")
    visitor.choose("Network B", "Yours: teams").sees("teams.json: 9 people")


def test_a_file_that_is_open_elsewhere_becomes_a_side_and_follows_its_edits(visitor):
    visitor.open("merge?network=florentine&other_network=figure-1&algorithm=centers")
    visitor.visit("Network").upload("sales.csv", SALES).sees("4 people")
    visitor.visit("Merge").page.get_by_role("button", name="Upload").nth(1).click()
    visitor.upload("sales.csv", SALES, -1).control_shows("Network B", "Yours: sales.csv")
    visitor.visit("Network").edit("Add tie", "Gus", "Hal").sees("sales.csv, edited")
    visitor.visit("Merge").sees("sales.csv, edited: 5 people")
    visitor.control_shows("Network A", "Florentine families")


def test_a_hard_merger_shows_its_best_answer_while_the_search_goes_on(visitor):
    visitor.open("merge?network=cycle&n=60&other_network=cycle&other_n=60&delta=8&time_limit=600")
    visitor.sees("Looking for a better answer, or a proof")
    visitor.sees("Not proven: at least")
    visitor.click("Stop and keep this").sees("Whom to introduce")
    rings = nx.disjoint_union(nx.cycle_graph(60), nx.cycle_graph(60))
    rings.add_edges_from((int(row["a"]), 60 + int(row["b"])) for row in read_ties(visitor))
    assert nx.diameter(rings) <= 8
    visitor.page.keyboard.press("Escape")
    visitor.click("Start it again").sees("Looking for a better answer, or a proof")
