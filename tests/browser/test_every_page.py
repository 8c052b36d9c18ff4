import pytest
from playwright.sync_api import expect

from tests.browser.harness import serve

PAGES = {
    "": "Whom should a newcomer",
    "advice": "Get to know",
    "network": "Eccentricity",
    "compare": "Where they agree",
    "merge": "Whom to introduce",
    "experiments": "beside what was measured",
    "learn": "How central is a node?",
}


@pytest.mark.parametrize("path", PAGES)
def test_as_the_servers_first_request_at_phone_width(path, new_visitor, tmp_path):
    with serve(tmp_path / "log") as (address, _):
        visitor = new_visitor(address, width=390, height=800, theme="dark").open(path, ".player, .js-plotly-plot")
        visitor.sees(PAGES[path])
        overflow = visitor.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth - main.clientWidth")
        assert overflow == 0
        visitor.page.goto("about:blank")
    assert "Traceback" not in (tmp_path / "log").read_text()


@pytest.mark.parametrize(
    "network", ["path&n=2", "regular&n=6&d=5", "ba&n=9&m=8"], ids=["two nodes", "complete", "star"]
)
def test_the_smallest_and_densest_networks(visitor, network):
    for goal in ("center", "diameter"):
        visitor.open(f"compare?network={network}&goal={goal}&step=99").sees("Where they agree")
        assert "uncovered" not in visitor.states()
    visitor.visit("Explore").click("Last step").sees("the diameter is")
    visitor.visit("Network").sees("Eccentricity")


def test_the_lessons(visitor):
    visitor.open("learn").click_node("Pazzi").sees("Pazzi reaches everyone within 5 hops")
    visitor.click("Next lesson").sees("no ties yet")
    visitor.click_node("Medici").click_node("Bischeri").sees("the newcomer is in the center")
    for start, end in [
        ("0 of 11", "With 5 ties"),
        ("0 of 9", "With 3 ties"),
        ("0 of 5", "2 reaches everyone in 2 hops"),
    ]:
        visitor.click("Next lesson").sees(f"Step {start}")
        visitor.click("Last step").sees(end)
    visitor.click("Next lesson").page.get_by_role("combobox").click()
    visitor.click("Petersen", "option").sees(
        "has 3 nodes. The smallest broker set of the three layers has 3 ties, proven"
    )
    visitor.click("Next lesson")
    for case, ties in [("(a)", "1 tie"), ("(b)", "5 ties"), ("(c)", "2 ties")]:
        visitor.click(case, "radio").player.get_by_label("Next", exact=True).click()
        visitor.sees(f"Case {case}")
        visitor.click("Last step").sees(f"With {ties}")
    visitor.click("Next lesson").sees("Then everyone is within 3 hops of you")


def test_the_player_works_by_keyboard_alone(visitor):
    page, reached = visitor.open().page, []
    page.get_by_label("Colour, size and save").focus()
    page.keyboard.press("Enter")
    for _ in range(25):
        reached.append(
            visitor.player.evaluate(
                "root => { const e = root.getRootNode().activeElement; return e?.ariaLabel ?? e?.textContent }"
            )
        )
        page.keyboard.press("Tab")
    assert {"Fit to view", "Full screen", "SVG", "First step", "Play", "Last step", "Step", "Speed"} <= set(reached)
    page.keyboard.press("Escape")
    page.get_by_label("Next", exact=True).focus()
    page.keyboard.press("Enter")
    page.keyboard.press("Space")
    expect(visitor.player.get_by_role("status")).to_contain_text("Step 2 of 11. 3 covers 24 nodes")
