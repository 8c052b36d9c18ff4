"""Nobody more central than the subject, at the least cost.

More ties can push the subject out of the center, since they are shortcuts for the others too. So each *level*
of its eccentricity is searched apart. With r the network's radius, the cases are:

- no new tie is needed;
- level r+1: everyone is within it, and no tie is nearer than r to a center node;
- level r and below: everyone is within it, so the ties are a cover.

At any level no other node's eccentricity may fall below it. That only gets worse with more ties, so a combination
of ties that brings a rival too close to everyone is forbidden for good.
"""

import math
from collections.abc import Iterator

import numpy as np

from netbuild.graph.csr import node_array
from netbuild.graph.search import BATCH, distances
from netbuild.graph.ways.waves import near_bits
from netbuild.kernels.compiling import Array
from netbuild.progress import checkpoint
from netbuild.search.goals.aim import Aim
from netbuild.search.goals.reach import Reach
from netbuild.search.standing import Standing
from netbuild.search.swaps import Needs, Swaps
from netbuild.solver.conditions import Conditions
from netbuild.solver.optimum import Search

FIRST_ROUNDS = 10  # at each level, before the next is looked at
RIVALS_PER_ROUND = 3
WITNESSES = 24


class _Levels:
    """A search for each eccentricity of the subject, opened from the highest down. The least of their bounds holds."""

    def __init__(self, standing: Standing) -> None:
        self._standing = standing
        self._searches: list[Search] = []
        self._unopened = 0.0  # a bound for the levels that have no search yet

    def has_room_at(self, within: Search, *, is_top: bool) -> bool:
        """Whether a cheaper answer may lie here or below. To have everyone `within` the level costs no more."""
        within.cost, within.bound = self._standing.found.value, max(self._unopened, self._standing.found.bound)
        within.run(lambda: not is_top and within.best is None and within.rounds < FIRST_ROUNDS)
        self._unopened = within.bound
        return within.best is not None or not within.is_closed

    def open(self, search: Search) -> None:
        search.bound = self._unopened
        self._searches.append(search)
        self._standing.follow(search, self._bound_without(search), lambda: search.rounds < FIRST_ROUNDS)

    def close_in(self) -> None:
        """The searches that are still open share the time."""
        standing, self._unopened = self._standing, math.inf
        while waiting := [search for search in self._open() if not search.conditions.is_full]:
            checkpoint()
            for place, search in enumerate(waiting):
                with standing.until(standing.share_spent + (1 - standing.share_spent) / (len(waiting) - place)):
                    standing.follow(search, self._bound_without(search))
        standing.prove(self._bound_without(None))

    def _open(self) -> list[Search]:
        return [search for search in self._searches if search.bound < min(search.cost, self._standing.found.value)]

    def _bound_without(self, search: Search | None) -> float:
        return min([self._unopened, *(other.bound for other in self._open() if other is not search)])


class Center(Aim):
    def obstacle(self) -> tuple[int, ...]:
        return self._within(self._top_level(node_array([]))).obstacle()

    def search(self, standing: Standing) -> None:
        if len(self.situation.friends) and self.is_met(node_array([])):
            standing.offer([])
            return
        if standing.found.ties is None and (ties := next(filter(self.is_met, self._fallbacks()), None)) is not None:
            standing.offer(ties)
        levels = _Levels(standing)
        for level in range(top := self._top_level(node_array([])), 0, -1):
            reach, conditions = self._within(level), self.situation.conditions()
            if reach.obstacle() or not levels.has_room_at(reach.new_search(conditions), is_top=level == top):
                break
            if level > self.situation.network.radius:
                self._keep_from_the_center(conditions, level)
            levels.open(self._search_at(reach, conditions))
        levels.close_in()

    def _keep_from_the_center(self, conditions: Conditions, level: int) -> None:
        """The radius rises only if no center node gets a shorter way to the subject."""
        center = self.situation.network.eccentricities.center()
        conditions.forbid([np.flatnonzero(distances(self.situation.graph, center) < level - 1)])

    def needs(self, swaps: Swaps, tie: int) -> Needs:
        return Needs(limit=self._top_level(np.setdiff1d(swaps.ties, tie)), whom=self.situation.everyone)

    def passing(self, others: Array, nodes: Array) -> Iterator[int]:
        rivals: list[tuple[int, Array]] = []  # one who beat a candidate will beat most of the others
        for node in nodes.tolist():
            checkpoint()
            ties = np.append(others, node)
            hops = self.situation.hops(ties)
            level = hops.max()
            near = ((level - hops[rival], around) for rival, around in rivals[-8:] if hops[rival] < level)
            if any(((around < level) | (hops < spare)).all() for spare, around in near):
                continue
            measures = self.situation.measures(ties)
            if measures.radius() == level:
                yield node
            else:
                rivals.append((rival := measures.first_center(), distances(self.situation.graph, rival)))

    def _fallbacks(self) -> Iterator[Array]:
        """The friends of a center node, and everyone. Without a situation, one of the two is an answer."""
        situation = self.situation
        friends = situation.graph.neighbours(situation.network.eccentricities.first_center(lowest_degree=True))
        yield friends[situation.allowed[friends]]
        yield np.flatnonzero(situation.allowed)

    def _within(self, level: int) -> Reach:
        return Reach(self.situation, level, self.seed, self.situation.everyone)

    def _top_level(self, ties: Array) -> int:
        """The highest radius that more ties can leave."""
        if len(ties) or len(self.situation.friends):
            return self.situation.measures(ties).radius()
        return self.situation.network.radius + 1

    def is_met(self, ties: Array) -> bool:
        level = int(self.situation.hops(ties).max())
        return level == 1 or (level <= self.situation.graph.size and self.situation.measures(ties).radius() == level)

    def _search_at(self, reach: Reach, conditions: Conditions) -> Search:
        situation, free_hops = self.situation, self.situation.hops()

        def check(ties: Array) -> bool:
            hops = situation.hops(ties)
            if not reach.holds(conditions, ties, hops):
                return False
            measures = situation.measures(ties)
            if measures.radius() == hops.max():
                return True
            rivals = measures.center()
            for rival in rivals[np.argsort(-situation.network.degrees[rivals], kind="stable")[:RIVALS_PER_ROUND]]:
                conditions.forbid(self._what_helps(rival, reach.limit, ties, hops, free_hops))
            return False

        return Search(conditions, check, seed=self.seed)

    def _what_helps(self, rival: int, level: int, ties: Array, hops: Array, free_hops: Array) -> list[Array]:
        """Sets that `ties` hit, such that whatever hits them all brings everyone under `level` hops from the rival."""
        graph = self.situation.graph
        from_rival = distances(graph, rival)
        remote = np.flatnonzero((from_rival >= level) & self.situation.everyone)
        # It reaches a remote y in time if one tie is within a of it, and one within b of y.
        a = int(hops[rival]) - 1 if len(remote) else level - 2
        b = level - 3 - a
        helps = [np.flatnonzero(from_rival <= a)] if free_hops[rival] > a + 1 else []
        remote = remote[free_hops[remote] > b + 1]
        if len(remote) > WITNESSES:
            return helps + self._stand_ins_toward(ties, remote, b)
        smallest: list[Array] = []
        for members in sorted((distances(graph, y, b) <= b for y in remote), key=np.count_nonzero):
            if not any(members[smaller].all() for smaller in smallest):
                smallest.append(np.flatnonzero(members))
        return helps + smallest

    def _stand_ins_toward(self, ties: Array, remote: Array, b: int) -> list[Array]:
        """One set a tie: the nodes that are within b of all the remote nodes that it is."""
        graph, sets = self.situation.graph, []
        for tie in ties:
            served = distances(graph, tie, b)[remote] <= b
            if served.any():
                members = np.arange(graph.size)
                for first in range(0, np.count_nonzero(served), BATCH):
                    checkpoint()
                    sources = remote[served][first : first + BATCH]
                    near = near_bits(self.situation.ways, sources, b)[members]
                    members = members[np.bitwise_count(near) == len(sources)]
                    if len(members) == 1:
                        break
                sets.append(members)
                remote = remote[~served]
        return sets
