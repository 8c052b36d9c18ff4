import csv
import io
import json
import re

import networkx as nx
from playwright.sync_api import expect

from tests import reference

HOSTILE = ["<b>x</b>", "=1+1", "</script>", "[a](b)", "$x$", "<img src=x onerror=alert(1)>", ":smile: *y*", "NA"]


def test_a_messy_file_goes_from_upload_to_download(visitor, tmp_path):
    graph = nx.path_graph([*HOSTILE, "007", "Smith, J.", "Ωμέγα"])
    lines = ["sep=;", "Who knows whom", "", "Since;TARGET;source", *(f"2020; {a} ;{b}" for a, b in graph.edges), ""]
    visitor.open("network").upload("*my* <i>file</i>.csv", "\r\n".join(lines).encode("utf-16"))
    visitor.sees("*my* <i>file</i>.csv: 11 people, 10 ties")
    visitor.sees("<b>x</b> and Ωμέγα")
    ties = reference.heuristic(graph, "max")
    visitor.visit("Explore").click("Last step")
    expect(visitor.page.locator(".ties li")).to_have_text(ties)

    rows = csv.DictReader(io.StringIO(visitor.click("Export").download("Ties (CSV)").decode("utf-8-sig")))
    assert [row["name"] for row in rows] == [f"'{tie}" if tie.startswith("=") else tie for tie in ties]
    assert json.loads(visitor.download("Ties and verdict"))["ties"] == ties
    gephi = nx.read_graphml(io.BytesIO(visitor.download("GraphML")))
    assert {data["label"] for _, data in gephi.nodes(data=True) if data["role"] == "broker"} == set(ties)
    (tmp_path / "run.html").write_bytes(visitor.download("play offline"))

    visitor.page.keyboard.press("Escape")
    visitor.visit("Compare").sees("Where they agree")
    ticks = visitor.page.locator(".st-key-agreement .xtick")
    expect(ticks.filter(has_text="$x$")).to_have_count(1)
    assert set(ties) <= set(ticks.all_text_contents())
    visitor.page.goto((tmp_path / "run.html").as_uri())
    assert visitor.states()["uncovered"] == set(graph)


def test_a_bad_file_is_explained_and_the_network_stays(visitor):
    visitor.open("network").upload("good.csv", b"Source,Target\na,b\nb,c\n").sees("3 people, 2 ties")
    for data, cause in [(b"", "empty"), (bytes(range(256)), "binary"), (b"<graphml><graph>\n<node id=", "ine 2")]:
        visitor.upload("bad.dat", data)
        expect(visitor.page.locator(".nb-notice.error")).to_contain_text(cause)
        visitor.sees("You still have good.csv.")
    visitor.visit("Explore").sees("3 nodes, 2 ties")


def test_guesses_can_be_overruled(visitor):
    visitor.open("network").click("Paste").page.get_by_label("Ties, or any").fill("1,2\n2,3\n3,4\n8,9")
    visitor.click("Read the text").sees("6 people, 4 ties, in 2 pieces")
    visitor.click("Reading options").click("More options").choose("First row", "A header")
    visitor.sees("5 people, 3 ties")
    visitor.page.keyboard.press("Escape")
    visitor.click("Node table").upload("names.csv", b"Id,Label\n2,Ada\n3,Ben\n4,Cy\n", place=1).sees("Ada and Cy")


SURVEY = b"Name,Friend 1,Friend 2\nIla,Oren,Pax\nOren,Ila,\nPax,Runa,NA\nRuna,Sef,pax\nSef,,\n"
PEOPLE = b"Person,Team,Age\nIla,Choir,31\nOren,Choir,45\nPax,Choir,28\nRuna,<b>Chess</b>,52\nSef,<b>Chess</b>,39\n"


def test_a_survey_with_a_node_table_shows_the_right_people_with_their_attributes(new_visitor):
    visitor = new_visitor(latency=100).open("network").upload("survey.csv", SURVEY)
    visitor.sees("Line 2: Ila names Oren and Pax.")
    visitor.click("Reading options").click("Node table").upload("people.csv", PEOPLE)
    visitor.sees("“Team” and “Age” of 5 people")
    visitor.page.keyboard.press("Escape")
    visitor.click("Merge 1 similar name").sees("5 people, 4 ties")
    people = visitor.page.locator(".people tbody tr")
    expect(people.locator("td:first-child")).to_have_count(5)
    for name, team, age in (row.split(",") for row in PEOPLE.decode().split()[1:]):
        expect(people.filter(has_text=name)).to_contain_text(team + age)
    saved = nx.node_link_graph(json.loads(visitor.download(re.compile("Save$"))), edges="edges")
    assert dict(saved.nodes(data="Age")) == {"Ila": 31, "Oren": 45, "Pax": 28, "Runa": 52, "Sef": 39}

    visitor.click("Names and filters").choose("Keep people with", "Team: <b>Chess</b>")
    visitor.page.get_by_text("Name people by").click()
    visitor.click("Apply").sees("6 → 2 people, 5 → 1 tie")
    visitor.page.keyboard.press("Escape")
    visitor.click("Reset").sees("6 people, 5 ties")


def test_building_from_nothing_with_undo(visitor):
    visitor.open("network").click("Start from nothing").sees("Type two names")
    visitor.edit("Add tie", "a", "b").edit("Add tie", "c", "b").edit("Remove person", "a")
    expect(visitor.page.locator(".facts")).to_contain_text("People2Ties1")
    visitor.click("Remove person").sees("There is nobody named “a”.")
    visitor.click("Undo")
    expect(visitor.page.locator(".facts")).to_contain_text("People3Ties2")
    visitor.player.scroll_into_view_if_needed()
    visitor.click_node("a").click_node("c").click("Add tie")
    expect(visitor.page.locator(".facts")).to_contain_text("People3Ties3")
    visitor.click("Undo")
    saved = visitor.download(re.compile("Save$"))
    assert list(nx.node_link_graph(json.loads(saved), edges="edges").edges) == [("a", "b"), ("b", "c")]
    expect(visitor.page.locator(".people td:first-child")).to_have_text(["b", "a", "c"])
    visitor.choose("Network", "Karate").choose("Network", "Yours")
    expect(visitor.page.locator(".facts")).to_contain_text("People3Ties2")


def test_nobody_sees_another_users_network(visitor, new_visitor):
    visitor.open("network").upload("same-name.csv", b"Source,Target\nsecret,b\nb,c\n").sees("c and secret")
    other = new_visitor().open("network")
    assert len(set().union(*other.states().values())) == 30
    other.upload("same-name.csv", b"Source,Target\npublic,b\nb,c\n").sees("c and public")
    expect(other.page.get_by_text("secret")).to_have_count(0)
