import re
import sys

import pytest
from playwright.sync_api import expect

from tests.browser.harness import serve
from tests.own_rules import BY_DEGREE, write_rule


def test_the_players_are_linked(visitor):
    visitor.open("compare").click("they part here").sees("Step 3 of 11")
    assert (visitor.states(0)["pick"], visitor.states(1)["pick"]) == ({"18"}, {"13"})

    def offset():
        return [right - left for left, right in zip(visitor.place_of("8", 0), visitor.place_of("8", 1), strict=True)]

    before, apart = visitor.place_of("8", 1), offset()
    visitor.page.mouse.move(*visitor.place_of("3", 0))
    visitor.page.mouse.wheel(0, -300)
    assert visitor.settle().place_of("8", 1) != pytest.approx(before, abs=5)
    assert offset() == pytest.approx(apart, abs=1.5)

    visitor.click("Fig. 2").sees("Step 0 of 9")
    visitor.click("Last step")
    assert (visitor.states(0)["tied"], visitor.states(1)["tied"]) == ({"1", "4", "18", "29"}, {"29", "12", "25"})


def test_the_leaderboard_ranks_every_algorithm(visitor):
    visitor.open("compare?network=karate&goal=cover").sees("Coverage by tie")
    rows = visitor.page.locator("table[role=grid] tbody tr")
    expect(rows).to_have_count(10)
    expect(rows.first).to_contain_text("Exact cover2none: proven fewest")
    expect(rows.last).to_contain_text("Btw7+5")
    expect(rows.filter(has_text="Greedy")).to_contain_text("the textbook")


def test_random_algorithms_show_their_spread(visitor):
    visitor.open("compare?network=cycle&n=20&algorithms=periphery,cp,exact-diameter&delta=7")
    expect(visitor.page.locator(".pane")).to_have_count(3)
    visitor.sees("Diameter by tie")
    visitor.sees("over 20 seeds")


def test_one_button_finds_a_counterexample_that_has_a_link(visitor, new_visitor):
    visitor.open("compare?network=karate&algorithms=btw,max").click("Where does it break?")
    visitor.sees("Btw uses 3 ties to cover everyone, where 2 would do.")
    visitor.click("Misses the center", "radio").sees("smallest in the atlas")
    visitor.sees("6 nodes, 5 ties")
    expect(visitor.page).to_have_url(re.compile("find=misses-center&of=btw"))
    new_visitor().open(visitor.page.url.rpartition("/")[2]).sees("The center can be reached with 2.")
    visitor.click("Back to my network").sees("34 nodes")


def test_a_folder_of_rules_is_raced_scored_and_followed_as_it_is_saved(new_visitor, tmp_path):
    (folder := tmp_path / "class").mkdir()
    write_rule(folder, "ada", BY_DEGREE)
    write_rule(folder, "broken", "return (")
    command = (sys.executable, "-m", "netbuild", "app", "--algorithms", str(folder))
    with serve(log := tmp_path / "log", command) as (address, _):
        visitor = new_visitor(address).open("compare")
        visitor.sees("broken.py, line 5: SyntaxError")
        expect(visitor.page.locator("table[role=grid] tr").filter(has_text="ada")).to_contain_text("3, 13")
        write_rule(folder, "ada", "return 3")
        visitor.sees("ada.py, line 5, step 3 (tie 2): It picked 3 twice")
        (folder / "ada.py").unlink()
        write_rule(folder, "broken", BY_DEGREE)
        expect(visitor.page.locator("table[role=grid] tr").filter(has_text="broken")).to_contain_text("3, 13")
        visitor.visit("Experiments").click("Score my rule")
        expect(visitor.page.locator("table[role=grid] tr").filter(has_text="broken.py").first).to_contain_text("600")
        visitor.context.close()
    assert "Traceback" not in log.read_text()


def test_the_greedy_lesson_takes_a_guess_and_then_shows_the_failure(visitor):
    visitor.open("learn?lesson=9").click("Always best", "radio").sees("Greedy uses 3 ties to cover everyone, where 2")


def test_the_first_screen_says_that_weights_do_not_count(visitor):
    visitor.open("compare?network=les-miserables")
    expect(visitor.page.get_by_text("count each tie as one hop")).to_be_in_viewport(ratio=1)
    expect(visitor.player).to_be_in_viewport(ratio=1)
