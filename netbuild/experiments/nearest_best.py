"""A best set that follows a run as long as any can, so that the step where they part is the run's first mistake."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, combinations, islice

import numpy as np

from netbuild.algorithms.catalog import Algorithm
from netbuild.algorithms.coverage import Coverage, closing_step
from netbuild.algorithms.diameter import Joining, opening_step
from netbuild.algorithms.result import Result
from netbuild.algorithms.steps import Settings, Step, Steps
from netbuild.algorithms.verdict import Verdict
from netbuild.graph.network import Network
from netbuild.progress import checkpoint
from netbuild.wording import listing

PSEUDOCODE = ("S ← ∅", "add a best set's nodes to S", "return S")
MOST_TRIED = 20_000  # sets that begin alike

Picks = tuple[tuple[int, ...], ...]  # the nodes of each step; Periphery takes two at once


def nearest_best(result: Result, best: Result) -> Algorithm:
    """An algorithm that only plays that set, on this network. On a small one it tries all sets."""
    network, picks = result.network, [step.picked for step in result.steps if step.picked]

    def candidates() -> Iterator[Picks]:
        for steps in range(len(picks), -1, -1):
            kept = set(chain(*picks[:steps]))
            if len(kept) <= best.size:
                rests = combinations(sorted(set(range(network.node_count)) - kept), best.size - len(kept))
                for rest in islice(rests, MOST_TRIED):
                    yield (*picks[:steps], *((node,) for node in rest))

    def works(candidate: Picks) -> bool:
        checkpoint()
        return Verdict(network, list(chain(*candidate))).meets(best.algorithm.goal, best.delta)

    ties = next(filter(works, candidates()), tuple((node,) for node in best.verdict.tied))
    key, run = f"{best.algorithm.key} {ties}", partial(_play, ties)
    return replace(best.algorithm, key=key, title="A best answer", run=run, pseudocode=PSEUDOCODE)


def _play(picks: Picks, network: Network, settings: Settings) -> Steps:
    coverage, joining = Coverage(network), Joining(network)
    yield coverage.begin() if settings.delta is None else opening_step(network, settings.delta)
    for nodes in picks:
        reason = f"A best set holds {listing(network.names(nodes))}."
        if settings.delta is None:
            yield Step(1, reason, picked=nodes)
            yield coverage.cover_from(nodes[0], line=1)
        else:
            yield joining.tie(np.array(nodes), 1, reason)
    yield closing_step(network, list(chain(*picks)), line=2)
    return None
