"""Every algorithm. The API, the CLI, the pages and the experiments offer whatever is listed here."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from netbuild.algorithms import center, diameter, exact, greedy, textbook
from netbuild.algorithms.own.rule import Rule
from netbuild.algorithms.steps import Goal, Settings, Steps
from netbuild.errors import InputError
from netbuild.graph import forecast
from netbuild.graph.network import Network
from netbuild.kernels.threads import thread_count

COVER_AND_CENTER = (Goal.COVER, Goal.CENTER)


@dataclass(frozen=True)
class Algorithm:
    key: str
    title: str
    idea: str  # a few plain words
    run: Callable[[Network, Settings], Steps]
    pseudocode: tuple[str, ...]
    colour: str  # the same in every chart
    goals: tuple[Goal, ...] = COVER_AND_CENTER  # the first is the one that it aims at
    exact: bool = False
    random: bool = False
    deletes_covered: bool = False  # it works in F
    uses_betweenness: bool = False
    keeps_diameter: bool = False  # its Δ is always diam(G)
    in_paper: bool = True  # if not, it has no part in the paper's claims, nor in an experiment unless named
    rule: Rule | None = None  # if it is a user's own

    @property
    def goal(self) -> Goal:
        return self.goals[0]

    @property
    def origin(self) -> str:
        """For a leaderboard."""
        if self.rule:
            return Path(self.rule.path).name if self.rule.source else "a user's rule"
        return "exact search" if self.exact else "the paper" if self.in_paper else "the textbook"

    @property
    def identity(self) -> str:
        """For keys of caches: it changes when a user's rule does."""
        return f"{self.key} {self.rule.version}" if self.rule else self.key

    def expected_seconds(self, network: Network, settings: Settings) -> float:
        if self.exact:
            return settings.time_limit
        if self.uses_betweenness:
            return network.node_count * forecast.search_seconds(network.graph) / thread_count()
        if self.random and settings.delta is not None:
            return forecast.shrinking_seconds(network.graph, network.radius, settings.delta)
        return forecast.measure_seconds(network.graph)


# fmt: off
_ENTRIES = (
    Algorithm("max", "Max", "most ties first; covered nodes are deleted",
              greedy.max_degree, greedy.MAX, "#f0a35e", deletes_covered=True),
    Algorithm("s-max", "S-Max", "most ties first; nothing is deleted",
              greedy.simplified_max_degree, greedy.S_MAX, "#d9560b"),
    Algorithm("btw", "Btw", "best go-between first; covered nodes are deleted",
              greedy.max_betweenness, greedy.BTW, "#7db8f0", deletes_covered=True, uses_betweenness=True),
    Algorithm("s-btw", "S-Btw", "best go-between first; nothing is deleted",
              greedy.simplified_max_betweenness, greedy.S_BTW, "#2470d6", uses_betweenness=True),
    Algorithm("ml", "ML", "walk in from a leaf; covered nodes are deleted",
              greedy.min_leaf, greedy.ML, "#6ccba4", deletes_covered=True),
    Algorithm("s-ml", "S-ML", "walk in from a leaf; nothing is deleted",
              greedy.simplified_min_leaf, greedy.S_ML, "#0f8f68"),
    Algorithm("center", "Center", "all friends of a center node",
              center.center, center.CENTER, "#c9a2ee"),
    Algorithm("imp-center", "Imp-Center", "a center node's friends, then what is left",
              center.improved_center, center.IMP_CENTER, "#9047d6"),
    Algorithm("greedy", "Greedy", "covers the most; the textbook's rule, not the paper's",
              textbook.greedy_cover, textbook.GREEDY, "#c2303f", in_paper=False),
    Algorithm("periphery", "Periphery", "tie both ends of a longest path",
              diameter.periphery, diameter.PERIPHERY, "#d6408b", (Goal.DIAMETER,), random=True),
    Algorithm("cp", "CP", "a center node, then the outskirts",
              diameter.center_periphery, diameter.CP, "#1aa3b8", (Goal.DIAMETER,), random=True),
    Algorithm("preserve", "Preserve", "keep the diameter as it is",
              diameter.preserve, diameter.PRESERVE, "#a98a1f", (Goal.DIAMETER,), keeps_diameter=True),
    Algorithm("exact-cover", "Exact cover", "the fewest ties, with proof",
              exact.exact_cover, exact.PSEUDOCODE, "#7b8494", (Goal.COVER,), exact=True),
    Algorithm("exact-broker", "Exact center", "the fewest ties, with proof",
              exact.exact_broker, exact.PSEUDOCODE, "#9a7b66", (Goal.CENTER,), exact=True),
    Algorithm("exact-diameter", "Exact diameter", "the fewest ties, with proof",
              exact.exact_diameter, exact.PSEUDOCODE, "#6f8a8a", (Goal.DIAMETER,), exact=True),
)
# fmt: on


class Catalog(dict[str, Algorithm]):
    """Every algorithm, by the key that `netbuild.solve` takes. Each has a `title`, an `idea` and its `goals`.

    >>> ALGORITHMS["s-max"].idea
    'most ties first; nothing is deleted'
    """

    def entries(self) -> list[Algorithm]:
        """A copy, since another thread may load a rule meanwhile."""
        return list(self.values())


BUILT_IN = {algorithm.key: algorithm for algorithm in _ENTRIES}
ALGORITHMS = Catalog(BUILT_IN)  # and users' rules, as they are loaded


def lookup(key: str) -> Algorithm:
    if not isinstance(key, str) or key not in ALGORITHMS:
        raise InputError(f"There is no algorithm {key!r}. Choose from {', '.join(ALGORITHMS)}.")
    return ALGORITHMS[key]


def algorithms_for(goal: Goal) -> list[Algorithm]:
    return [algorithm for algorithm in ALGORITHMS.entries() if goal in algorithm.goals]


def heuristics_for(goal: Goal) -> list[Algorithm]:
    """Those that take any target and give no proof."""
    return [entry for entry in algorithms_for(goal) if not entry.exact and not entry.keeps_diameter]


def exact_for(goal: Goal) -> Algorithm:
    return next(algorithm for algorithm in algorithms_for(goal) if algorithm.exact)
