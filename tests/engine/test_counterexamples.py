from itertools import combinations

import networkx as nx
import pytest

import netbuild
from netbuild import InputError
from netbuild.experiments.counterexamples import Hunt
from netbuild.ui.compare import breaking
from netbuild.ui.state import hunt_link
from tests import reference
from tests.own_rules import built_ins_only  # noqa: F401


def goes_wrong(graph, key, kind, other):
    if nx.radius(graph) < 2:
        return False
    ties = reference.heuristic(graph, key)
    if kind == "misses-center":
        return not reference.verdict(graph, ties)["in_center"]
    return len(ties) < len(reference.heuristic(graph, other)) if other else len(ties) > reference.fewest(graph, "cover")


@pytest.mark.parametrize(
    ("key", "kind", "other", "size"),
    [
        ("s-max", "not-fewest", None, (6, 5)),
        ("btw", "not-fewest", None, (5, 4)),
        ("center", "not-fewest", None, (5, 6)),
        ("btw", "misses-center", None, (6, 5)),
        ("max", "misses-center", None, (7, 6)),
        ("max", "beats", "s-max", (7, 8)),
        ("center", "beats", "imp-center", (7, 7)),
    ],
)
def test_it_finds_the_first_in_the_atlas(key, kind, other, size):
    found = netbuild.counterexample(key, kind, other=other, time_limit=120)
    first = next(graph for graph in reference.atlas() if goes_wrong(graph, key, kind, other))
    assert (found.node_count, found.edge_count) == size and nx.utils.graphs_equal(
        found.to_networkx(), nx.Graph(first.edges)
    )
    assert "smallest in the atlas" in found.notes[0]


@pytest.mark.parametrize(("key", "kind", "other"), [("s-max", "beats", "max"), ("s-ml", "misses-center", None)])
def test_past_the_atlas_a_find_is_shrunk_until_every_tie_is_needed(key, kind, other):
    found = netbuild.counterexample(key, kind, other=other, seed=1, time_limit=120)
    graph = found.to_networkx()
    assert len(graph) >= 8 and goes_wrong(graph, key, kind, other) and "smallest found" in found.notes[0]
    for tie in set(graph.edges) - set(nx.bridges(graph)):
        assert not goes_wrong(nx.restricted_view(graph, [], [tie]).copy(), key, kind, other)
    assert netbuild.counterexample(key, kind, other=other, seed=1, time_limit=120).fingerprint == found.fingerprint


def test_a_diameter_algorithm_is_held_to_the_fewest_for_its_target():
    found = netbuild.counterexample("periphery", "not-fewest", time_limit=120)
    result = netbuild.solve(found, "periphery")
    assert result.size > reference.fewest(found.to_networkx(), "diameter", result.delta)


def test_finding_none_says_what_was_searched():
    size = sum(nx.radius(graph) >= 2 for graph in reference.atlas())
    whole, cut = (Hunt("center", "misses-center").search(limit) for limit in (120, 0))
    assert whole.network is cut.network is None
    assert f"among all {size} networks" in whole.account and "1,500 random" in whole.account
    assert "time ran out" in cut.account and "random" not in cut.account and "no proof" in cut.account


def test_it_takes_a_users_rule_and_names_the_network_of_a_mistake():
    netbuild.algorithm("mine")(lambda state: max(state.uncovered, key=state.graph.degree))
    assert netbuild.counterexample("mine", "not-fewest", time_limit=120).edge_count == 5
    netbuild.algorithm("mine")(lambda state: 0)
    with pytest.raises(InputError, match=r"picked 0 twice.* The network's ties: 0-1, 0-3, 1-2\."):
        netbuild.counterexample("mine", "not-fewest")


@pytest.mark.parametrize(
    ("key", "kind", "other", "cause"),
    [
        ("best", "beats", "max", "no algorithm 'best'"),
        ("max", "slow", None, "not-fewest, misses-center or beats"),
        ("max", "beats", None, "needs other"),
        ("max", "not-fewest", "btw", "no other kind"),
        ("max", "beats", "cp", "same goal"),
        ("cp", "misses-center", None, "aims at a diameter"),
    ],
)
def test_bad_input_names_its_cause(key, kind, other, cause):
    with pytest.raises(InputError, match=cause):
        netbuild.counterexample(key, kind, other=other)


@pytest.mark.parametrize("key", ["s-max", "s-ml", "center", "greedy"])
def test_the_best_answer_parts_only_at_the_first_pick_that_no_best_set_holds(key):
    outcome, shown = breaking.find(Hunt(key))
    graph, (run, best) = outcome.network.to_networkx(), shown.results
    sets = combinations(graph, reference.fewest(graph, "cover"))
    bests = [set(ties) for ties in sets if reference.verdict(graph, ties)["covers"]]
    mistake = next(place for place in range(run.size) if not any(set(run.ties[: place + 1]) <= b for b in bests))
    assert set(best.ties) in bests and shown.parting == 1 + 2 * mistake


def test_where_the_sets_are_too_many_to_try_the_solvers_own_is_shown(monkeypatch):
    monkeypatch.setattr("netbuild.experiments.nearest_best.MOST_TRIED", 0)
    outcome, shown = breaking.find(Hunt("s-max"))
    graph, best = outcome.network.to_networkx(), shown.results[-1]
    assert best.size == reference.fewest(graph, "cover") and reference.verdict(graph, best.ties)["covers"]


def test_any_change_of_a_choice_leaves_a_hunt_that_can_be_shown():
    hunt = breaking.changed(Hunt("max"), "kind", "beats", ["max", "btw"])
    assert hunt == Hunt("max", "beats", "btw")
    assert breaking.changed(hunt, "algorithm", "btw", ["max", "btw"]) == Hunt("btw", "beats", "max")
    assert breaking.changed(Hunt("max", "misses-center"), "algorithm", "cp", []) == Hunt("cp")
    hunt = breaking.changed(hunt, "algorithm", "cp", ["max", "btw"])
    first, other, best = breaking.find(hunt)[1].results
    assert (
        hunt.other == "periphery"
        and best.size <= first.size < other.size
        and best.verdict.meets("diameter", best.delta)
    )


def test_a_link_names_the_hunt():
    for hunt in (Hunt("btw"), Hunt("max", "beats", "s-max", 7)):
        assert hunt_link.hunt_of(hunt_link.query_of(hunt), hunt.seed) == hunt
