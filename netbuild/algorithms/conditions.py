"""Check a candidate on the network and, if it fails, add conditions that rule it out.

B(x, k) is the set of nodes within k hops of x. Every condition holds for every true answer, so the
integer program's bound is a bound for the real problem.
"""

import numpy as np

from netbuild.algorithms.hitting_set import HittingSet
from netbuild.algorithms.verdict import Verdict
from netbuild.graph.csr import Array
from netbuild.graph.network import Network
from netbuild.graph.search import UNREACHED, distances
from netbuild.progress import checkpoint

RIVALS_PER_ROUND = 3
WITNESSES = 24


def require_reach(network: Network, model: HittingSet, candidate: list[int], reach: int) -> bool:
    """S must hit B(x, reach) for every x. Returns whether the candidate already does."""
    hops = distances(network.graph, candidate)
    missed = np.flatnonzero(hops > reach)
    # Remote, poorly connected nodes have the smallest balls, which say the most.
    missed = missed[np.lexsort((network.degrees[missed], -hops[missed]))]
    reached = not len(missed)
    for _ in range(_conditions_per_round(candidate)):
        if not len(missed):
            break
        checkpoint()
        around = distances(network.graph, missed[0], reach)
        model.require(around <= reach)
        missed = missed[around[missed] > min(reach, 2)]  # close neighbours would say much the same
    return reached


def require_diameter(network: Network, model: HittingSet, candidate: list[int], delta: int) -> bool:
    """Besides reach: if dist(x, y) > Δ and a + b = Δ−3, then S must hit B(x, a) or B(y, b)."""
    if not require_reach(network, model, candidate, delta - 1):
        return False
    verdict = Verdict(network, candidate)
    if verdict.diameter_after <= delta:
        return True
    hops = verdict.hops_to_ties
    stranded = verdict.measures.above(delta)
    stranded = stranded[np.lexsort((network.degrees[stranded], -hops[stranded]))]
    for _ in range(_conditions_per_round(candidate)):
        if not len(stranded):
            break
        checkpoint()
        x = stranded[0]
        from_x = distances(network.graph, x)
        partners = np.flatnonzero(from_x > delta)
        y = partners[np.lexsort((network.degrees[partners], -hops[partners]))[0]]
        from_y = distances(network.graph, y, delta)
        # Every split that the candidate misses: a < hops(x) and b < hops(y).
        splits = range(max(-1, delta - 2 - hops[y]), min(delta - 1, hops[x]))
        for a in {splits[0], splits[len(splits) // 2], splits[-1]}:
            model.require((from_x <= a) | (from_y <= delta - 3 - a))
        stranded = stranded[from_x[stranded] > min(delta - 2, 2)]
    return False


def require_center(network: Network, model: HittingSet, candidate: list[int], level: int) -> bool:
    """The newcomer's eccentricity must be at most `level`, and no member's may fall below it.

    At a fixed level the second half only gets worse with more ties, so a combination of ties that
    brings a member v too close to everyone is ruled out for good.
    """
    if not require_reach(network, model, candidate, level - 1):
        return False
    verdict = Verdict(network, candidate)
    if verdict.in_center:
        return True
    rivals = verdict.measures.center()
    for rival in rivals[np.argsort(-network.degrees[rivals], kind="stable")[:RIVALS_PER_ROUND]]:
        from_rival = distances(network.graph, rival)
        remote = np.flatnonzero(from_rival >= level)
        # v reaches a remote y in under `level` hops if one tie is within a of v and one within b of y.
        a = int(verdict.hops_to_ties[rival]) if len(remote) else level - 2
        model.forbid([from_rival <= a, *_shortcuts(network, candidate, remote, level - 3 - a)])
    return False


def _shortcuts(network: Network, candidate: list[int], remote: Array, b: int) -> list[Array]:
    """Sets that the candidate hits, such that whatever hits them all is within b of every remote node."""
    if len(remote) > WITNESSES:
        return _shortcuts_by_tie(network, candidate, remote, b)
    balls: list[Array] = []
    for members in sorted((distances(network.graph, y, b) <= b for y in remote), key=np.count_nonzero):
        if not any(members[smaller].all() for smaller in balls):
            balls.append(members)
    return balls


def _shortcuts_by_tie(network: Network, candidate: list[int], remote: Array, b: int) -> list[Array]:
    """One set a tie: the nodes that could stand in for it, toward the remote nodes that it serves."""
    stand_ins = []
    for tie in candidate:
        served = distances(network.graph, tie, b)[remote] < UNREACHED
        if served.any():
            members = np.ones(network.node_count, np.bool_)
            for y in remote[served]:
                checkpoint()
                members &= distances(network.graph, y, b) <= b
                if np.count_nonzero(members) == 1:
                    break
            stand_ins.append(members)
            remote = remote[~served]
    return stand_ins


def _conditions_per_round(candidate: list[int]) -> int:
    return 12 + len(candidate)
