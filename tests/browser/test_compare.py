import pytest
from playwright.sync_api import expect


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
    visitor.open("compare?network=karate&goal=cover").sees("Coverage by step")
    rows = visitor.page.locator("table[role=grid] tbody tr")
    expect(rows).to_have_count(10)
    expect(rows.first).to_contain_text("Exact cover2none: proven fewest")
    expect(rows.last).to_contain_text("Btw7+5")


def test_random_algorithms_show_their_spread(visitor):
    visitor.open("compare?network=cycle&n=20&algorithms=periphery,cp,exact-diameter&delta=7")
    expect(visitor.page.locator(".pane")).to_have_count(3)
    visitor.sees("Diameter by tie")
    visitor.sees("over 20 seeds")
