"""A best set that follows a run as long as any can, so that the step where they part is the run's first mistake."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np

from netbuild.algorithms.catalog import Algorithm
from netbuild.algorithms.coverage import Coverage, closing_step
from netbuild.algorithms.diameter import Joining, opening_step
from netbuild.algorithms.result import Result
from netbuild.algorithms.steps import Settings, Step, Steps
from netbuild.algorithms.verdict import Verdict
from netbuild.graph.network import Network
from netbuild.progress import checkpoint

PSEUDOCODE = ("S ← ∅", "add a best set's nodes to S", "return S")


def nearest_best(result: Result, best: Result) -> Algorithm:
    """An algorithm that only plays that set, on this network. It tries all sets, so the network must be small."""
    network, tied = result.network, result.verdict.tied
    candidates = (
        (*tied[:kept], *rest)
        for kept in range(min(len(tied), best.size), -1, -1)
        for rest in combinations(sorted(set(range(network.node_count)) - set(tied[:kept])), best.size - kept)
    )

    def works(ties: Sequence[int]) -> bool:
        checkpoint()
        return Verdict(network, ties).meets(best.algorithm.goal, best.delta)

    ties = next(filter(works, candidates))
    key, run = f"{best.algorithm.key} {ties}", partial(_play, ties)
    return replace(best.algorithm, key=key, title="A best answer", run=run, pseudocode=PSEUDOCODE)


def _play(ties: Sequence[int], network: Network, settings: Settings) -> Steps:
    coverage, joining = Coverage(network), Joining(network)
    yield coverage.begin() if settings.delta is None else opening_step(network, settings.delta)
    for place, node in enumerate(ties, 1):
        reason = f"{network.name(node)} is tie {place} of {len(ties)} in a best set."
        if settings.delta is None:
            yield Step(1, reason, picked=(node,))
            yield coverage.cover_from(node, line=1)
        else:
            yield joining.tie(np.array([node]), 1, reason)
    yield closing_step(network, list(ties), line=2)
    return None
