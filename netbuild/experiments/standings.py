"""An experiment's leaderboard: the paper's heuristics, the baseline and users' rules, best first."""

from typing import NamedTuple

from netbuild.algorithms.catalog import Algorithm
from netbuild.algorithms.steps import Goal
from netbuild.experiments.results import Results
from netbuild.experiments.statistics import Estimate, against_optimum, algorithms_in, rate


class Standing(NamedTuple):
    algorithm: Algorithm
    fewest: Estimate  # how often it meets the goal with the fewest ties
    mean_ties: float
    graphs: int


def standings(results: Results, goal: Goal) -> list[Standing]:
    """Empty if all are the paper's. One that lacks some of the graphs cannot be compared, and comes last."""
    rows = against_optimum(results.table, goal)
    heuristics = [entry for entry in algorithms_in(rows).values() if not entry.exact]
    if all(entry.in_paper for entry in heuristics):
        return []
    found = []
    for entry in heuristics:
        own = rows[rows.algorithm == entry.key]
        found.append(Standing(entry, rate(own.hit.dropna()), float(own.ties.mean()), own.graph.nunique()))
    return sorted(found, key=lambda each: (-each.graphs, -each.fewest.value if each.fewest.n else 0, each.mean_ties))
