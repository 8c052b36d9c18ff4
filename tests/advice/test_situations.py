"""The Advice page's situation, without a browser: in links, in saved files, and through edits."""

import random

import pytest

from netbuild.sources import editing
from netbuild.sources.recipes import Recipe
from netbuild.ui.advice.roster import Roster
from netbuild.ui.state import links, network_requests
from netbuild.ui.state.network_requests import Upload
from netbuild.ui.state.wishes import Wishes
from netbuild.ui.state.workspace import Workspace
from netbuild.views.graph_files import save_network

WISHES = Wishes(
    "reach",
    2,
    member="16",
    known=("3",),
    avoid=("0", ("club", "Officer")),
    targets=("9", "13"),
    keep=("1",),
    costs=(("2", 2.5),),
)


def carry_out(space, request):
    space.request(request)
    space.adopt(request.work())
    return space


@pytest.fixture
def space():
    space = carry_out(Workspace(), network_requests.from_recipe(Recipe("karate")))
    space.wish(**vars(WISHES))
    return space


def test_a_link_holds_the_situation(space):
    arrival = Workspace()
    links.apply(arrival, links.query_of(space, "advice"), "advice")
    assert (arrival.recipe, arrival.wishes, arrival.warnings) == (space.recipe, WISHES, [])


def test_a_saved_file_holds_it_and_a_link_to_ones_own_network_does_not(space):
    upload = Upload("mine.json", save_network(space.current.draft, space.wishes.saved()))
    later = carry_out(Workspace(), network_requests.from_upload(upload))
    assert (later.wishes, later.offers_advice, links.query_of(later, "advice")) == (WISHES, True, {})
    later.wish(hops=3)
    assert carry_out(later, network_requests.from_upload(upload)).wishes.hops == 3  # read anew, as with another option


def test_it_outlasts_edits_and_visits_to_other_networks(space):
    carry_out(space, network_requests.edited(space.current, editing.remove_node, "3"))
    roster = Roster(space.current.network)
    assert (
        space.wishes == WISHES and roster.absent(WISHES) == ["3"] and not roster.absent(roster.without_absent(WISHES))
    )
    situation = roster.question(WISHES, 1).situation
    assert (len(situation.known), len(situation.avoid), roster.network.name(situation.member)) == (0, 18, "16")
    assert carry_out(space, network_requests.from_recipe(Recipe("figure-2"))).wishes == Wishes()
    space.open(space.own)
    assert space.wishes == WISHES


def test_nothing_in_a_link_or_a_file_breaks_the_question(space):
    roster, draw = Roster(space.current.network), random.Random(0)
    texts = [
        "",
        "0",
        "3",
        "-1",
        "9" * 5000,
        "1,2,x",
        "club:Officer",
        "1:nan",
        "1:2",
        "1:2:3",
        "12",
        ":",
        "average",
        "cover",
    ]
    values = [*texts, 2, True, 1.5, None, {}, [1], ["1"], [["1"]], [["1", 2]], [["club", "x"]], [["1", []]]]
    for _ in range(600):
        names = draw.sample(list(vars(WISHES)), 4)
        for wishes, warnings in (
            Wishes.from_query({name: draw.choice(texts) for name in names}),
            Wishes.from_saved({name: draw.choice(values) for name in names}),
        ):
            assert roster.question(wishes, 1).goal == wishes.goal and all(len(text) < 200 for text in warnings)
    assert Wishes.from_query({"budget": "many"}) == (
        Wishes(),
        ["budget must be a whole number from 1 to 2,000,000, not “many”."],
    )
