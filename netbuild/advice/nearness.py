"""How near the subject is to the targets, and how that compares with everyone else. All of it is measured on H."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from netbuild.graph.closeness import total_tolls
from netbuild.graph.search import UNREACHED, distances
from netbuild.graph.ways.tolls import Tolls
from netbuild.kernels.compiling import Array
from netbuild.search.situation import Situation

RANKED_UP_TO = 4e10  # arcs to be looked at; a few seconds


class _Distances(NamedTuple):
    farthest: float
    total_hops: float
    average: float


class Nearness(_Distances):
    """Distances from the subject to the targets. All three are infinite if some target is out of reach.

    >>> nearness = Nearness.of(np.array([1, 2, 4, UNREACHED]))
    >>> nearness.closeness, nearness.within(2), nearness.unreached, nearness.farthest, nearness.reached.farthest
    (1.75, 2, 1, inf, 4)
    """

    counts: dict[int, int]  # of the targets at each distance
    unreached: int

    @classmethod
    def of(cls, hops: Array) -> "Nearness":
        levels, counts = np.unique(hops[hops < UNREACHED], return_counts=True)
        return cls._counted(dict(zip(levels.tolist(), counts.tolist(), strict=True)), int((hops >= UNREACHED).sum()))

    @classmethod
    def _counted(cls, counts: dict[int, int], unreached: int) -> "Nearness":
        total = sum(hops * count for hops, count in counts.items())
        distances = max(counts, default=0), total, total / max(sum(counts.values()), 1)
        nearness = cls(*(3 * [math.inf] if unreached else distances))
        nearness.counts, nearness.unreached = counts, unreached
        return nearness

    @property
    def reached(self) -> "Nearness":
        """Without those who are out of reach."""
        return self._counted(self.counts, 0)

    @property
    def closeness(self) -> float:
        """The sum of 1/distance."""
        return math.fsum(count / hops for hops, count in self.counts.items())

    def within(self, limit: int) -> int:
        return sum(count for hops, count in self.counts.items() if hops <= limit)


class Rank(NamedTuple):
    """By the distances to everyone. Those who are equally near share the better place."""

    place: int
    among: int


def knows_anyone(situation: Situation, ties: Sequence[int]) -> bool:
    return bool(len(ties) or len(situation.friends) or len(situation.acquaintances))


def nearness(situation: Situation, ties: Sequence[int]) -> Nearness | None:
    """None for someone without any tie."""
    return Nearness.of(situation.hops(ties)[situation.is_target]) if knows_anyone(situation, ties) else None


def ranked_by(situation: Situation, goal: str) -> str:
    """The average says little where some cannot reach others."""
    all_reach_all = situation.network.is_connected and situation.measure.direction == "both"
    return "average" if all_reach_all and goal != "closeness" else "closeness"


def can_rank(situation: Situation) -> bool:
    return situation.work_from(situation.everyone) <= RANKED_UP_TO


def rank(situation: Situation, ties: Sequence[int], goal: str = "average") -> Rank | None:
    """Takes a search from every node. None for a newcomer without any tie."""
    if situation.member is None and not knows_anyone(situation, ties):
        return None
    ways = situation.joined_ways(ties)
    tolls = Tolls.of_closeness if ranked_by(situation, goal) == "closeness" else Tolls.of_distance
    totals = total_tolls(ways, tolls(ways.size))
    return Rank(1 + int((totals < totals[situation.subject]).sum()), len(totals))


def in_center(situation: Situation, ties: Sequence[int]) -> bool:
    """In hops, both ways, whatever the measure."""
    farthest = int(distances(situation.joined(ties), situation.subject).max())
    return farthest < UNREACHED and farthest == situation.measures(ties).radius()
