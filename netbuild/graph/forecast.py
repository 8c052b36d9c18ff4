"""Rough forecasts of work, good enough to tell seconds from minutes. They decide when a page asks first."""

from netbuild.graph.csr import Csr

EDGE_VISITS_PER_SECOND = 300_000_000  # on one core
SEARCHES_PER_MEASURE = 50  # to settle a radius or a diameter


def search_seconds(graph: Csr) -> float:
    return (graph.size + 2 * graph.edge_count) / EDGE_VISITS_PER_SECOND


def measure_seconds(graph: Csr) -> float:
    return SEARCHES_PER_MEASURE * search_seconds(graph)


def shrinking_seconds(graph: Csr, radius: int, delta: int) -> float:
    """For a rule that adds ties until the diameter is `delta`, and measures it after each."""
    ties = graph.size / 3 ** min(max(delta - radius, 0), 20)
    return max(ties, 2) * (measure_seconds(graph) + 0.001)
