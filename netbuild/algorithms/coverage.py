"""U, the uncovered nodes: the bookkeeping that Algorithms 1-8 share."""

import numpy as np

from netbuild.algorithms.steps import Step
from netbuild.graph.network import Network
from netbuild.graph.search import ball
from netbuild.kernels.compiling import Array
from netbuild.progress import report
from netbuild.wording import count, listing


class Coverage:
    """With `in_f`, a pick reaches others only through F, the subgraph of uncovered nodes."""

    def __init__(self, network: Network, *, in_f: bool = False) -> None:
        self.network = network
        self.in_f = in_f
        self.reach = network.radius - 1
        self.uncovered = np.ones(network.node_count, np.bool_)
        self.left = network.node_count
        self.ties: list[int] = []

    def nodes(self) -> Array:
        return np.flatnonzero(self.uncovered)

    def begin(self, line: int = 0) -> Step:
        whom = f"everyone within {count(self.reach, 'hop')} of it" if self.reach else "only itself"
        return Step(line, f"The radius r is {self.reach + 1}, so a node that the newcomer ties to covers {whom}.")

    def cover_from(self, node: int, line: int) -> Step:
        reached = ball(self.network.graph, node, self.reach, self.uncovered if self.in_f else None)
        covered = reached[self.uncovered[reached]]
        self.uncovered[covered] = False
        self.left -= len(covered)
        self.ties.append(node)
        report("Covering the network", 1 - self.left / self.network.node_count)
        if not len(covered):
            whom = "nobody new"
        elif len(covered) == 1 and covered[0] == node:
            whom = "only itself"
        else:
            whom = count(len(covered), "node")
        fate = f", which {'leaves' if len(covered) == 1 else 'leave'} F" if self.in_f else ""
        rest = f"{self.left:,} still uncovered." if self.left else "Nobody is left uncovered."
        return Step(line, f"{self.network.name(node)} covers {whom}{fate}. {rest}", covered=covered)

    def end(self, line: int) -> Step:
        return closing_step(self.network, self.ties, line)


def closing_step(network: Network, ties: list[int], line: int) -> Step:
    return Step(line, f"Done, with {count(len(ties), 'tie')}: {listing(network.names(ties))}.")
