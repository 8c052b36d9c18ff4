"""Whenever time ends, what a search holds is true."""

import math
import random
from contextlib import suppress
from itertools import count

import networkx as nx
import pytest

import netbuild
from netbuild.merging import exact
from netbuild.merging.sides import Sides
from netbuild.progress import OutOfTime, watching
from netbuild.search import goals
from tests import reference
from tests.engine import test_merging as merging
from tests.engine.cases import PATIENT, Case, numbered
from tests.engine.test_goals import as_if_large  # noqa: F401


def cut_at(moment, for_good, work):
    """The work's result, or None if the cut ended it; all that it reported; and whether it got to the cut."""
    calls, heard, result = count(1), [], None

    def listen(progress):
        heard.extend([progress.found] if progress and progress.found else [])
        if (call := next(calls)) == moment or (for_good and call > moment):
            raise OutOfTime

    with suppress(OutOfTime), watching(listen):
        result = work()
    return result, set(heard), next(calls) > moment


def each_cut(work):
    """Time ends for good, or only for the part of the work that is under way."""
    for for_good in (True, False):
        for moment in count(1):
            result, heard, was_cut = cut_at(moment, for_good, work)
            yield result, heard
            if not was_cut:
                break


def test_a_total_is_that_of_its_ties():
    graph = nx.gnm_random_graph(100, 500, seed=1)
    network = netbuild.as_network(graph)
    for advice, _ in each_cut(lambda: netbuild.advise(network, "average", budget=3)):
        if advice.feasible:
            total = sum(nx.shortest_path_length(reference.joined(graph, advice.ties), reference.NEWCOMER).values())
            assert advice.lower_bound <= 251 <= total == advice.found.value and len(advice.ties) <= 3
            assert total == 251 or not advice.optimal


@pytest.mark.slow
@pytest.mark.usefixtures("as_if_large")
@pytest.mark.parametrize("goal", goals.GOALS)
def test_every_goal_cut_at_each_checkpoint(goal):
    draw, unproven = random.Random(goal), 0
    for graph in numbered(reference.random_graphs(14, 10, 12, seed=6)):
        case = Case(graph, goal, draw)
        least, reports = case.least(), set()
        for found, heard in each_cut(lambda case=case: goals.find(case.situation, goal, case.limit, PATIENT)):
            reports |= {found, *heard}
        for found in reports:
            case.check(found, least)
            unproven += found.ties is not None and not found.optimal
    assert unproven > 5


@pytest.mark.slow
@pytest.mark.parametrize(("sizes", "delta", "per_person"), [((4, 4), 3, None), ((3, 5), 3, 1), ((2, 5), 2, 1)])
def test_merging_cut_at_each_checkpoint(sizes, delta, per_person):
    a, b = map(nx.path_graph, sizes)
    least, reports = merging.brute_force(a, b, delta, per_person=per_person), set()
    for merger, heard in each_cut(lambda: netbuild.merge(a, b, delta=delta, per_person=per_person, time_limit=PATIENT)):
        reports |= heard
        if merger and merger.feasible:
            merging.assert_right(merger, a, b)
        assert not merger or (merger.bound <= least and (merger.size == least or not merger.optimal))
    sides = Sides(netbuild.as_network(a), netbuild.as_network(b))
    for found in reports:
        assert found.bound <= least <= found.value
        if whole := exact.whole_of(sides, found):
            ties = [(sides.label(one), sides.label(other)) for one, other in whole.ties]
            assert len(ties) == found.value and nx.diameter(merging.whole_of(a, b, ties)) <= delta
            assert merging.most_load(a, b, ties) <= (per_person or math.inf)
    assert len(reports) > 2
