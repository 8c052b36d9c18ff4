"""What the ends of the new ties must be like, whoever is tied to whom. These are a newcomer's problems, one side at
a time, so they give a bound and a first answer at any size.
"""

import math
from collections.abc import Iterator

from netbuild.graph.network import Network
from netbuild.merging.sides import Sides
from netbuild.merging.whole import Terms, Whole
from netbuild.progress import Found, quietly
from netbuild.search.goals.aim import Aim
from netbuild.search.goals.diameter import Diameter
from netbuild.search.goals.reach import Reach
from netbuild.search.situation import Situation
from netbuild.search.standing import Standing

SHARE = 0.04  # of the time limit, for each of these problems


class Ends:
    def __init__(self, sides: Sides, terms: Terms) -> None:
        self.sides, self.terms = sides, terms
        self._covers: dict[tuple[int, int], Found] = {}

    def two_stars(self) -> Whole | None:
        """Tie the centers, and each to people who have all of the other side within p or q hops, p + q = Δ−3."""
        sides, spare = self.sides, self.terms.delta - 3
        if spare < 0:
            return None
        smaller = int(sides.networks[1].node_count < sides.networks[0].node_count)
        ties = [sides.centers]
        for side, radius in ((smaller, spare // 2), (1 - smaller, spare - spare // 2)):
            ends = self._cover(side, radius).ties
            ends = ends or Reach(Situation(sides.networks[side]), radius + 1).quick_answer().tolist()
            ties += [sides.tie(sides.nodes[side][end], sides.centers[1 - side]) for end in ends]
        distinct = {frozenset(tie): tie for tie in ties if tie[0] not in (tie[1], *sides.graph.neighbours(tie[1]))}
        return Whole(sides, distinct.values())

    def bounds(self) -> Iterator[float]:
        """Each is a number of ties that no answer is below."""
        sides, delta = self.sides, self.terms.delta
        if not sides.are_apart:
            # A newcomer tied to both ends of every new tie would make no path more than one hop longer.
            if (whole := Network(range(sides.size), sides.graph)).diameter > delta + 1:
                yield math.ceil(self._solve(Diameter(Situation(whole), delta + 1)).bound / 2)
            return
        # For each p, the ends in A have all of A within p hops, or those in B all of B within Δ−2−p.
        low, high = max(delta - 1 - sides.networks[1].radius, -1), min(sides.networks[0].radius, delta) - 1
        while low <= high:
            radius = (low + high) // 2
            in_a, in_b = self._cover(0, radius).bound, self._cover(1, delta - 2 - radius).bound
            yield min(in_a, in_b)
            low, high = (low, radius - 1) if in_a < in_b else (radius + 1, high)
        # To its own members, the other side is at best a newcomer tied to all the ends.
        for network in sides.networks:
            if network.diameter > delta:
                yield self._solve(Diameter(Situation(network), delta)).bound

    def _cover(self, side: int, radius: int) -> Found:
        """The fewest people who have all of their side within `radius` hops."""
        network = self.sides.networks[side]
        if radius < 0:
            return Found(bound=math.inf)
        if radius >= network.radius:
            return Found((network.number_of(self.sides.label(self.sides.centers[side])),), 1, 1)
        if (side, radius) not in self._covers:
            self._covers[side, radius] = self._solve(Reach(Situation(network), radius + 1))
        return self._covers[side, radius]

    def _solve(self, aim: Aim) -> Found:
        with quietly():
            standing = Standing(SHARE * self.terms.time_limit)
            with standing.until(1, grace=0.05):
                aim.search(standing)
        return standing.found
