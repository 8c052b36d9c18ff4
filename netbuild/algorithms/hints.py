"""A nudge from the user's own ties toward a best set."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from netbuild.algorithms.result import Result
from netbuild.algorithms.verdict import Verdict
from netbuild.graph.search import distances
from netbuild.progress import checkpoint

TRIED_AT_MOST = 40  # ties, so that a hint stays quick


class Hint(NamedTuple):
    text: str
    node: int | None = None  # to tie if untied, and the other way round


def toggled(ties: Sequence[int], node: int) -> list[int]:
    return [other for other in ties if other != node] if node in ties else [*ties, node]


def hint(ties: Sequence[int], best: Result) -> Hint:
    """Following one hint after another ends at a set no larger than the exact solver's."""
    network, goal = best.network, best.algorithm.goal

    def works(nodes: Sequence[int]) -> bool:
        checkpoint()
        return bool(nodes) and Verdict(network, nodes).meets(goal, best.delta)

    met = works(ties)
    if met and len(ties) <= best.size:
        return Hint("No set is smaller than yours." if best.optimal else "No smaller set than yours is known.")
    extra = [node for node in ties if node not in best.verdict.tied]
    for node in extra[:TRIED_AT_MOST] if met else ():
        if works([other for other in ties if other != node]):
            return Hint(f"Untie {network.name(node)}: the goal is met without it.", node)
    missing = [node for node in best.verdict.tied if node not in ties][:TRIED_AT_MOST]
    if not missing:
        return Hint(f"Untie {network.name(extra[0])}: a best set does without it.", extra[0])
    hops = distances(network.graph, ties)
    node = max(missing, key=lambda node: np.count_nonzero(distances(network.graph, node) < hops))
    kind = "smallest set" if best.optimal else "small set"
    return Hint(f"Try {network.name(node)}: it belongs to a {kind} that meets the goal.", node)
