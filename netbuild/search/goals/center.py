"""Nobody more central than the subject, at the least cost.

More ties can push the subject out of the center, since they are shortcuts for the others too. So each level
of its eccentricity is searched apart. At a fixed level, everyone must be within it, and no other node's
eccentricity may fall below it; that second half only gets worse with more ties, so a combination of ties
that brings a rival too close to everyone is forbidden for good.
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


class Center(Aim):
    def obstacle(self) -> tuple[int, ...]:
        return self._within(self._top_level(node_array([]))).obstacle()

    def search(self, standing: Standing) -> None:
        situation, nobody = self.situation, node_array([])
        if len(situation.friends) and self.is_met(nobody):
            standing.offer(nobody)
            return
        for ties in self._fallbacks() if standing.found.ties is None else ():
            if self.is_met(ties):
                standing.offer(ties)
                break
        searches: list[Search] = []
        top, below = self._top_level(nobody), 0.0  # `below` bounds the levels that have no search yet

        def others_than(search: Search | None) -> float:
            return min([below, *(other.bound for other in searches if other is not search and not other.is_closed)])

        for level in range(top, 0, -1):
            reach, conditions = self._within(level), situation.conditions()
            if reach.obstacle():
                break
            # Reach alone bounds this level and all below it.
            loose = reach.new_search(conditions, standing.found.value)
            loose.bound = max(below, standing.found.bound)
            if level < top:
                loose.run(lambda loose=loose: loose.best is None and loose.rounds < FIRST_ROUNDS)  # type: ignore[misc]
            if loose.is_closed and loose.best is None:
                break
            if level > situation.network.radius:
                center = situation.network.eccentricities.center()
                conditions.forbid([np.flatnonzero(distances(situation.graph, center) < level - 1)])
            searches.append(self._search_at(reach, conditions))
            searches[-1].bound = below = loose.bound
            standing.follow(searches[-1], FIRST_ROUNDS, others_than(searches[-1]))
        below = math.inf
        for search in searches:
            search.cost = min(search.cost, standing.found.value)
        while waiting := [search for search in searches if not search.is_closed and not search.conditions.is_full]:
            checkpoint()
            for place, search in enumerate(waiting):
                with standing.until(standing.share_spent + (1 - standing.share_spent) / (len(waiting) - place)):
                    standing.follow(search, others=others_than(search))
        standing.prove(others_than(None))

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
