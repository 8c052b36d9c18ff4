"""What each tie of an answer adds, and how the subject could come by it."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from netbuild.advice.nearness import Nearness, knows_anyone
from netbuild.graph.network import Network
from netbuild.graph.search import UNREACHED
from netbuild.kernels.compiling import Array
from netbuild.progress import checkpoint
from netbuild.search.situation import Situation


class _Why(NamedTuple):
    tie: Hashable
    closer: list[Hashable]  # the targets that are nearer with it than without it
    without: Nearness | None  # None if the subject would know nobody
    introducers: list[Hashable]  # whom the subject knows already, and who are the last step to this person
    route: list[Hashable]  # those in between on a shortest way to this person that passes nobody who is avoided


class Reason(_Why):
    """Why one tie is in the answer, given the others. People are labels, the best connected first."""

    opens = 0  # the number of targets that no path would reach without it
    acquaintance = False  # whether the subject knows this person already, but slightly


def best_connected_first(network: Network, nodes: Sequence[int] | Array) -> list[int]:
    ordered = np.sort(np.asarray(nodes, np.int64))
    return ordered[np.argsort(-network.degrees[ordered], kind="stable")].tolist()


class Effect(NamedTuple):
    """A `Reason` in node numbers, with everyone's hops if the tie were not made."""

    tie: int
    closer: Array
    hops_without: Array
    without: Nearness | None
    introducers: list[int]
    route: list[int]
    acquaintance: bool

    @property
    def opens(self) -> int:
        return int((self.hops_without[self.closer] >= UNREACHED).sum())

    def reason(self, situation: Situation) -> Reason:
        network = situation.network
        closer = network.labels_of(best_connected_first(network, self.closer))
        introducers, route = network.labels_of(self.introducers), network.labels_of(self.route)
        reason = Reason(network.labels[self.tie], closer, self.without, introducers, route)
        reason.opens, reason.acquaintance = self.opens, self.acquaintance
        return reason


def effects(situation: Situation, ties: Sequence[int]) -> Iterator[Effect]:
    """One search for each tie."""
    hops = situation.hops(ties)
    introduce = _introductions(situation)
    for tie in ties:
        checkpoint()
        others = [other for other in ties if other != tie]
        without = situation.hops(others)
        yield Effect(
            tie,
            np.flatnonzero((hops < without) & situation.is_target),
            without,
            Nearness.of(without[situation.is_target]) if knows_anyone(situation, others) else None,
            *introduce(tie),
            acquaintance=tie in situation.acquaintances,
        )


def _introductions(situation: Situation) -> Callable[[int], tuple[list[int], list[int]]]:
    """For a tie, its introducers and its route. Nobody who is avoided can be asked for that favour."""
    hops, ways = situation.hops(closed=situation.avoid), situation.ways
    is_known = np.zeros(ways.size, np.bool_)
    is_known[situation.friends] = is_known[situation.acquaintances] = True

    def introduce(tie: int) -> tuple[list[int], list[int]]:
        if hops[tie] == UNREACHED:
            return [], []
        last_steps = ways.last_steps(hops, tie)
        if situation.member in last_steps.tolist():
            return [], []
        introducers = best_connected_first(situation.network, last_steps[is_known[last_steps]])
        route = ways.route(hops, (introducers or last_steps)[0])
        return introducers, [node for node in route if node != situation.member]

    return introduce
