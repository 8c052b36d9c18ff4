"""What a set of ties does for the subject, and what each of them adds. All of it is measured on H."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from netbuild.graph.closeness import total_hops
from netbuild.graph.network import Network
from netbuild.graph.search import UNREACHED, descend, distances
from netbuild.kernels.compiling import Array
from netbuild.progress import checkpoint
from netbuild.search.situation import Situation


class Nearness(NamedTuple):
    """Hops from the subject to the targets."""

    farthest: int
    total_hops: int
    average: float


class Reason(NamedTuple):
    """Why one tie is in the answer, given the others. People are labels, the best connected first."""

    tie: Hashable
    closer: list[Hashable]  # the targets that are nearer with it than without it
    without: Nearness | None  # None if the subject would know nobody
    introducers: list[Hashable]  # whom the subject knows already, and who know this person
    route: list[Hashable]  # those in between on a shortest way to this person that passes nobody who is avoided


class Rank(NamedTuple):
    """By total hops to everyone. Those with equal totals share the better place."""

    place: int
    among: int


def nearness(situation: Situation, ties: Sequence[int]) -> Nearness | None:
    """None for a newcomer without any tie."""
    return _nearness(situation, situation.hops(ties)) if _knows_anyone(situation, ties) else None


def _knows_anyone(situation: Situation, ties: Sequence[int]) -> bool:
    return bool(len(ties) or len(situation.friends))


def _nearness(situation: Situation, hops: Array) -> Nearness:
    wanted = hops[situation.is_target]
    total = int(wanted.sum(dtype=np.int64))
    return Nearness(int(wanted.max(initial=0)), total, total / max(len(wanted), 1))


def rank(situation: Situation, ties: Sequence[int]) -> Rank | None:
    """Takes a search from every node."""
    if not _knows_anyone(situation, ties):
        return None
    totals = total_hops(situation.joined(ties))
    return Rank(1 + int((totals < totals[situation.subject]).sum()), len(totals))


def in_center(situation: Situation, ties: Sequence[int]) -> bool:
    return _knows_anyone(situation, ties) and int(situation.hops(ties).max()) == situation.measures(ties).radius()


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

    def reason(self, situation: Situation) -> Reason:
        network = situation.network
        closer = network.labels_of(best_connected_first(network, self.closer))
        introducers, route = network.labels_of(self.introducers), network.labels_of(self.route)
        return Reason(network.labels[self.tie], closer, self.without, introducers, route)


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
            _nearness(situation, without) if _knows_anyone(situation, others) else None,
            *introduce(tie),
        )


def _introductions(situation: Situation) -> Callable[[int], tuple[list[int], list[int]]]:
    """For a tie, its introducers and its route. Nobody who is avoided can be asked for that favour."""
    network, askable = situation.network, situation.everyone.copy()
    askable[situation.avoid] = False
    friends, nodes = situation.friends[askable[situation.friends]], np.flatnonzero(askable)
    if not len(friends):
        return lambda _: ([], [])
    graph = network.graph.induced(nodes)
    from_friends = distances(graph, np.searchsorted(nodes, friends))

    def introduce(tie: int) -> tuple[list[int], list[int]]:
        introducers = best_connected_first(network, np.intersect1d(friends, network.graph.neighbours(tie)))
        place = int(np.searchsorted(nodes, tie))
        if introducers or from_friends[place] == UNREACHED:
            return introducers, introducers[:1]
        return [], nodes[descend(graph, from_friends, place)[:0:-1]].tolist()

    return introduce
