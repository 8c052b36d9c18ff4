"""Figures, reasons and ranks in pieces and by every measure, beside NetworkX's Dijkstra."""

import math
import random
from itertools import pairwise, product

import networkx as nx
import numpy as np
import pytest

from netbuild.graph.ways.measure import DIRECTIONS
from tests.engine.cases import TYPES, Case, multigraph


@pytest.fixture(scope="module")
def answers():
    draw = random.Random(0)
    mixes = product([None, "strength", "weight", TYPES], DIRECTIONS, ["closeness", "average", "reach"], range(8))
    cases = [Case(multigraph(draw, 9), goal, draw, lengths, direction) for lengths, direction, goal, _ in mixes]
    return [(case, advice) for case in cases if (advice := case.advise()).ties]


def test_the_figures(answers):
    for case, advice in answers:
        hops = case.hops(advice.ties)[case.targets]
        assert (advice.farthest, advice.total_hops) == (hops.max(), hops.sum())
        assert advice.closeness == pytest.approx((1 / hops).sum())
        assert advice.unreached == [node for node, far in zip(case.targets, hops, strict=True) if far == math.inf]
    assert any(advice.unreached for _, advice in answers)


def test_whom_a_tie_brings_closer_and_opens(answers):
    for case, advice in answers:
        for reason in advice.reasons:
            hops, without = case.hops(advice.ties), case.hops(set(advice.ties) - {reason.tie})
            assert set(reason.closer) == {node for node in case.targets if hops[node] < without[node]}
            assert reason.opens == sum(hops[node] < without[node] == math.inf for node in case.targets)
            assert reason.acquaintance == case.base.has_edge(case.subject, reason.tie)
    reasons = [reason for _, advice in answers for reason in advice.reasons]
    assert any(reason.acquaintance for reason in reasons) and any(reason.opens for reason in reasons)


def test_introductions_follow_a_shortest_route_past_nobody_avoided(answers):
    for case, advice in answers:
        now = case.base.subgraph(set(case.base) - set(case.keywords["avoid"]) | {case.subject})
        far = nx.single_source_dijkstra_path_length(now, case.subject, weight="length")
        for reason in advice.reasons:
            steps = now.in_edges(reason.tie, data="length")
            last = {node for node, _, length in steps if node in far and far[node] + length == far[reason.tie]}
            assert bool(reason.route) == bool(last and case.subject not in last)
            if reason.route:
                way = pairwise([case.subject, *reason.route, reason.tie])
                assert sum(now.edges[step]["length"] for step in way) == far[reason.tie]
                assert set(reason.introducers) == last & set(now[case.subject])
    assert any(len(reason.route) > 1 for _, advice in answers for reason in advice.reasons)


def test_the_rank(answers):
    for case, advice in answers:
        joined, is_both = case.base.copy(), case.keywords["direction"] == "both"
        joined.add_edges_from([(case.subject, tie) for tie in advice.ties], length=1)
        joined.add_edges_from([(tie, case.subject) for tie in advice.ties] * is_both, length=1)
        apart = nx.floyd_warshall_numpy(joined, sorted(joined), "length")
        if case.goal != "closeness" and is_both and nx.is_connected(case.graph.to_undirected()):
            worth = -apart.sum(axis=1)
        else:
            worth = (1 / np.where(apart > 0, apart, math.inf)).sum(axis=1)
        assert advice.ranks()[1] == (1 + (worth > worth[case.subject] + 1e-9).sum(), len(joined))
