"""“How sure?”, beside brute force on each trial's network."""

import json
import math
import random
from itertools import combinations

import networkx as nx
import pytest

import netbuild
from netbuild.advice import stability
from netbuild.advice.question import ONE_PIECE, WITH_BUDGET, WITH_TARGETS
from tests.engine.cases import PATIENT, TYPES, Case, multigraph

TRIALS = 6


@pytest.fixture(autouse=True)
def _patient(monkeypatch):
    monkeypatch.setattr(stability, "LEAST_SECONDS", PATIENT)


def pairs_in(advice, trial):
    question, nodes = stability.trial_of(advice.question, trial)
    return {frozenset(nodes[list(pair)].tolist()) for pair in zip(*question.network.graph.edges(), strict=True)}


def thinned(graph, pairs):
    rest = graph.copy()
    rest.remove_edges_from([row for row in graph.edges(keys=True) if frozenset(row[:2]) not in pairs])
    return rest


def best_sets(case, least):
    sizes = range((case.limit if case.goal in WITH_BUDGET else len(case.allowed)) + 1)
    sets = (ties for size in sizes for ties in combinations(case.allowed, size))
    return [set(ties) for ties in sets if case.measure(ties)[0] <= least + 1e-9 < math.inf]


def test_a_trial_drops_a_tenth_of_the_pairs_and_none_of_the_subjects():
    graph = nx.barabasi_albert_graph(300, 4, seed=1)
    advice, pairs = netbuild.advise(graph, "closeness", budget=2, member=0), set(map(frozenset, graph.edges))
    kept = [pairs_in(advice, trial) for trial in range(20)]
    assert all({pair for pair in pairs if 0 in pair} <= some <= pairs for some in kept)
    assert len(set(map(frozenset, kept))) == 20 and kept[0] == pairs_in(advice, 0)
    assert sum(len(pairs - some) for some in kept) / (20 * (len(pairs) - graph.degree[0])) == pytest.approx(
        0.1, abs=0.01
    )


@pytest.mark.parametrize("goal", WITH_TARGETS)
def test_the_counts_are_those_of_brute_force(goal):
    draw, doubts = random.Random(goal), 0
    for seed in range(25):
        graph = multigraph(draw, 8)
        measure = draw.choice([None, "strength", "weight", TYPES]), draw.choice(["both", "along"])
        advice = Case(graph, goal, random.Random(seed), *measure).advise()
        if not advice.ties:
            continue
        found, met, shortfalls = advice.stability(TRIALS), 0, []
        surely, possibly = dict.fromkeys(advice.ties, 0), dict.fromkeys(advice.ties, 0)
        for trial in range(TRIALS):
            rest = thinned(graph, pairs_in(advice, trial))
            if measure[0] is TYPES and not set(TYPES) <= set(nx.get_edge_attributes(rest, "type").values()):
                break  # such a question cannot be put through the API
            case = Case(rest, goal, random.Random(seed), *measure)
            ours, least = [tie for tie in advice.ties if tie in case.allowed], case.least()
            value, sets = case.measure(ours)[0], best_sets(case, least)
            met += value < math.inf
            if goal in WITH_BUDGET and value < math.inf:
                shortfalls.append(abs((value - least) / least) if least else 0)
            for tie in advice.ties:
                is_in = [tie in ties for ties in sets]
                surely[tie] += tie not in ours or (bool(sets) and (value <= least + 1e-9 or all(is_in)))
                possibly[tie] += tie not in ours or any(is_in)
        else:
            assert found.met == met
            assert found.shortfall == (pytest.approx(sum(shortfalls) / len(shortfalls)) if shortfalls else None)
            for tie, choice in found.people.items():
                assert surely[tie] <= choice.good <= possibly[tie]
                assert sum(choice.replaced_by.values()) <= TRIALS - choice.good
                assert not set(choice.replaced_by) & set(advice.ties)
                doubts += choice.good < TRIALS
    assert doubts


@pytest.mark.parametrize("goal", ONE_PIECE)
@pytest.mark.parametrize("member", [None, 0])
def test_a_goal_that_needs_one_piece_is_tried_on_the_subjects_or_the_largest(goal, member):
    graph = nx.random_labeled_tree(25, seed=2)
    advice, met = netbuild.advise(graph, goal, member=member), 0
    for trial in range(TRIALS):
        piece = nx.Graph(map(tuple, pairs_in(advice, trial)))
        assert nx.is_connected(piece) and (member is None or member in piece)
        subject, radius = "new" if member is None else member, nx.radius(piece)
        piece.add_node(subject)
        piece.add_edges_from((subject, tie) for tie in advice.ties if tie in piece)
        if nx.is_connected(piece):
            hops = nx.eccentricity(piece)
            limit = {"center": min(hops.values()), "cover": radius, "diameter": advice.question.limit}[goal]
            met += (max(hops.values()) if goal == "diameter" else hops[subject]) <= limit
    assert advice.stability(TRIALS).met == met


def test_a_twin_who_loses_by_one_tie_comes_in():
    """Both know the same thirty people, and "a" one more."""
    graph = nx.complete_bipartite_graph(["a", "b"], range(30))
    graph.add_edge("a", 30)
    found = netbuild.advise(graph, "closeness", budget=1).stability()
    [(tie, choice)] = found.people.items()
    assert tie == "a" and 5 < choice.good < 20 and choice.replaced_by == {"b": 20 - choice.good}
    assert json.loads(json.dumps(found.as_dict()))["people"]["a"]["good"] == choice.good


def test_there_must_be_an_answer_and_a_trial():
    with pytest.raises(netbuild.InputError, match="no answer"):
        netbuild.advise(nx.path_graph(3), "reach", hops=1, avoid=[0]).stability()
    with pytest.raises(netbuild.InputError, match="trials must be a whole number"):
        netbuild.advise(nx.path_graph(3), "center").stability(0)
