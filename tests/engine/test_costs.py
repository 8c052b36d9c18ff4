"""Costs of any size are compared exactly, or nothing is called proven."""

import random
from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import netbuild
from netbuild.search.amounts import Amounts
from tests import reference
from tests.engine.cases import PATIENT

PALETTES = {
    "only if I must": [1, 1, 2, 1e9],
    "far too much": [0.3, 1, 1e18, 3e18, 1e299],
    "huge and unrelated": [1, 2.5, 1e9 + 0.3, 1.5e9],
    "nearly equal": [1, 1 + 1e-9, 1 + 3e-9, 2],
    "large and nearly equal": [1e12, 1e12 + 1, 2e12 + 3],
    "tiny": [1e-200, 3e-200, 1e-12, 1],
}


def written(costs):
    return sum(Fraction(f"{cost:.15g}") for cost in costs)


@pytest.mark.parametrize("cost", [1e9, 1e15, 1e30, 1e9 + 0.5])
def test_a_huge_cost_swallows_no_tie(cost):
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 4))
    nx.add_path(graph, [0, "x", "y"])
    advice = netbuild.advise(graph, "reach", hops=2, avoid=["x"], costs={"y": cost})
    assert (len(advice.ties), advice.optimal, advice.cost) == (5, True, cost + 4)


@pytest.mark.parametrize("palette", PALETTES)
def test_the_cheapest_ties_in_exact_arithmetic(palette):
    draw = random.Random(palette)
    for graph in reference.random_graphs(30, 7, 11, seed=8):
        costs = {node: draw.choice(PALETTES[palette]) for node in graph}
        sets = (ties for size in range(1, len(graph) + 1) for ties in combinations(graph, size))
        least = min(written(map(costs.get, ties)) for ties in sets if nx.is_dominating_set(graph, ties))
        advice = netbuild.advise(graph, "reach", hops=2, costs=costs, time_limit=PATIENT)
        assert advice.optimal and written(map(costs.get, advice.ties)) == least
        assert advice.cost == advice.lower_bound == float(least)


@pytest.mark.parametrize("palette", PALETTES)
def test_a_bound_on_amounts_is_one_on_costs(palette):
    costs = np.array(2 * PALETTES[palette])
    amounts = Amounts(costs, np.ones(len(costs), bool))
    sets = [list(some) for size in range(len(costs) + 1) for some in combinations(range(len(costs)), size)]
    pairs = sorted({(amounts.of_nodes[some].sum(), written(costs[some])) for some in sets})
    assert [cost for _, cost in pairs] == sorted({cost for _, cost in pairs})
    for (below, _), (amount, cost) in zip([(-1, 0), *pairs], pairs, strict=False):
        assert amounts.least_cost(below + 1) <= amounts.least_cost(amount) == float(cost)


def test_costs_that_no_float_can_add_up_prove_nothing():
    costs = dict(enumerate([0.1 * np.pi, 0.7, np.e * 1e20, np.pi * 1e20, np.sqrt(2) * 1e10, np.sqrt(3) * 1e10, 0.9]))
    advice = netbuild.advise(nx.path_graph(7), "reach", hops=2, costs=costs)
    assert advice.feasible and not advice.optimal and advice.lower_bound <= advice.cost


def test_costs_of_many_digits_are_proven_where_it_takes_highs():
    graph, draw = nx.random_regular_graph(4, 70, seed=1), random.Random(1)
    advice = netbuild.advise(
        graph, "reach", hops=2, costs={node: 1 + draw.random() for node in graph}, time_limit=PATIENT
    )
    assert advice.optimal and len(advice.ties) > 12
