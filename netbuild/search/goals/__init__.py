"""The one exact search, for each of the goals. Nodes are numbers here, and nothing is validated."""

from collections.abc import Iterator
from functools import partial

from numpy.typing import ArrayLike

from netbuild.graph.search import UNREACHED
from netbuild.limits import DEFAULT_TIME_LIMIT
from netbuild.progress import Found
from netbuild.search.goals.aim import Aim
from netbuild.search.goals.budget import Farthest
from netbuild.search.goals.center import Center
from netbuild.search.goals.diameter import Diameter
from netbuild.search.goals.reach import Reach
from netbuild.search.goals.totals import Average, Closeness
from netbuild.search.situation import Situation
from netbuild.search.standing import Standing

SEARCH_SHARE = 0.9  # of the time limit; the rest is for swaps

_AIMS: dict[str, type[Aim]] = {
    "center": Center,
    "cover": Reach,
    "diameter": Diameter,
    "reach": Reach,
    "farthest": Farthest,
    "average": Average,
    "closeness": Closeness,
}
GOALS = tuple(_AIMS)


def aim_for(situation: Situation, goal: str, limit: int | None, seed: int = 0) -> Aim:
    """`limit` is the goal's hops, Δ or budget."""
    if goal == "cover":
        return Reach(situation, situation.network.radius, seed, situation.everyone)
    return _AIMS[goal](situation, limit or 0, seed)


def find(
    situation: Situation, goal: str, limit: int | None, time_limit: float = DEFAULT_TIME_LIMIT, seed: int = 0
) -> Found:
    """The best ties that the time allows; of equally good ones, such that no single swap saves hops."""
    kind = _AIMS[goal]
    standing = Standing(max(time_limit, kind.least_time), value_of=partial(kind.value, situation))
    with standing.until(SEARCH_SHARE):
        aim = aim_for(situation, goal, limit, seed)
        aim.search(standing)
    if standing.found.ties is not None:
        with standing.until(1):
            aim.polish(standing)
    return standing.found


def stand_ins(situation: Situation, goal: str, limit: int | None, ties: ArrayLike) -> Iterator[Iterator[int]]:
    """For each tie in turn, those that can replace it with a result no worse, the best first."""
    aim = aim_for(situation, goal, limit)
    swaps = aim.swaps(ties)

    def of(tie: int) -> Iterator[int]:
        yield from aim.stand_ins(swaps, tie)

    return map(of, swaps.ties)


def obstacle(situation: Situation, goal: str, limit: int | None) -> tuple[int, ...]:
    """The node or pair that even a tie to everyone allowed cannot bring near enough, if there is one."""
    return aim_for(situation, goal, limit).obstacle()


def least_budget(situation: Situation, time_limit: float = DEFAULT_TIME_LIMIT) -> int:
    """The fewest ties found with which some path leads to every target. There must be such ties."""
    at_all, standing = Reach(situation, UNREACHED), Standing(time_limit)
    standing.offer(at_all.quick_answer())
    if not situation.ways.is_symmetric:  # else that was one tie for each piece
        with standing.until(1):
            standing.follow(at_all.new_search(situation.conditions(by_cost=False)))
    return int(standing.found.value)
