"""The fewest ties for each goal, with proof: advice for someone with no situation, told as steps."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from netbuild.algorithms import center, diameter, greedy
from netbuild.algorithms.coverage import Coverage, closing_step
from netbuild.algorithms.steps import Goal, Settings, Step, Steps, detail
from netbuild.algorithms.verdict import Verdict
from netbuild.graph.csr import node_array
from netbuild.graph.network import Network
from netbuild.graph.search import distances
from netbuild.progress import Found, checkpoint
from netbuild.search.goals import aim_for
from netbuild.search.goals.diameter import Diameter
from netbuild.search.situation import Situation
from netbuild.search.standing import Standing
from netbuild.wording import count

PSEUDOCODE = (
    "S ← ∅",
    "best ← a quick heuristic's ties",
    "while a smaller set meets the conditions:",
    "  test it; keep it, or add what it broke",
    "add the best set's nodes to S",
    "return S",
)

HEURISTICS_GRACE = 0.25  # seconds beyond the time limit
SMALL = 30_000_000  # nodes × edges; up to here even betweenness is quick
FEW_NODES = 200  # up to here the heuristics take moments, and always get them
TINY = 50  # nodes; up to here CP and Periphery often settle a diameter sooner than the search starts
PICKS_SHOWN = 60  # a larger answer is tied in one step

Heuristic = Callable[[Network, Settings], Steps]
Heuristics = dict[str, Heuristic]


def exact_cover(network: Network, settings: Settings) -> Steps:
    """A smallest set with every node within r−1 hops."""
    # With a radius of 1, a tie covers only itself.
    least = network.node_count if network.radius == 1 else 2
    return (
        yield from _exact(network, settings, Goal.COVER, _cover_heuristics(network), ["Imp-Center", "S-Max"], least)
    )


def exact_broker(network: Network, settings: Settings) -> Steps:
    """A smallest set that puts the newcomer in the center."""
    # With one tie, the newcomer is farther out than its friend, and shortens no path.
    least = network.node_count if network.is_complete else 2
    return (yield from _exact(network, settings, Goal.CENTER, _cover_heuristics(network), ["S-Max", "Center"], least))


def exact_diameter(network: Network, settings: Settings) -> Steps:
    """A smallest set that leaves the diameter at most Δ."""
    heuristics: Heuristics = {"Preserve": diameter.preserve} if settings.target >= network.diameter else {}
    least = 1 if heuristics else 2
    heuristics["A sweep of the outskirts"] = _near_everyone
    heuristics |= {"CP": diameter.center_periphery, "Periphery": diameter.periphery}
    first = list(heuristics) if network.node_count <= TINY else list(heuristics)[:-2]
    return (yield from _exact(network, settings, Goal.DIAMETER, heuristics, first, least))


def _near_everyone(network: Network, settings: Settings) -> Steps:
    yield Step(0, "", picked=tuple(Diameter(Situation(network), settings.target).quick_answer().tolist()))
    return None


def _cover_heuristics(network: Network) -> Heuristics:
    heuristics: Heuristics = {
        "S-Max": greedy.simplified_max_degree,
        "Center": center.center,
        "S-ML": greedy.simplified_min_leaf,
        "Imp-Center": center.improved_center,
        "Max": greedy.max_degree,
        "ML": greedy.min_leaf,
    }
    if network.node_count * network.edge_count <= SMALL:
        heuristics |= {"S-Btw": greedy.simplified_max_betweenness, "Btw": greedy.max_betweenness}
    return heuristics


def _exact(
    network: Network, settings: Settings, goal: Goal, heuristics: Heuristics, first: list[str], least: int
) -> Steps:
    """The `first` heuristics give the search its start, and no answer has fewer ties than `least`."""
    everyone = tuple(range(network.node_count))  # a tie to everyone meets every goal
    standing = Standing(settings.time_limit, Found(everyone, len(everyone), least))
    starter, start = "Tying to everyone", everyone

    def try_heuristics(titles: list[str], share: float) -> None:
        nonlocal starter, start
        with standing.until(share, math.inf if network.node_count <= FEW_NODES else HEURISTICS_GRACE):
            for title in titles:
                ties = (
                    [] if standing.is_settled else _ties_of(heuristics[title], network, settings, standing.found.value)
                )
                if ties and Verdict(network, ties).meets(goal, settings.delta):
                    starter, start = title, tuple(ties)
                    standing.offer(ties)

    try_heuristics(first, 0.5)
    if settings.kept:
        standing.offer(settings.kept.ties or everyone)
        standing.prove(settings.kept.bound)
    elif not standing.is_settled:
        with standing.until(1):
            aim_for(Situation(network), goal, settings.delta, settings.seed).search(standing)
        # A search that was cut short must not lose to a heuristic.
        try_heuristics([title for title in heuristics if title not in first], 1)
    best, bound = standing.found.ties or everyone, round(standing.found.bound)

    coverage = Coverage(network)
    yield diameter.opening_step(network, settings.target) if goal == Goal.DIAMETER else coverage.begin()
    reason = f"{starter} meets the goal with {count(len(start), 'tie')}: the number to beat."
    yield Step(1, reason, looked_at=detail(node_array(start)))
    account = " ".join([_account(len(start), len(best), bound, least), *standing.found.notes])
    yield Step(3, account, looked_at=detail(node_array(best)))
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


def _ties_of(heuristic: Heuristic, network: Network, settings: Settings, below: float) -> list[int]:
    """None at all if it needs `below` or more."""
    ties: list[int] = []
    for step in heuristic(network, Settings(settings.delta, settings.seed)):
        checkpoint()
        ties += step.picked
        if len(ties) >= below:
            return []
    return ties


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
