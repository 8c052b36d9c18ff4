import re

from playwright.sync_api import expect

from netbuild.experiments.results import from_csv, stored

CHART = ".js-plotly-plot"


def start_own_run(visitor, graphs):
    visitor.open("experiments?experiment=2", CHART).click("Your own run")
    visitor.page.get_by_label("Graphs a model").fill(str(graphs))
    visitor.page.keyboard.press("Enter")
    visitor.settle().click("Start").sees(f"{graphs:,} graphs each of")


def test_it_opens_on_stored_results_and_leads_to_the_worst_graph(visitor):
    visitor.open("experiments", CHART).sees("Stored results:")
    visitor.sees("300 graphs each of")
    table = stored(1).table.pivot(index="task", columns="algorithm", values="ties")
    worst = table.loc[(table["max"] - table["exact-cover"]).idxmax()]
    visitor.click("Open in Compare").click("Last step")
    assert [len(visitor.states(pane)["tied"]) for pane in (0, 1)] == [worst["max"], worst["exact-cover"]]


def test_a_click_on_a_chart_offers_its_graph(visitor):
    visitor.open("experiments?experiment=2", CHART)
    box = visitor.page.locator(f"{CHART} .barlayer .point").nth(1).bounding_box()
    visitor.page.mouse.click(box["x"] + 15, box["y"] + box["height"] / 2, delay=50)
    visitor.sees(re.compile(r"^S-Max needs \d+ ties on Barabási-Albert"))


def test_a_small_live_run_downloads_and_opens_again(visitor, new_visitor):
    start_own_run(visitor, 6)
    visitor.sees("The optimum was proven in all 12 cases.")
    data = visitor.download(re.compile("CSV$"))
    assert len(from_csv(data).rows) == 12 * 11  # eight heuristics, the baseline and two optima
    other = new_visitor().open("experiments", CHART).click(re.compile("Open$")).upload("mine.csv", data)
    other.sees("Opened file:")
    other.sees("proven in all 12 cases")
    other.click(re.compile("Open$")).upload("wrong.csv", b"a,b\n1,2\n")
    other.sees("wrong.csv was not opened. This is not a results file")
    other.sees("proven in all 12 cases")


def test_a_run_survives_a_visit_elsewhere_and_a_cancel_keeps_what_is_done(visitor):
    start_own_run(visitor, 2000)
    visitor.visit("Learn").sees("How central is a node?")
    visitor.visit("Experiments").sees(re.compile(r"[1-9][\d,]* of 4,000 tasks done"))
    visitor.click("Cancel").sees("those are kept")
    assert 0 < len(from_csv(visitor.download(re.compile("CSV$"))).rows) < 40_000


def test_any_piece_of_the_users_network_joins_experiment_three(visitor):
    visitor.open().upload("two.csv", b"from,to\na,b\nb,c\nc,d\nd,e\nx,y\ny,z\n").sees("the largest: 5 of 8 nodes")
    visitor.visit("Experiments").click("Real networks", "radio")
    visitor.page.get_by_text("Add my current network").click()
    expect(visitor.page.locator(CHART).filter(has_text="Your network").first).to_be_visible()
    row = visitor.page.locator("table[role=grid] tr").filter(has_text="not in the paper")
    expect(row).to_contain_text("Your network54")
    visitor.choose("Piece", "Piece 2")
    expect(row).to_contain_text("Your network32")
    visitor.visit("Compare").sees("piece 2: 3 of 8 nodes")
