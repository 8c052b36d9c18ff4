"""The fewest ties for each goal, with proof: a hitting set whose conditions are added as they are broken."""

import math
import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from netbuild.algorithms import center, diameter, greedy
from netbuild.algorithms.conditions import require_center, require_diameter, require_reach
from netbuild.algorithms.coverage import Coverage, closing_step
from netbuild.algorithms.hitting_set import HittingSet
from netbuild.algorithms.steps import Goal, Settings, Step, Steps, detail
from netbuild.algorithms.verdict import Verdict
from netbuild.graph.csr import node_array
from netbuild.graph.network import Network
from netbuild.graph.search import distances
from netbuild.progress import checkpoint, deadline, quietly, report
from netbuild.wording import count

PSEUDOCODE = (
    "S ← ∅",
    "best ← the best quick heuristic's ties",
    "while a smaller set meets the conditions:",
    "  test it; keep it, or add what it broke",
    "add the best set's nodes to S",
    "return S",
)

HEURISTICS_GRACE = 1.0  # the starting heuristics get half the time limit, but at least these seconds
SMALL = 30_000_000  # nodes × edges; up to here even betweenness is quick
PICKS_SHOWN = 60  # a larger answer is tied in one step

Heuristics = dict[str, Callable[[Network, Settings], Steps]]
Check = Callable[[HittingSet, list[int]], bool]


def exact_cover(network: Network, settings: Settings) -> Steps:
    """A smallest set with every node within r−1 hops."""
    search = _Search(network, settings, Goal.COVER)
    if network.radius == 1:
        search.bound = network.node_count  # a tie covers only itself
    else:
        search.start_from(_cover_heuristics(network))
        with deadline(search.until):
            search.narrow(search.new_model(), partial(require_reach, network, reach=network.radius - 1))
    return (yield from search.steps())


def exact_diameter(network: Network, settings: Settings) -> Steps:
    """A smallest set that leaves the diameter at most Δ."""
    search = _Search(network, settings, Goal.DIAMETER)
    delta = settings.target
    heuristics: Heuristics = {"Periphery": diameter.periphery, "CP": diameter.center_periphery}
    if delta >= network.diameter:
        search.bound = 1
        heuristics = {"Preserve": diameter.preserve, **heuristics}
    search.start_from({"A sweep of the outskirts": _near_everyone, **heuristics})
    with deadline(search.until):
        search.narrow(search.new_model(), partial(require_diameter, network, delta=delta))
    return (yield from search.steps())


def exact_broker(network: Network, settings: Settings) -> Steps:
    """A smallest set that puts the newcomer in the center.

    More ties can push the newcomer out of the center, so each level of its eccentricity is searched
    apart: r+1, where the radius rises, then r, r−1 and so on while a smaller answer could hide there.
    """
    search = _Search(network, settings, Goal.CENTER)
    radius = network.radius
    if network.is_complete:
        search.bound = network.node_count
        return (yield from search.steps())
    if radius > 1:
        search.start_from(_cover_heuristics(network))

    risen = search.new_model()

    def search_above_radius(until: float) -> int:
        with deadline(until):
            if not risen.conditions:
                risen.forbid([distances(network.graph, network.eccentricities.center()) < radius])
            search.narrow(risen, partial(require_center, network, level=radius + 1))
        return search.bound

    # That level is usually empty and soon settled; if not, it gets what time the others leave.
    above = search_above_radius(time.monotonic() + (search.until - time.monotonic()) / 4)
    searched_levels, lower_levels = network.node_count, 2
    for level in range(radius, 1, -1):
        # Reach alone gives a bound for this level and all below it.
        model, search.bound = search.new_model(), lower_levels
        with deadline(search.until):
            search.narrow(model, partial(require_reach, network, reach=level - 1))
        lower_levels = search.bound
        with deadline(search.until):
            search.narrow(model, partial(require_center, network, level=level))
        searched_levels = min(searched_levels, search.bound)
        if lower_levels >= len(search.best) or time.monotonic() > search.until:
            break
    else:
        lower_levels = network.node_count  # level 1 means a tie to everyone
    search.bound = above
    search.bound = min(search_above_radius(search.until), searched_levels, lower_levels)
    return (yield from search.steps())


def _is_small(network: Network) -> bool:
    return network.node_count * network.edge_count <= SMALL


def _cover_heuristics(network: Network) -> Heuristics:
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


def _near_everyone(network: Network, settings: Settings) -> Steps:
    """With a tie within (Δ−2)/2 of everyone, every pair is within Δ. Quick even where Δ is tiny."""
    reach = (settings.target - 2) // 2
    uncovered = np.ones(network.node_count, np.bool_)
    for node in np.argsort(-network.degrees, kind="stable").tolist() if reach > 0 else ():
        if uncovered[node]:
            uncovered &= distances(network.graph, node, reach) > reach
            yield Step(0, "", picked=(node,))
    return None


class _Search:
    """The best set so far, which always meets the goal, and a bound under which none does."""

    def __init__(self, network: Network, settings: Settings, goal: Goal) -> None:
        self.network, self.settings, self.goal = network, settings, goal
        self.began = time.monotonic()
        self.until = self.began + settings.time_limit
        self.best = list(range(network.node_count))  # a tie to everyone meets every goal
        self.start, self.starter = self.best, "Tying to everyone"
        # With one tie, the newcomer is farther out than its friend, and shortens no path.
        self.bound = 2
        self._models: list[HittingSet] = []

    def new_model(self) -> HittingSet:
        self._models.append(HittingSet(self.network.degrees))
        return self._models[-1]

    def start_from(self, heuristics: Heuristics) -> None:
        settings = Settings(self.settings.delta, self.settings.seed)
        # On a small network they take moments, unless kernels are compiling, which must not cost them their turn.
        small = self.network.node_count <= 200 if self.goal == Goal.DIAMETER else _is_small(self.network)
        allowed = math.inf if small else max(self.settings.time_limit / 2, HEURISTICS_GRACE)
        with deadline(time.monotonic() + allowed):
            for title, heuristic in heuristics.items():
                ties: list[int] = []
                for step in heuristic(self.network, settings):
                    checkpoint()
                    ties += step.picked
                    if len(ties) >= len(self.best):
                        break
                if ties and self._offer(ties):
                    self.start, self.starter = ties, title
                if len(self.best) <= self.bound:
                    break

    def narrow(self, model: HittingSet, check: Check) -> None:
        """Raise the bound and shrink the best set until they meet.

        Where `check` asks less than the goal does, the bound stops at the optimum of what it asks.
        """
        ceiling = len(self.best)
        candidate: list[int] | None = []
        while self.bound < ceiling:
            self._report()
            # Greedy answers are cheap, and find most of the conditions that matter.
            while candidate is not None:
                checkpoint()
                with quietly():
                    passed = check(model, candidate)
                if passed:
                    self._offer(candidate)
                    ceiling, candidate = len(candidate), []
                self.bound = max(self.bound, min(model.quick_bound(), ceiling))
                if self.bound >= ceiling:
                    return
                candidate = model.extend(candidate, ceiling - 1) or model.extend([], ceiling - 1)
            # Some time is held back, to repair an answer that breaks conditions not yet known.
            pause = self.until - (self.until - time.monotonic()) / 8
            candidate, self.bound = model.solve(self.bound, ceiling - 1, pause)

    def _offer(self, ties: list[int]) -> bool:
        """Keep a set if it is smaller and, measured on G⊕u, meets the goal."""
        better = len(ties) < len(self.best) and Verdict(self.network, ties).meets(self.goal, self.settings.delta)
        if better:
            self.best = ties
        return better

    def _report(self) -> None:
        spent = min((time.monotonic() - self.began) / max(self.settings.time_limit, 0.001), 1)
        report(f"Best so far: {count(len(self.best), 'tie')}. Looking for fewer", spent)

    def steps(self) -> Steps:
        network, size = self.network, len(self.best)
        bound = min(self.bound, size)
        coverage = Coverage(network)
        on_diameter = self.goal == Goal.DIAMETER
        yield diameter.opening_step(network, self.settings.target) if on_diameter else coverage.begin()
        reason = f"{self.starter} meets the goal with {count(len(self.start), 'tie')}: the number to beat."
        yield Step(1, reason, looked_at=detail(node_array(self.start)))
        yield Step(3, self._account(bound), looked_at=detail(node_array(self.best)))
        ties = sorted(self.best, key=lambda node: (-network.degrees[node], node))
        yield from self._tie_for_diameter(ties) if on_diameter else self._tie_and_cover(coverage, ties)
        yield closing_step(network, ties, line=5)
        return bound

    def _account(self, bound: int) -> str:
        size, conditions = len(self.best), sum(model.conditions for model in self._models)
        found = f"The search finds a set of {size:,}. " if size < len(self.start) else ""
        if bound < size:
            return f"{found}Time runs out before a proof: at least {count(bound, 'tie')} are needed."
        if conditions:
            return f"{found}No smaller set meets the {count(conditions, 'condition')} that it found."
        return f"{found}No smaller set can meet this goal, so there is nothing to search for."

    def _groups(self, ties: list[int]) -> Iterator[tuple[list[int], str]]:
        if len(ties) > PICKS_SHOWN:
            yield ties, f"The newcomer ties to all {len(ties):,} nodes of the best set."
            return
        for place, node in enumerate(ties, 1):
            yield [node], f"{self.network.name(node)} is tie {place} of {len(ties)} in the best set."

    def _tie_for_diameter(self, ties: list[int]) -> Iterator[Step]:
        # The diameter after each tie is left to whoever shows it: measuring it here would overrun the limit.
        for group, reason in self._groups(ties):
            yield Step(4, reason, picked=tuple(group))

    def _tie_and_cover(self, coverage: Coverage, ties: list[int]) -> Iterator[Step]:
        for group, reason in self._groups(ties):
            if len(group) == 1:
                yield Step(4, reason, picked=(group[0],))
                yield coverage.cover_from(group[0], line=4)
            else:
                covered = np.flatnonzero(distances(self.network.graph, group) <= coverage.reach)
                yield Step(4, reason, picked=tuple(group), covered=covered)
