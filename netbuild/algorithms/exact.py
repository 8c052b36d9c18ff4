"""The fewest ties for each goal, with proof: advice for someone with no situation, told as steps."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from netbuild.advice.goals import aim_for
from netbuild.advice.goals.standing import Standing
from netbuild.advice.situation import Situation
from netbuild.algorithms import center, diameter, greedy
from netbuild.algorithms.coverage import Coverage, closing_step
from netbuild.algorithms.steps import Goal, Settings, Step, Steps, detail
from netbuild.algorithms.verdict import Verdict
from netbuild.graph.csr import node_array
from netbuild.graph.network import Network
from netbuild.graph.search import distances
from netbuild.progress import Found, checkpoint
from netbuild.wording import count

PSEUDOCODE = (
    "S ← ∅",
    "best ← the best quick heuristic's ties",
    "while a smaller set meets the conditions:",
    "  test it; keep it, or add what it broke",
    "add the best set's nodes to S",
    "return S",
)

HEURISTICS_GRACE = 0.25  # seconds; the starting heuristics get these, and a fiftieth of the time limit
SMALL = 30_000_000  # nodes × edges; up to here even betweenness is quick
PICKS_SHOWN = 60  # a larger answer is tied in one step

Heuristics = dict[str, Callable[[Network, Settings], Steps]]


def exact_cover(network: Network, settings: Settings) -> Steps:
    """A smallest set with every node within r−1 hops."""
    # With a radius of 1, a tie covers only itself.
    least = network.node_count if network.radius == 1 else 2
    return (yield from _exact(network, settings, Goal.COVER, _cover_heuristics(network), least))


def exact_broker(network: Network, settings: Settings) -> Steps:
    """A smallest set that puts the newcomer in the center."""
    # With one tie, the newcomer is farther out than its friend, and shortens no path.
    least = network.node_count if network.is_complete else 2
    return (yield from _exact(network, settings, Goal.CENTER, _cover_heuristics(network), least))


def exact_diameter(network: Network, settings: Settings) -> Steps:
    """A smallest set that leaves the diameter at most Δ."""
    heuristics: Heuristics = {"CP": diameter.center_periphery, "Periphery": diameter.periphery}
    if settings.target < network.diameter:
        return (yield from _exact(network, settings, Goal.DIAMETER, heuristics, 2))
    return (yield from _exact(network, settings, Goal.DIAMETER, {"Preserve": diameter.preserve, **heuristics}, 1))


def _is_small(network: Network) -> bool:
    return network.node_count * network.edge_count <= SMALL


def _cover_heuristics(network: Network) -> Heuristics:
    if network.radius == 1:
        return {}
    heuristics: Heuristics = {
        "Center": center.center,
        "Imp-Center": center.improved_center,
        "S-Max": greedy.simplified_max_degree,
        "S-ML": greedy.simplified_min_leaf,
        "Max": greedy.max_degree,
        "ML": greedy.min_leaf,
    }
    if _is_small(network):
        heuristics |= {"S-Btw": greedy.simplified_max_betweenness, "Btw": greedy.max_betweenness}
    return heuristics


def _exact(network: Network, settings: Settings, goal: Goal, heuristics: Heuristics, least: int) -> Steps:
    everyone = tuple(range(network.node_count))  # a tie to everyone meets every goal
    standing = Standing(settings.time_limit, Found(everyone, len(everyone), least))
    starter = _start(network, settings, goal, heuristics, standing)
    start = standing.found.ties or everyone
    if settings.kept:
        standing.offer(settings.kept.ties or everyone, settings.kept.value)
        standing.prove(settings.kept.bound)
    elif not standing.is_settled:
        with standing.until(1):
            aim_for(Situation(network), goal, settings.delta, settings.seed).search(standing)
    best, bound = standing.found.ties or everyone, round(standing.found.bound)

    coverage = Coverage(network)
    yield diameter.opening_step(network, settings.target) if goal == Goal.DIAMETER else coverage.begin()
    reason = f"{starter} meets the goal with {count(len(start), 'tie')}: the number to beat."
    yield Step(1, reason, looked_at=detail(node_array(start)))
    yield Step(3, _account(len(start), len(best), bound, least), looked_at=detail(node_array(best)))
    ties = sorted(best, key=lambda node: (-network.degrees[node], node))
    for group, reason in _groups(network, ties):
        if goal == Goal.DIAMETER:
            # The diameter after each tie is left to whoever shows it: measuring it here would overrun the limit.
            yield Step(4, reason, picked=tuple(group))
        elif len(group) == 1:
            yield Step(4, reason, picked=(group[0],))
            yield coverage.cover_from(group[0], line=4)
        else:
            covered = np.flatnonzero(distances(network.graph, group) <= coverage.reach)
            yield Step(4, reason, picked=tuple(group), covered=covered)
    yield closing_step(network, ties, line=5)
    return bound


def _start(network: Network, settings: Settings, goal: Goal, heuristics: Heuristics, standing: Standing) -> str:
    """Offer the heuristics' answers. Returns the name of the best."""
    starter, plain = "Tying to everyone", Settings(settings.delta, settings.seed)
    small = network.node_count <= 200 if goal == Goal.DIAMETER else _is_small(network)
    with standing.until(0.02, math.inf if small else HEURISTICS_GRACE):
        for title, heuristic in heuristics.items():
            if standing.is_settled:
                break
            ties: list[int] = []
            for step in heuristic(network, plain):
                checkpoint()
                ties += step.picked
                if len(ties) >= standing.found.value:
                    break
            if len(ties) < standing.found.value and Verdict(network, ties).meets(goal, settings.delta):
                starter = title
                standing.offer(ties, len(ties))
    return starter


def _account(start: int, best: int, bound: int, least: int) -> str:
    found = f"The search finds a set of {best:,}. " if best < start else ""
    if bound < best:
        return f"{found}It ends before a proof: at least {count(bound, 'tie')} are needed."
    if start > least:
        return f"{found}No smaller set meets the conditions that it found."
    return "No smaller set can meet this goal, so there is nothing to search for."


def _groups(network: Network, ties: list[int]) -> Iterator[tuple[list[int], str]]:
    if len(ties) > PICKS_SHOWN:
        yield ties, f"The newcomer ties to all {len(ties):,} nodes of the best set."
        return
    for place, node in enumerate(ties, 1):
        yield [node], f"{network.name(node)} is tie {place} of {len(ties)} in the best set."
