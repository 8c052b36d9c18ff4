"""What an algorithm is given, and what it yields."""

from collections.abc import Generator
from dataclasses import dataclass, field
from enum import StrEnum

from netbuild.graph.csr import node_array
from netbuild.kernels.compiling import Array
from netbuild.limits import DEFAULT_TIME_LIMIT
from netbuild.progress import Found

# Lists that only explain a step are left out past this length, so that long runs stay linear in size.
DETAIL_LIMIT = 1000


class Goal(StrEnum):
    CENTER = "center"
    COVER = "cover"
    DIAMETER = "diameter"


@dataclass(frozen=True)
class Settings:
    delta: int | None = None  # the target diameter; None for the other goals
    seed: int = 0
    time_limit: float = DEFAULT_TIME_LIMIT
    alternatives: bool = False  # fill in `Step.equally_good` even where that takes extra work
    kept: Found | None = None  # where an exact search was stopped; it is then not run again

    @property
    def target(self) -> int:
        assert self.delta is not None, "solve() gives every diameter algorithm a target"
        return self.delta


NOBODY = node_array([])


@dataclass(frozen=True, eq=False, slots=True)
class Step:
    """One thing that an algorithm did. Nodes are numbers: `network.labels[node]` is the label.

    line, reason: its line of the algorithm's pseudocode, and why, in a sentence.
    picked, covered, looked_at: the nodes that it newly tied to, newly covered, and examined.
    equally_good: those that its rule would also have allowed it to pick.
    path, center, diameter: the walk or shortest path, the center node and the diameter that it worked with, if any.
    bridges: the new ties between two members, when networks merge.

    >>> import netbuild
    >>> netbuild.solve(netbuild.read("florentine"), "s-max").steps[1].reason
    'Medici has the most ties, 6, of the 15 still uncovered.'
    """

    line: int  # of the algorithm's pseudocode, from 0
    reason: str
    picked: tuple[int, ...] = ()  # newly tied to the newcomer
    covered: Array = field(default_factory=lambda: NOBODY)  # newly covered, by the latest pick
    looked_at: Array = field(default_factory=lambda: NOBODY)
    path: tuple[int, ...] = ()  # a walk or shortest path; `network.node_count` stands for the newcomer
    center: int | None = None  # the center node that the algorithm works from, from here on
    equally_good: Array = field(default_factory=lambda: NOBODY)  # what the rule allowed it to pick
    diameter: int | None = None  # of the current graph, where the algorithm measured it
    bridges: tuple[tuple[int, int], ...] = ()  # new ties between two members, when networks merge


# An exact solver returns the lower bound that it proved.
Steps = Generator[Step, None, int | None]


def detail(nodes: Array) -> Array:
    return node_array(nodes) if len(nodes) <= DETAIL_LIMIT else NOBODY
