"""The Advice page's situation, without a browser: in links, in saved files, and through edits."""

import json
import random

import networkx as nx
import pytest

import netbuild
from netbuild.graph.ways.measure import HOPS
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
        "weight",
        "types",
        "along",
    ]
    values = [
        *texts,
        2,
        True,
        1.5,
        None,
        {},
        [1],
        ["1"],
        [["1"]],
        [["1", 2]],
        [["club", "x"]],
        [["1", []]],
        [["1", [2, 3]]],
    ]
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


def test_a_situation_from_before_closeness_keeps_the_goal_that_it_left_unsaid():
    assert Wishes.from_saved({"member": "16"})[0].goal == Wishes.from_query({"avoid": "0"})[0].goal == "center"
    assert Wishes.from_query({"network": "karate"})[0] == Wishes("closeness", budget=3)
    assert Wishes.from_saved(Wishes(member="16").saved()) == (Wishes("closeness", member="16"), [])


@pytest.mark.parametrize("lengths", ["strength", "weight", (), (("reports to", (4, 1)), ("informal", (2, 2)))])
def test_what_counts_as_close_is_linked_and_saved(lengths):
    wishes = Wishes(lengths=lengths, direction="against")
    assert (
        Wishes.from_query(wishes.query()) == Wishes.from_saved(json.loads(json.dumps(wishes.saved()))) == (wishes, [])
    )


def test_a_measure_that_the_network_cannot_have_is_named_and_left_out():
    roster, wishes = Roster(netbuild.read("florentine")), Wishes(lengths="weight", direction="along")
    assert roster.absent(wishes) == ["lengths by weight", "a direction"]
    assert roster.question(wishes, 1).measure == HOPS and roster.without_absent(wishes) == Wishes()


def test_a_question_about_one_piece_leaves_out_the_others():
    graph = nx.Graph(["ab", "bc", "cd", "xy"])
    graph.add_node("lone")
    roster = Roster(netbuild.as_network(graph, component="all"))
    wishes = Wishes("center", member="lone", known=("a", "x"), avoid=("y", "b"), costs=(("x", 2), ("c", 3)))
    piece = roster.network.piece()
    situation = roster.question(wishes, 1, piece).situation
    assert (situation.member, piece.names(situation.known), piece.names(situation.avoid)) == (None, ["a"], ["b"])
    assert (situation.costs.tolist(), roster.outside(wishes, piece)) == ([1, 1, 3, 1], ["lone", "x"])


def test_a_members_rejections_are_offered_until_they_are_settled():
    signed = nx.DiGraph(["ab", "bc", "cd", ("a", "c", {"weight": -1}), ("a", "d", {"weight": -1})])
    roster = Roster(netbuild.as_network(signed))
    offers = [
        roster.rejected(wishes) for wishes in (Wishes(member="a"), Wishes(member="a", avoid=("c",)), Wishes(member="c"))
    ]
    assert offers == [["c", "d"], ["d"], []]
