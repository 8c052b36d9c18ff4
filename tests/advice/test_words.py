"""What is said of advice across pieces, lengths and direction, beside NetworkX's Dijkstra."""

import csv
import io
import json
import random
import re
from html import unescape

import networkx as nx
import pytest

import netbuild
from netbuild.advice.answer import Advice
from netbuild.advice.stability import Choice, Stability
from netbuild.cli import main
from netbuild.views.advice import cards, files, measures, parts, trials, words

TWO_PIECES = "from,to,mins\nAnn,Bo,90\nBo,Cy,1\nCy,Di,50\nAnn,Cy,2\nXu,Yo,3\nYo,Zed,4\n"


def random_case(draw):
    """The advice, and a function from new ties to the distances of those whom the subject then reaches."""
    size, goal = draw.randint(3, 9), draw.choice(["closeness", "closeness", "average", "farthest", "reach"])
    graph = nx.gnm_random_graph(size, draw.randint(2, size + 2), seed=draw.randrange(1000), directed=True)
    nx.set_edge_attributes(graph, {edge: draw.choice([1, 2, 5]) for edge in graph.edges}, "weight")
    lengths, direction = draw.choice([None, "weight"]), draw.choice(["both", "along", "against"])
    member, avoid = draw.choice([None, 0]), draw.sample(range(size), draw.randint(0, 2))
    keywords = {"member": member, "avoid": avoid, "lengths": lengths, "direction": direction}
    network = netbuild.as_network(graph, component="all")
    advice = netbuild.advise(network, goal, budget=draw.randint(0, 3), hops=3, **keywords)

    def distances(ties):
        arcs = [(a, b, weight if lengths else 1) for a, b, weight in graph.edges(data="weight")]
        ways, subject = nx.MultiDiGraph(), "new" if member is None else member
        ways.add_node(subject)
        ways.add_weighted_edges_from([(subject, tie, 1) for tie in ties] + arcs * (direction != "against"))
        ways.add_weighted_edges_from([(b, a, length) for a, b, length in arcs] * (direction != "along"))
        return {node: far for node, far in nx.single_source_dijkstra_path_length(ways, subject).items() if far}

    return advice, distances


@pytest.fixture(scope="module")
def cases():
    draw = random.Random(0)
    return [random_case(draw) for _ in range(150)]


def test_the_outcome_counts_the_near_and_those_out_of_reach(cases):
    said = []
    for advice, distances in (case for case in cases if case[0].goal == "closeness" and case[0].ties):
        after, others = distances(advice.ties), advice.network.node_count - (advice.situation.member is not None)
        said.append(text := words.outcome(advice))
        limit = int(re.search(r"within (?:a distance of )?(\d+)", text)[1])
        near = sum(far <= limit for far in after.values())
        assert text.startswith("Then everyone is" if near == others else f"Then {near} of {others} people")
        assert re.findall(r"(\d+) \w+ still out of reach", text) == [str(others - len(after))] * (len(after) < others)
        assert not re.search(r"everyone is .* up from \d+[,.]", text)  # that would read as hops
        for before in re.findall(r"up from (\d+)", text):
            assert int(before) == sum(far <= limit for far in distances([]).values())
    assert all(any(part in text for text in said) for part in ("up from", "out of reach", "a distance of", "2 hops"))


def test_a_card_says_whom_a_tie_opens_and_whom_one_knows_slightly(cases):
    opened = slightly = 0
    for advice, distances in cases:
        for card in cards.of(advice):
            opens = len(distances(advice.ties)) - len(distances(set(advice.ties) - {card.node}))
            if card.gain != "Your way in to everyone.":
                assert (f"a group of {opens} " in card.gain, "Adds one" in card.gain) == (opens > 1, opens == 1)
                opened += opens > 1
            if "slightly" in card.introduction:
                assert advice.network.to_networkx().has_edge(0, card.node)
                assert re.search(rf"closer to .*{card.name}", words.headline(advice))
                slightly += 1
    assert opened > 10 and slightly > 2


def test_nothing_infinite_reaches_a_reader(cases):
    for advice, _ in cases[:60]:
        stability = advice.stability(3) if advice.feasible else None
        report = re.sub(
            r"<(script|style)>.*?</\1>", "", files.report(advice, "x", stability=stability).decode(), flags=re.S
        )
        curve = [point.text for point in parts.points(advice.curve(0.1)[:3])]
        for text in (report, files.people_csv(advice, stability).decode(), *curve):
            assert not re.search(r"\b(inf|nan|None)\b|\d{5}|\d,\d{3}", text), text
        assert measures.in_short(advice.situation) in unescape(report)
    assert {advice.feasible for advice, _ in cases[:60]} == {True, False}


def test_a_proof_or_a_bound_says_only_what_helps():
    pieces = netbuild.as_network(nx.Graph(["ab", "cd", "ef"]), component="all")
    assert words.certainty(netbuild.advise(pieces, "farthest", budget=2)).endswith("no choice of 2 ties can do it.")
    best = netbuild.advise(nx.path_graph(30), "closeness", budget=1)
    loose, close = (Advice(best.question, best.found._replace(bound=bound)) for bound in (0, best.found.value - 1))
    assert loose.upper_bound > 2 * loose.closeness and "%" not in words.certainty(loose)
    assert words.certainty(close).endswith("is more than 0.1% better.")


def test_only_a_type_that_runs_one_way_has_two_lengths():
    assert measures.one_way_types(netbuild.read("organisation")) == {"reports to"}
    assert measures.one_way_types(netbuild.read("karate")) == set()


def test_who_came_and_who_went():
    graph = nx.les_miserables_graph()
    strong, plain = (netbuild.advise(graph, "closeness", budget=2, lengths=how) for how in ("strength", None))
    (came,), (went,) = set(strong.ties) - set(plain.ties), set(plain.ties) - set(strong.ties)
    assert words.against_hops(strong, plain).endswith(f"{came} came in, and {went} went out.")
    assert words.against_hops(plain, plain).endswith("the people are the same.")


@pytest.mark.parametrize(
    ("choice", "said"),
    [
        (Choice(19, {"b": 1}), "A good choice in 19 of 20 trials."),
        (Choice(6, {"b": 11, "c": 3}), "A good choice in 6 of 20 trials; often replaced by b."),
        (Choice(14, {"b": 3, "c": 2, "d": 1}), "A good choice in 14 of 20 trials; sometimes replaced by b or c."),
    ],
)
def test_how_sure_in_words(choice, said):
    advice = netbuild.advise(nx.star_graph("abcd"), "closeness", budget=1)
    assert trials.of_person(advice, Stability(20, 0.1, {"a": choice}, 20, 0.0), 0) == said


def test_a_card_leaves_out_what_only_repeats_the_name():
    graph = nx.star_graph(["Ann Lee", "Bo", "Cy"])
    nx.set_node_attributes(graph, {"Ann Lee": {"Id": "ann-lee", "First name": "Ann", "user_id": 7, "town": "Lee"}})
    assert (
        cards.of(netbuild.advise(graph, "closeness", budget=1))[0].traits == "knows 2 people · user_id: 7 · town: Lee"
    )


def test_the_command_takes_everyone_and_lengths_and_says_how_sure(tmp_path, capsys):
    (file := tmp_path / "ties.csv").write_text(TWO_PIECES)
    ask = ["advise", str(file), "--goal", "closeness", "--budget", "1", "--member", "Xu"]
    outputs = ["--report", str(tmp_path / "report.html"), "--csv", str(tmp_path / "list.csv")]
    assert main([*ask, "--stability", *outputs]) == 0
    printed, [row] = (
        capsys.readouterr().out,
        csv.DictReader(io.StringIO((tmp_path / "list.csv").read_text("utf-8-sig"))),
    )
    assert "Get to know Cy." in printed and "Opens a group of 4" in printed and "--lengths strength" in printed
    sure = f"A good choice in {row['good_in_20_trials']} of 20 trials"
    assert sure in printed and sure in (tmp_path / "report.html").read_text()
    assert main([*ask, "--lengths", "weight", "--direction", "along", "--stability", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["ties"], answer["unreached"], answer["stability"]["trials"]) == (["Bo"], ["Ann"], 20)
    assert answer["closeness"] == pytest.approx(1 / 3 + 1 / 7 + 1 + 1 / 2 + 1 / 52)


def test_the_command_takes_a_length_for_each_type_and_way(tmp_path, capsys):
    (file := tmp_path / "org.csv").write_text("from,to,type\nAnn,Bo,reports to\nCy,Bo,reports to\nCy,Di,informal\n")
    ask = ["advise", str(file), "--goal", "farthest", "--budget", "0", "--member", "Ann", "--json", "--lengths"]
    assert main([*ask, "reports to=4:1", "informal=2"]) == 0
    assert json.loads(capsys.readouterr().out)["farthest"] == 4 + 1 + 2
    for wrong, cause in {"strong": "takes strength", "informl=2": "Did you mean", "informal=x": "whole number"}.items():
        assert main([*ask, wrong]) == 2 and cause in capsys.readouterr().err
