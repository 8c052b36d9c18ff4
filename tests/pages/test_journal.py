"""The workspace without a browser: what its journal brings back, undo, and the list of the user's networks."""

import hashlib
import json
import random
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest

from netbuild.algorithms.steps import Goal
from netbuild.errors import InputError
from netbuild.sources import editing
from netbuild.sources.files import ReadOptions, UnclearColumns, read_bytes
from netbuild.sources.recipes import Recipe
from netbuild.sources.selection import Selection
from netbuild.ui.merge.choosing import first_split
from netbuild.ui.network.choosing import likely_changes
from netbuild.ui.state import journal, links, network_requests
from netbuild.ui.state.origins import Origin, Upload
from netbuild.ui.state.plan import Plan
from netbuild.ui.state.workspace import MOST_OWN, Workspace
from netbuild.views.graph_files import save_network

TIES = Upload(
    "ties.csv",
    b"when;a;b;w\nx;1;2;5\nx;2;3;5\nx;3;4;1\nx;7;8;9\n",
    ReadOptions(columns=("a", 3), weight="w", delimiter=";"),
    b"Id,Team\n1,Lab\n2,Lab\n3,Lab\n4,Sales\n7,Sales\n8,Sales\n",
)


def done(space, request=None):
    if request:
        space.request(request)
    space.adopt(space.pending.work())
    return space


def edit(space, change, *names):
    return done(space, network_requests.edited(space.current, change, *names))


def kept(space):
    digests = {data: hashlib.sha256(data).hexdigest() for data in journal.files_to_keep(space)}
    return journal.write(space, digests), {digest: data for data, digest in digests.items()}


def ties_of(space):
    return {frozenset(tie) for tie in space.current.network.to_networkx().edges} if space.current.network else set()


@pytest.fixture
def space():
    space = done(Workspace(), network_requests.from_upload(TIES))
    done(space, network_requests.selected(space.current, Selection.of(min_weight=2, where={"Team": ["Lab", "Sales"]})))
    edit(space, editing.add_edge, "1", "Zoë")
    space.wish(goal="reach", hops=2, member="Zoë", avoid=(("Team", "Sales"),), costs=(("2", 2.5),))
    space.set_goal(Goal.DIAMETER)
    space.algorithm, space.seed, space.delta, space.piece = "cp", 7, 2, 1
    space.sides[0].open(Recipe.of("ba", {"n": 12}, 3))
    done(space.sides[1], network_requests.from_upload(Upload("", b"x y\ny z\n")))
    space.plan = Plan("networks", same_people=True, algorithm="centers", delta=4, per_person=2, follows=False)
    return space


def test_everything_comes_back(space):
    back = journal.read(*kept(space))
    assert (back.failure, back.yours, back.plan, back.wishes) == (None, space.yours, space.plan, space.wishes)
    assert [side.origin for side in back.sides] == [side.origin for side in space.sides]
    assert (back.goal, back.algorithm, back.seed, back.delta, back.piece) == (Goal.DIAMETER, "cp", 7, 2, 1)
    assert ties_of(done(back)) == set(map(frozenset, [(1, 2), (2, 3), (7, 8), (1, "Zoë")]))
    assert back.current.network.fingerprint == space.current.network.fingerprint
    for ties in (3, 4):
        back.undo()
        assert len(ties_of(done(back))) == ties


def test_every_way_to_read_a_table_comes_back():
    options = []
    for path in (Path(__file__).parents[1] / "files").glob("*s/*.csv"):
        try:
            options += [way.options for way in read_bytes(path.read_bytes(), path.name).ways]
        except UnclearColumns as question:
            options += [way.options for way in question.ways]
    options.append(ReadOptions(person=(1,), roster=("2", 3), weight=False, scale=(("No", 0), ("Yes", 1.5))))
    for each in dict.fromkeys(options):
        space = Workspace()
        space.open(Origin(Upload("a.csv", b"", each)))
        assert journal.read(*kept(space)).origin.upload.options == each
    assert len(set(options)) > 10


@pytest.mark.parametrize("lengths", ["strength", (), (("reports to", (4, 1)), ("informal", (2, 2)))])
def test_lengths_and_direction_outlast_a_reload_a_link_and_a_saved_file(lengths):
    space, arrival = done(Workspace(), network_requests.from_recipe(Recipe("organisation"))), Workspace()
    space.wish(lengths=lengths, direction="against", member="Head of Sales")
    links.apply(arrival, links.query_of(space, "advice"), "advice")
    saved = Upload("saved.json", save_network(space.current.draft, space.wishes.saved()))
    opened = done(Workspace(), network_requests.from_upload(saved))
    assert journal.read(*kept(space)).wishes == arrival.wishes == opened.wishes == space.wishes


def test_edits_undo_and_reloads_in_any_order_agree_with_networkx():
    draw, space = random.Random(1), done(Workspace(), network_requests.opening(Origin(None)))
    versions = [nx.Graph()]
    for _ in range(120):
        graph, (a, b), move = versions[-1].copy(), draw.sample("abcdef", 2), draw.random()
        if move < 0.15:
            space = done(journal.read(*kept(space)))
        elif move < 0.35 and len(versions) > 1:
            space.undo()
            done(space)
            versions.pop()
        else:
            change = "remove_edge" if graph.has_edge(a, b) else "add_edge"
            getattr(graph, change)(a, b)
            edit(space, getattr(editing, change), a, b)
            versions.append(graph)
        assert ties_of(space) == set(map(frozenset, versions[-1].edges))
        assert set(space.current.draft.labels) == set(versions[-1])


def test_a_file_that_is_too_large_is_named_and_the_rest_outlasts_it(space, monkeypatch):
    monkeypatch.setattr(journal, "MOST_KEPT_BYTES", 20)
    text, files = kept(space)
    back = journal.read(text, files)
    assert list(files.values()) == [b"x y\ny z\n"] and "“ties.csv, edited”" in str(back.failure)
    assert [origin.title for origin in back.yours] == ["Pasted text"]
    assert done(back, network_requests.from_upload(TIES)).wishes == space.wishes


def test_a_saved_situation_does_not_replace_a_later_one():
    draft = editing.add_edge(editing.empty(), "a", "b")
    space = done(Workspace(), network_requests.from_upload(Upload("b.json", save_network(draft, {"member": "a"}))))
    assert space.wishes.member == "a"
    space.wish(member="b")
    assert done(journal.read(*kept(space))).wishes.member == "b"


def places(data):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield data, key
        if isinstance(value, dict | list):
            yield from places(value)


def test_no_damage_to_the_journal_breaks_the_app(space):
    text, files = kept(space)
    draw, junk = random.Random(0), [None, -1, 10**9, 1.5, True, "", "x", [], [1], ["x"], {}, {"file": "x"}, [[]]]
    damaged = ["", "[" * 100_000, text[:-5]]
    for _ in range(300):
        data = json.loads(text)
        holder, key = draw.choice(list(places(data)))
        holder[key] = draw.choice(junk)
        damaged.append(json.dumps(data))
    refused = 0
    for each in damaged:
        back = journal.read(each, files)
        refused += back.failure is not None
        try:
            kept(done(back)), links.query_of(back, "merge")
        except InputError:
            refused += 1
    assert 50 < refused < len(damaged)


def test_each_file_is_listed_once_in_its_latest_version():
    space = Workspace()
    for number in range(MOST_OWN + 1):
        done(space, network_requests.from_upload(Upload("same.csv", b"a b\nb c%d\n" % number)))
        edit(space, editing.add_node, "d")
    assert len(space.yours) == MOST_OWN and {origin.title for origin in space.yours} == {"same.csv, edited"}
    edit(done(space, network_requests.from_recipe(Recipe("karate"))), editing.remove_node, "0").undo()
    assert done(space).recipe == Recipe("karate") and space.own.name == "same.csv"


def test_a_link_names_the_piece():
    space, arrival = Workspace(), Workspace()
    space.open(Recipe.of("karate"))
    space.piece = 2
    links.apply(arrival, links.query_of(space, "explore"), "explore")
    assert (arrival.piece, arrival.warnings) == (2, [])


@pytest.mark.parametrize(
    ("source", "split"),
    [
        (Recipe("karate"), ("attribute", "club")),
        (Recipe("southern-women"), None),
        (Recipe("florentine"), None),
        (TIES, ("attribute", "Team")),
        (replace(TIES, node_table=None), ("components", None)),
    ],
)
def test_where_merge_starts(source, split):
    assert first_split(network_requests.opening(Origin(source)).work()) == split


def test_a_staff_list_keeps_its_ids_and_offers_its_names():
    staff = b"Employee ID,First name,Last name,Manager ID\n1,Ada,Lind,\n2,Bo,Roy,1\n3,Cy,Ng,1\n4,Di,Ng,2\n"
    loaded = network_requests.from_upload(Upload("staff.csv", staff)).work()
    (offer,) = likely_changes(loaded)
    named = network_requests.selected(loaded, offer.selection).work()
    assert (list(loaded.network.labels), offer.label) == ([1, 2, 3, 4], "Name people by “First name” and “Last name”")
    assert list(named.network.labels) == ["Ada Lind", "Bo Roy", "Cy Ng", "Di Ng"] and not list(likely_changes(named))
