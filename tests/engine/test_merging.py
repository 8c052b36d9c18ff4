"""Merging, against brute force and plain NetworkX."""

import csv
import io
import itertools
import json
import math
import random
from dataclasses import replace

import networkx as nx
import pytest

import netbuild
from netbuild import InputError, merge
from netbuild.cli import main
from netbuild.graph.draft import Draft
from netbuild.merging import cuts, exact, rules, walk, witnesses
from netbuild.merging import merger as merging
from netbuild.merging.dividing import by_attribute, by_components
from netbuild.merging.ends import Ends
from netbuild.merging.merger import METHODS
from netbuild.merging.sides import Sides
from netbuild.merging.whole import Terms, Whole
from netbuild.progress import Cancelled, Found, watching
from netbuild.sources.samples import SAMPLES
from netbuild.views import merging as views
from tests.shared_data import EXPECTED, needs_data

TINY = [graph for graph in nx.graph_atlas_g()[1:19] if nx.is_connected(graph)]
RULES = [key for key in METHODS if key != "exact"]


def whole_of(a, b, ties=(), same_people=False):
    def in_b(node):
        return ("a" if same_people and node in a else "b", node)

    whole = nx.compose(nx.relabel_nodes(a, lambda node: ("a", node)), nx.relabel_nodes(b, in_b))
    whole.add_edges_from((("a", one), in_b(other)) for one, other in ties)
    return whole


def most_load(a, b, ties, same_people=False):
    ends = [("a", one) for one, _ in ties] + [("a" if same_people and v in a else "b", v) for _, v in ties]
    return max(map(ends.count, ends), default=0)


def brute_force(a, b, delta, existing=(), per_person=None, same_people=False):
    """The fewest ties, or infinity. Each node's ball is a number's bits."""
    whole = whole_of(a, b, existing, same_people)
    place = {node: number for number, node in enumerate(whole)}
    old = [(place[x], place[y]) for x, y in whole.edges]
    pairs = {frozenset((place["a", x], place.get(("b", y), place.get(("a", y))))) for x in a for y in b}
    free = [tuple(pair) for pair in pairs - set(map(frozenset, old)) if len(pair) == 2]
    for size in range(min(len(free), (per_person or len(free)) * min(len(a), len(b))) + 1):
        for ties in itertools.combinations(free, size):
            ends = sum(ties, ())
            if per_person and any(ends.count(end) > per_person for end in ends):
                continue
            near = [1 << node for node in range(len(whole))]
            for _ in range(delta):
                before = near[:]
                for x, y in (*old, *ties):
                    near[x] |= before[y]
                    near[y] |= before[x]
            if min(near) == 2 ** len(whole) - 1:
                return size
    return math.inf


def assert_right(merger, a, b, existing=(), same_people=False):
    whole = whole_of(a, b, [*existing, *merger.ties], same_people)
    assert all(one in a and other in b for one, other in merger.ties)
    assert whole.size() == whole_of(a, b, existing, same_people).size() + len(merger.ties)
    assert merger.feasible is True and merger.diameter_after == nx.diameter(whole, usebounds=True) <= merger.delta
    assert most_load(a, b, merger.ties, same_people) <= (merger.per_person or math.inf)


def assert_fewest(a, b, delta, **terms):
    fewest, merger = brute_force(a, b, delta, **terms), merge(a, b, delta=delta, **terms)
    if fewest == math.inf:
        assert (merger.feasible, merger.ties, merger.optimal, merger.diameter_after) == (False, [], False, None)
    else:
        assert (len(merger.ties), merger.optimal, merger.lower_bound) == (fewest, True, fewest)
        assert_right(merger, a, b, terms.get("existing", ()), terms.get("same_people", False))


def random_side(draw, size):
    graph = nx.random_labeled_tree(size, seed=draw.randrange(10**6))
    graph.add_edges_from(draw.sample(range(size), 2) for _ in range(draw.randrange(3)))
    return graph


@pytest.mark.parametrize("per_person", [None, 1, 2])
def test_exact_equals_brute_force_on_all_tiny_pairs(per_person):
    assert len(TINY) == 10
    for a, b in itertools.combinations_with_replacement(TINY, 2):
        for delta in range(2, 8):
            assert_fewest(a, b, delta, per_person=per_person)


@pytest.mark.parametrize("seed", range(40))
def test_exact_equals_brute_force_with_existing_ties_limits_and_shared_people(seed):
    draw = random.Random(seed)
    a, b = random_side(draw, draw.randint(5, 7)), random_side(draw, draw.randint(4, 5))
    b = nx.relabel_nodes(b, lambda node: node + len(a) - seed % 3)
    existing = [(draw.choice(list(a)), draw.choice(list(b)[seed % 3 :])) for _ in range(draw.randrange(3))]
    existing = [(one, other) for one, other in existing if one != other]
    for delta in (3, 4, 5):
        assert_fewest(a, b, delta, existing=existing, per_person=draw.choice([None, 1, 2]), same_people=seed % 2 == 1)


def test_a_path_may_cross_three_times():
    """Counting only the paths that cross once, these two need more ties."""
    a = b = nx.path_graph(20)
    merger = merge(a, b, delta=12, time_limit=60)
    assert_right(merger, a, b)
    assert (merger.size, merger.optimal) == (3, True)
    once = max(min(abs(x - one) + 1 + abs(y - other) for one, other in merger.ties) for x in a for y in b)
    assert once > 12


@needs_data
def test_the_expected_values():
    for pair, sizes in EXPECTED["merge"].items():
        a, b = map(netbuild.read, pair.split(" + "))
        for delta, size in sizes.items():
            merger = merge(a, b, delta=int(delta))
            assert (merger.size, merger.optimal) == (size, True)


SAMPLE_PAIRS = list(itertools.combinations_with_replacement([key for key in SAMPLES if key != "organisation"], 2))


@pytest.mark.parametrize("keys", [*SAMPLE_PAIRS, ("karate", "organisation")], ids="+".join)
def test_every_pair_of_samples_is_proven_and_greedy_beats_the_simple_rules(keys):
    a, b = (nx.Graph(SAMPLES[key].build()) for key in keys)
    mergers = {key: merge(a, b, algorithm=key, time_limit=120) for key in METHODS}
    for merger in mergers.values():
        assert_right(merger, a, b)
        assert merger.delta == max(nx.diameter(a), nx.diameter(b))
    assert [key for key, merger in mergers.items() if merger.optimal] == ["exact"]
    assert mergers["exact"].size <= mergers["greedy"].size <= min(mergers["centers"].size, mergers["farthest"].size)


@pytest.mark.parametrize("seed", range(25))
def test_the_bounds_on_the_ends_hold_and_the_two_stars_are_right(seed):
    draw = random.Random(seed)
    a, b = random_side(draw, draw.randint(2, 10)), random_side(draw, draw.randint(2, 6))
    existing = [(0, 0)] * (seed % 3 == 0)
    for delta in range(4, 9):
        sides = Sides(netbuild.as_network(a), netbuild.as_network(b), existing)
        problem = cuts.Cuts(sides, Terms(delta))
        search = exact.Search(problem.conditions, problem.check)
        search.run()
        ends = Ends(sides, Terms(delta))
        assert max(ends.bounds(), default=0) <= search.cost
        stars = [(sides.label(one), sides.label(other)) for one, other in ends.two_stars().ties]
        assert nx.diameter(whole_of(a, b, [*existing, *stars])) <= delta


@pytest.mark.parametrize("seed", range(6))
def test_the_way_for_large_networks_on_small_ones(seed, monkeypatch):
    draw = random.Random(seed)
    a, b = random_side(draw, 12), random_side(draw, 9)
    terms = {"delta": 6, "existing": [(0, 0)] * (seed % 2), "per_person": [None, 1, 2][seed % 3]}
    fewest = merge(a, b, **terms, time_limit=60)
    for module in (witnesses, rules, walk):
        monkeypatch.setattr(module, "ALL_UP_TO", 20)
    monkeypatch.setattr(exact, "MOST_PAIRS", 0)
    merger = merge(a, b, **terms, time_limit=0.5)
    assert_right(merger, a, b, terms["existing"])
    assert fewest.optimal and merger.lower_bound <= fewest.size <= merger.size


@pytest.mark.parametrize("key", METHODS)
@pytest.mark.parametrize("seed", range(12))
def test_the_steps_tell_the_truth(key, seed):
    draw = random.Random(seed)
    a, b = random_side(draw, draw.randint(2, 9)), random_side(draw, draw.randint(2, 6))
    existing, per_person = [(0, 1)] * (seed % 2), draw.choice([None, None, 2])
    merger = merge(
        a, b, delta=draw.randint(2, 5), algorithm=key, existing=existing, per_person=per_person, time_limit=1
    )
    if merger.feasible:
        assert_right(merger, a, b, existing)
    else:
        assert per_person and not merger.ties and (key == "exact" or merger.feasible is None)
    whole, made = nx.convert_node_labels_to_integers(whole_of(a, b, existing), ordering="sorted"), []
    for step in merger.steps:
        whole.add_edges_from(step.bridges)
        made += [(one, other - len(a)) for one, other in step.bridges]
        assert 0 <= step.line < len(merger.algorithm.pseudocode)
        assert step.diameter is None or step.diameter == nx.diameter(whole)
        if step.path:
            assert nx.is_path(whole, step.path)
            assert (
                len(step.path) - 1 == nx.shortest_path_length(whole, step.path[0], step.path[-1]) == nx.diameter(whole)
            )
    assert made == merger.ties or not merger.feasible


@pytest.mark.parametrize("key", RULES)
def test_without_a_limit_a_rule_always_ends_with_an_answer(key):
    for a, b in itertools.product(TINY, repeat=2):
        assert_right(merge(a, b, delta=2, algorithm=key), a, b)
    a, b = nx.path_graph(8), nx.path_graph(range(6, 12))
    for delta in (2, 3, 4):
        assert_right(merge(a, b, delta=delta, algorithm=key, same_people=True), a, b, same_people=True)


def test_no_time_still_gives_an_answer_and_a_bound():
    a, b = nx.barabasi_albert_graph(300, 2, seed=1), nx.barabasi_albert_graph(200, 2, seed=2)
    merger = merge(a, b, delta=4, time_limit=0)
    assert_right(merger, a, b)
    assert not merger.optimal and 1 <= merger.lower_bound < merger.size


def test_listeners_hear_right_answers_and_can_stop_the_search():
    a, b, heard = netbuild.read("karate"), netbuild.read("florentine"), []

    def listen(progress):
        if progress and progress.found and progress.found.ties:
            heard.append(progress.found)
            if len(heard) == 30:
                raise Cancelled

    with pytest.raises(Cancelled), watching(listen):
        merge(a, b, delta=3, time_limit=600)
    kept = exact.whole_of(Sides(a, b), heard[-1])
    assert kept.diameter == 3 and heard[-1].bound < len(kept.ties) == heard[-1].value


def test_a_limit_that_makes_the_goal_impossible():
    a, b, _ = netbuild.split(netbuild.read("karate"), "club")
    merger = merge(a, b, delta=2, per_person=1, time_limit=60)
    assert merger.feasible is False and merger.summary == "impossible with at most 1 new tie a person"


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"delta": 1}, "2 or more, not 1. From 5 up, one tie is enough"),
        ({"delta": 2.5}, "whole number"),
        ({"per_person": 0}, "1 or more"),
        ({"algorithm": "max"}, "Choose from exact, greedy"),
        ({"existing": [(0, 9)]}, "names 9, who is not in B"),
        ({"existing": [(0, [])]}, "not in B"),
        ({"existing": (0, 1)}, "must be a pair"),
        ({"existing": 3}, "must be a list"),
        ({"time_limit": -1}, "time limit"),
    ],
)
def test_bad_input(terms, message):
    with pytest.raises(InputError, match=message):
        merge(nx.path_graph(4), nx.path_graph(4), **terms)


def test_a_huge_delta_needs_one_tie_or_none():
    a = nx.path_graph(4)
    for key in METHODS:
        assert merge(a, a, delta=10**30, algorithm=key).size == 1
        assert merge(a, a, delta=10**30, algorithm=key, existing=[(0, 0)]).size == 0


def test_splitting_keeps_what_crosses_and_names_who_is_left_out():
    graph = nx.Graph([("a", "b"), ("b", "c"), ("c", "x"), ("y", "a"), ("x", "y"), ("y", "d"), ("a", "m"), ("p", "q")])
    nx.set_node_attributes(graph, dict.fromkeys("abcd", "Lab") | dict.fromkeys("xy", "Sales") | {"m": "Post"}, "Team")
    draft = Draft.from_networkx(graph)
    sides = by_attribute(draft, "team")
    assert sides.titles == ("Lab", "Sales")
    assert [(sides.label(one), sides.label(other)) for one, other in sides.existing] == [("a", "y"), ("c", "x")]
    assert sides.notes == (
        "Left out 3 people on neither side, and any paths through them.",
        "Lab is in pieces. Kept the largest, and left out 1 person: “d”.",
    )
    assert by_attribute(draft, "Team", ["post", "Sales"]).are_apart
    assert [side.labels for side in by_components(draft).networks] == [tuple("abcdmxy"), ("p", "q")]
    for wrong in (["Lab", "Lab"], ["Lab"], ["Lab", "Moon"]):
        with pytest.raises(InputError, match="Sales"):
            by_attribute(draft, "Team", wrong)


def test_the_command(tmp_path, capsys):
    def run(*words):
        assert main(["merge", *map(str, words), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    (one := tmp_path / "one.csv").write_text("source,target\nAnn,Bo\nBo,Cy\nCy,7\n")
    (two := tmp_path / "two.csv").write_text("source,target\nCy,Di\nDi,Ed\nEd,Flo\n")
    (both := tmp_path / "both.csv").write_text("source,target\nAnn,Bo\nBo,Cy\nDi,Ed\nEd,Flo\nX,Y\n")
    a, b = netbuild.read(one), netbuild.read(two)
    assert run(one, two)["ties"] == [list(tie) for tie in merge(a, b).ties]
    assert run(one, two, "--same-people")["diameter_before"] == 5
    assert run(one, two, "--existing", 7, "Flo")["diameter_before"] == 7
    assert run(both, "--delta", 3)["ties"] == [["Bo", "Ed"]]
    assert run(both, "--sides", 3, 2, "--delta", 3, "--algorithm", "centers")["ties"] == [["X", "Ed"]]
    assert run("karate", "--by", "club")["diameter_before"] == 5
    impossible = run("karate", "--by", "club", "--apart", "--delta", 2, "--per-person", 1, "--time-limit", 60)
    assert (impossible["feasible"], impossible["ties"], impossible["lower_bound"]) == (False, [], None)
    for words, message in (
        ([one], "in one piece"),
        ([one, two, "--delta", 1], "2 or more"),
        ([both, "--sides", 1, 1], "different"),
    ):
        assert main(["merge", *map(str, words)]) == 2
        assert message in capsys.readouterr().err


def test_the_files_hold_the_answer_and_keep_names_as_text():
    a = nx.path_graph(["=1+1", "<b>Bo</b>", "Cy", "Di"])
    b = nx.path_graph(["Cy", "Ed", "Flo"])
    nx.set_node_attributes(a, "Lab", "Team")
    nx.set_edge_attributes(b, 2.5, "weight")
    merger = merge(a, b, delta=2, existing=[("Di", "Flo")])
    rows = list(csv.reader(views.ties_csv(merger).decode("utf-8-sig").splitlines()))
    assert rows[0] == ["order", "a", "b", "diameter_then", "a_Team"] and rows[-1][3:] == ["2", "Lab"]
    assert [(one.removeprefix("'"), other) for _, one, other, *_ in rows[1:]] == merger.ties
    assert not any(cell.startswith("=") for row in rows for cell in row)
    for graph in (nx.read_graphml(io.BytesIO(views.graphml(merger))), nx.read_gexf(io.BytesIO(views.gexf(merger)))):
        graph = nx.relabel_nodes(graph, dict(graph.nodes(data="label")))
        assert len(graph) == 7 and nx.diameter(graph) == 2
        new = {frozenset(edge) for *edge, is_new in graph.edges(data="new") if is_new}
        assert new == {frozenset((f"{one} (A)", f"{other} (B)")) for one, other in merger.ties}
        assert graph.edges["Ed (B)", "Flo (B)"]["weight"] == 2.5 and graph.nodes["Cy (A)"]["Team"] == "Lab"
    report = views.merger_report(merger).decode()
    assert "<b>Bo</b>" not in report and "Proven" in report and "Equipotent Nodes" in report
    assert merger._repr_html_().startswith("<iframe")


@pytest.mark.parametrize("other", [nx.path_graph([7, 1, 8, 9]), nx.path_graph(2), nx.empty_graph([9])])
def test_the_report_of_sides_that_share_people(other):
    assert b"netbuild-figure" in views.merger_report(merge(nx.path_graph(4), other, same_people=True))


def test_a_kept_answer_is_told_without_a_search():
    sides = Sides(netbuild.read("karate"), netbuild.read("florentine"))
    ties = [(node, sides.centers[1]) for node in range(34)]
    kept = Found(Whole(sides, ties).numbers, 34, 2)
    merger = merging.run(sides, METHODS["exact"], Terms(5, kept=kept))
    assert (list(merger.whole.ties), merger.lower_bound, merger.optimal) == (ties, 2, False)


def test_the_curve_lets_neighbouring_targets_help_each_other():
    a = b = nx.path_graph(6)
    proven = {delta: merge(a, b, delta=delta) for delta in (5, 7)}
    unknown = replace(proven[5], terms=Terms(6), whole=None, bound=0)
    texts = [(point.text, point.proven) for point in views.points([*proven.values(), unknown], 5)]
    fewest = brute_force(a, b, 5)
    assert texts == [("1", True), (f"1–{fewest}", False), (str(fewest), True)]
