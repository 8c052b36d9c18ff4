"""The reading options: a role above each column, and the reader's questions."""

import re
from pathlib import Path

from playwright.sync_api import expect

from tests.shared_data import DATA, needs_data

EXPORTS = Path(__file__).parents[1] / "files" / "exports"
SURVEY = b"Name,<b>Age</b>,Friend 1,Friend 2\nIla,9,Oren,Pax\nOren,8,Ila,\nPax,9,Runa,NA\nRuna,7,Sef,Pax\nSef,8,,\n"


def role(visitor, column):
    return visitor.page.get_by_label(f"Role of {column}")


def give(visitor, column, label):
    role(visitor, column).select_option(label=label)
    return visitor.settle()


def has_ties(visitor, size, ties, of="People"):
    expect(visitor.page.locator(".facts")).to_contain_text(f"{of}{size}Ties{ties}")


def test_the_sentence_and_the_picture_follow_each_role(new_visitor):
    visitor = new_visitor(latency=100).open("network").upload("survey.csv", SURVEY)
    visitor.sees("Line 2: Ila names Oren and Pax.")
    expect(visitor.page.locator(".roles")).to_have_count(0)
    visitor.click("Reading options")
    expect(role(visitor, "<b>Age</b>")).to_have_value("attributes")
    give(visitor, "Friend 2", "Rejects others").sees("Line 2: Ila names Oren, and rejects Pax.")
    has_ties(visitor, 5, 3)
    give(visitor, "Name", "Ignore").sees("A network needs a column of people")
    give(visitor, "Name", "Person").sees("Line 2: Ila names Oren, and rejects Pax.")
    # The second change is made before the first has been answered.
    role(visitor, "Friend 2").select_option(label="Names others")
    give(visitor, "Friend 1", "Ignore").sees("Line 2: Ila is tied to Pax.")
    visitor.click("More options").choose("First row", "Data").sees("Line 1: Name is tied to Friend 2.")


def test_an_unclear_scale_is_asked_for(visitor):
    text = (EXPORTS / "form_grid.csv").read_text("utf-8").replace(",No", ",Kylmä").replace(",Yes", ",Kuuma")
    visitor.open("network").upload("grid.csv", text.encode()).sees("The order of the answers")
    expect(visitor.page.locator(".roles select")).to_have_count(3)
    visitor.click("Read as a roster").sees("Line 2: Ila Voss names Oren Quill and Tova Ebert.")
    has_ties(visitor, 9, 16)
    visitor.click("Reading options").page.get_by_label("Kylmä").fill("1")
    visitor.page.keyboard.press("Enter")
    has_ties(visitor, 9, 36)


def test_a_question_is_answered_in_one_click_and_a_doubtful_result_is_flagged_on_every_page(visitor):
    rows = [f"{a},{b},{int(b == a + 1)},1" for a in range(1, 5) for b in range(1, 5) if a != b]
    text = "\n".join(["ego,alter,:smile: *advice*,friend", *rows, "1,1,0,0\n"])
    visitor.open().click("Upload").upload("all.csv", text.encode()).sees("Which is meant?")
    visitor.page.get_by_role("button", name=re.compile(r"smile:\W* \*\W*advice")).first.click()
    has_ties(visitor, 4, 3)
    give(visitor.click("Reading options"), "friend", "Weight")
    for page in ("Network", "Explore"):
        expect(visitor.visit(page).page.locator(".nb-notice.warning")).to_contain_text("All 4 people are tied")


def test_the_authors_are_tied_in_one_click(visitor):
    visitor.open("network").upload("savedrecs.txt", (EXPORTS / "web_of_science.txt").read_bytes())
    has_ties(visitor, 17, 24, of="Nodes")  # papers are no people
    expect(visitor.page.get_by_role("button", name="Read as")).to_have_count(0)
    visitor.page.get_by_role("button", name=re.compile("author")).first.click()
    has_ties(visitor, 9, 20)


def test_a_wide_table_opens_at_its_people_and_says_that_there_is_more(visitor):
    rows = [",".join([*"x" * 40, *ends]) for ends in (("Ila", "Oren"), ("Oren", "Pax"))]
    text = "\n".join([",".join([*(f"Note {place}" for place in range(40)), "Source", "Target"]), *rows])
    visitor.open("network").upload("wide.csv", text.encode()).click("Reading options").sees("42 columns")
    expect(role(visitor, "Source")).to_be_in_viewport()


def test_a_staff_list_goes_by_its_names_in_one_click(visitor):
    staff = b"EmployeeID,First name,Last name,ManagerID\n1,Ila,Voss,\n2,Oren,Quill,1\n3,Pax,Marsh,1\n4,Runa,Dane,3\n"
    visitor.open("network").upload("staff.csv", staff).click("Name people by").sees("Ila Voss and Pax Marsh")


@needs_data
def test_unclear_columns_are_asked_for(visitor):
    visitor.open().click("Upload").upload("routes.dat.gz", (DATA / "files" / "routes.dat.gz").read_bytes())
    visitor.sees("What is each column?")
    expect(role(visitor, "Column 5")).to_have_value("names")
    visitor.click("Read as pairs")
    has_ties(visitor, "3,425", "19,256")
