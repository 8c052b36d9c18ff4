"""Random situations on small networks, with every set of ties measured from the definitions, by NetworkX."""

import math
from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import netbuild
from netbuild.advice.question import WITH_BUDGET, Question
from netbuild.search import goals

PATIENT = 120
TYPES = {"boss": (4, 1), "pal": 2}  # and "other", which is not named


def numbered(graphs):
    return [nx.convert_node_labels_to_integers(graph, ordering="sorted") for graph in graphs if len(graph) > 1]


def multigraph(draw, size):
    """Often in pieces, with repeats, and with a few rows of great weight."""
    graph = nx.empty_graph(size, draw.choice([nx.MultiDiGraph, nx.MultiDiGraph, nx.MultiGraph]))
    for kind in [*TYPES, *draw.choices([*TYPES, "other"], k=draw.randint(size // 2, 3 * size))]:
        graph.add_edge(*draw.sample(range(size), 2), weight=draw.choice([1, 1, 2, 3, 5, 23, 100]), type=kind)
    return graph


def arcs_of(graph, lengths=None, direction="both"):
    """A DiGraph with the `length` of the shortest row that may be followed."""
    rows, strengths = list(graph.edges(data=True)), Counter()
    for a, b, row in rows:
        strengths[frozenset((a, b))] += row.get("weight", 1)

    def both_lengths(a, b, row):
        if lengths == "strength":
            share = sum(other > strengths[frozenset((a, b))] for other in strengths.values()) / len(strengths)
            return 2 * [1 if share < 0.05 else 2 if share < 0.2 else 4 if share < 0.5 else 8]
        length = 1 if lengths is None else row["weight"] if lengths == "weight" else lengths.get(row["type"], 1)
        return length if isinstance(length, tuple) else (length, length)

    arcs = nx.empty_graph(graph, nx.DiGraph)
    for a, b, row in rows + ([] if graph.is_directed() else [(b, a, row) for a, b, row in rows]):
        for way, pair, length in zip(("along", "against"), ((a, b), (b, a)), both_lengths(a, b, row), strict=True):
            if direction in (way, "both"):
                arcs.add_edge(*pair, length=min(length, arcs.get_edge_data(*pair, {}).get("length", math.inf)))
    return arcs


class Case:
    def __init__(self, graph, goal, draw, lengths=None, direction="both"):
        nodes, self.graph, self.goal = list(graph), graph, goal

        def some(share):
            return [node for node in nodes if draw.random() < share]

        self.member = draw.choice([None, draw.choice(nodes)])
        self.known, avoid = some(draw.choice([0, 0, 0.15])), some(draw.choice([0, 0.3, 0.7]))
        self.costs = np.array([draw.choice([1, 1, 2.5, 0.3]) for _ in nodes]) if draw.random() < 0.4 else None
        targets = draw.choice([nodes, some(0.4) or nodes]) if goal in ("reach", *WITH_BUDGET) else nodes
        most = 5 if goal == "diameter" else 12 if goal == "reach" and lengths else 3
        self.limit = draw.randint(0 if goal in WITH_BUDGET else 1, most)
        self.network = netbuild.as_network(graph, component="all")
        self.keywords = {"member": self.member, "known": self.known, "avoid": avoid, "targets": targets}
        self.keywords |= {"costs": None if self.costs is None else dict(enumerate(self.costs))}
        self.keywords |= {"lengths": lengths, "direction": direction, "time_limit": PATIENT}
        self.keywords |= {"budget" if goal in WITH_BUDGET else "delta" if goal == "diameter" else "hops": self.limit}
        self.situation = Question.of(self.network, goal, **self.keywords).situation

        self.subject = len(nodes) if self.member is None else self.member
        self.targets = [node for node in targets if node != self.member]
        self.radius, self.base = nx.radius(graph) if goal == "cover" else None, arcs_of(graph, lengths, direction)
        self.base.add_node(self.subject)
        for node in set(self.known) - {self.subject}:
            self.base.add_edge(self.subject, node, length=1)
            if direction == "both":
                self.base.add_edge(node, self.subject, length=1)
        self.distance = np.full(2 * [len(self.base)], math.inf)
        for source, found in nx.all_pairs_dijkstra_path_length(self.base, weight="length"):
            self.distance[source, list(found)] = list(found.values())
        self.allowed = [node for node in nodes if self.distance[self.subject, node] > 1 and node not in avoid]

    def advise(self, **changes):
        return netbuild.advise(self.network, **({"goal": self.goal} | self.keywords | changes))

    def hops(self, ties):
        return np.vstack([self.distance[self.subject], self.distance[list(ties)] + 1]).min(axis=0)

    def measure(self, ties):
        """What the goal makes least, infinite for a set that fails it; and the total hops, the unreached first."""
        hops = self.hops(ties)
        wanted = hops[self.targets]
        farthest, total = wanted.max(initial=0), np.minimum(wanted, 1e9).sum()
        if self.goal in WITH_BUDGET:
            value = {"farthest": farthest, "average": wanted.sum(), "closeness": -(1 / wanted).sum()}[self.goal]
            return math.inf if len(ties) > self.limit else value, total
        eccentricity = np.minimum(self.distance, hops[:, None] + hops).max(axis=1)
        met = {
            "center": lambda: hops.max() == eccentricity.min() < math.inf,
            "cover": lambda: hops.max() <= self.radius,
            "diameter": lambda: eccentricity.max() <= self.limit,
            "reach": lambda: farthest <= self.limit,
        }[self.goal]()
        return math.inf if not met else len(ties) if self.costs is None else self.costs[list(ties)].sum(), total

    def least(self):
        sizes = range((self.limit if self.goal in WITH_BUDGET else len(self.allowed)) + 1)
        return min(self.measure(ties)[0] for size in sizes for ties in combinations(self.allowed, size))

    def check(self, found, least):
        """All that advice would claim from what a search has found."""
        advice = netbuild.Advice(Question.of(self.network, self.goal, **self.keywords), found)
        assert least == math.inf if advice.feasible is False else advice.lower_bound <= least + 1e-9
        if advice.feasible:
            assert len(set(found.ties)) == len(found.ties) and set(found.ties) <= set(self.allowed)
            assert found.value == goals.aim_for(self.situation, self.goal, self.limit).value(self.situation, found.ties)
            value = self.measure(found.ties)[0]
            assert value < math.inf and (not advice.optimal or value == pytest.approx(least) == advice.lower_bound)

    def check_swaps(self, ties):
        value, total = self.measure(ties)
        listed = goals.stand_ins(self.situation, self.goal, self.limit, ties)
        for tie, found in zip(ties, listed, strict=True):
            others = [other for other in ties if other != tie]
            swapped = {node: self.measure([*others, node]) for node in self.allowed if node not in ties}
            fit = {node: after for node, (worth, after) in swapped.items() if worth <= value + 1e-9}
            assert list(found) == sorted(fit, key=None if self.goal == "closeness" else fit.get)
            assert min(fit.values(), default=total) >= total
