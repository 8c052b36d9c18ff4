"""Rough forecasts of work, good enough to tell seconds from minutes. They decide when a page asks first."""

import numpy as np

from netbuild.graph.csr import Csr
from netbuild.graph.search import distances

EDGE_VISITS_PER_SECOND = 300_000_000  # on one core
SEARCHES_PER_MEASURE = 50  # to settle a radius or a diameter
SAMPLED_BALLS = 8
OVERLAP = 2.5  # how many ties a rule places, for each ball that would tile the graph


def search_seconds(graph: Csr) -> float:
    return (graph.size + 2 * graph.edge_count) / EDGE_VISITS_PER_SECOND


def measure_seconds(graph: Csr) -> float:
    return SEARCHES_PER_MEASURE * search_seconds(graph)


def shrinking_seconds(graph: Csr, radius: int, delta: int) -> float:
    """For a rule that adds ties until the diameter is `delta`, and measures it after each."""
    return shrinking_ties(graph, radius, delta) * (measure_seconds(graph) + 0.001)


def shrinking_ties(graph: Csr, radius: int, delta: int) -> float:
    """A tie serves the ball within half of `delta`. Above the radius, ever fewer nodes need serving."""
    reach = max(delta // 2 - 1, 0)
    centers = np.random.default_rng(0).integers(graph.size, size=SAMPLED_BALLS)
    sizes = np.array([np.count_nonzero(distances(graph, center, reach) <= reach) for center in centers])
    by_balls = OVERLAP * float(np.mean(graph.size / sizes))
    by_radius = graph.size / 3 ** min(max(delta - radius, 0), 20)
    return max(min(by_balls, by_radius), 2)
