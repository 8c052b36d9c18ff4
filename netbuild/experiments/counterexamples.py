"""Small networks on which an algorithm goes wrong."""

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import networkx as nx

from netbuild.algorithms.catalog import Algorithm, exact_for, lookup
from netbuild.algorithms.diameter import default_delta
from netbuild.algorithms.own.rule import RuleError
from netbuild.algorithms.result import Result, run, settings_for
from netbuild.algorithms.steps import Goal
from netbuild.errors import InputError
from netbuild.graph.csr import Csr
from netbuild.graph.network import Network
from netbuild.kernels.clock import working_time
from netbuild.limits import DEFAULT_TIME_LIMIT, time_limit_of, whole_number
from netbuild.progress import quietly, report
from netbuild.wording import count, listing

NOT_FEWEST, MISSES_CENTER, BEATS = KINDS = ("not-fewest", "misses-center", "beats")
ATLAS_NODES = 7  # it has every graph up to this size
RANDOM_GRAPHS, MOST_NODES = 1500, 32
_ALL_SMALL = f"all networks of up to {ATLAS_NODES} nodes"


def counterexample(
    algorithm: str, kind: str, *, other: str | None = None, seed: int | None = None, time_limit: float | None = None
) -> Network | None:
    """A small network on which an `algorithm` does something that one might not expect; None if none is found.

    kind: "not-fewest", it uses more ties than its goal needs; "misses-center", it leaves the newcomer off center;
        or "beats", it meets the goal with fewer ties than the algorithm `other`.
    seed: for the random graphs and the random algorithms, 0 by default.
    time_limit: seconds for the search, 10 by default.

    It tries NetworkX's atlas of all graphs of up to 7 nodes in order, and then random graphs, of which it shrinks a
    find. Only networks in one piece with a radius of 2 or more count. A diameter's target is the default one.
    The network's `notes` say where it was found. None is no proof.

    >>> counterexample("btw", "misses-center")
    <Network of 6 nodes and 5 edges>
    """
    hunt = Hunt(algorithm, kind, other, 0 if seed is None else whole_number(seed, "The seed"))
    return hunt.search(time_limit_of(time_limit)).network


class Outcome(NamedTuple):
    network: Network | None
    account: str  # where it was found, or what was searched


@dataclass(frozen=True)
class Hunt:
    """What to look for. It keeps users' rules as they are when it is made."""

    algorithm: str
    kind: str = NOT_FEWEST
    other: str | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        suspect = self.algorithms[0]
        if self.kind not in KINDS:
            raise InputError(f"A counterexample's kind is {listing(KINDS, last='or')}, not {self.kind!r}.")
        if (self.kind == BEATS) != (self.other is not None):
            raise InputError(f"The kind “{BEATS}” needs other, the algorithm to beat, and no other kind takes one.")
        if self.kind == MISSES_CENTER and suspect.goal == Goal.DIAMETER:
            raise InputError(f"{suspect.title} aims at a diameter, not at the center.")
        if self.other is not None and not can_race(*self.algorithms):
            raise InputError(f"{suspect.title} can beat only another algorithm with the same goal, not {self.other}.")

    @cached_property
    def algorithms(self) -> list[Algorithm]:
        return [lookup(self.algorithm), *([] if self.other is None else [lookup(self.other)])]

    @property
    def goal(self) -> Goal:
        if self.kind == MISSES_CENTER:
            return Goal.CENTER
        algorithms = self.algorithms
        return next(goal for goal in algorithms[0].goals if goal in algorithms[-1].goals)

    def delta_on(self, network: Network) -> int | None:
        if self.goal != Goal.DIAMETER:
            return None
        return network.diameter if any(each.keeps_diameter for each in self.algorithms) else default_delta(network)

    def search(self, time_limit: float = DEFAULT_TIME_LIMIT) -> Outcome:
        holds, until = self._test(), working_time() + time_limit
        tried, total = 0, len(_atlas()) + RANDOM_GRAPHS
        for network in _candidates(self.seed):
            if (left := until - working_time()) <= 0:
                break
            report(f"{count(tried, 'network')} tried", max(tried / total, 1 - left / time_limit))
            if not holds(network):
                tried += 1
            elif tried < len(_atlas()):
                return _found(network, f"This network is the smallest in the atlas of {_ALL_SMALL}.")
            else:
                network = _shrunk(network, lambda smaller: working_time() <= until and holds(smaller))
                return _found(network, f"This network is the smallest found. The atlas, of {_ALL_SMALL}, has none.")
        return Outcome(None, _searched(tried))

    def _test(self) -> Callable[[Network], bool]:
        (suspect, *rival), goal = self.algorithms, self.goal

        def result_of(algorithm: Algorithm, network: Network) -> Result:
            try:
                with quietly():
                    return run(network, algorithm, settings_for(network, algorithm, self.delta_on(network), self.seed))
            except RuleError as error:
                raise RuleError(f"{error} The network's ties: {ties_text(network)}.") from error

        def holds(network: Network) -> bool:
            result = result_of(suspect, network)
            if self.kind == MISSES_CENTER:
                return not result.verdict.in_center
            if self.kind == BEATS:
                return result.size < result_of(rival[0], network).size and result.verdict.meets(goal, result.delta)
            if result.size <= (1 if result.delta == network.diameter else 2):
                return False  # nothing is smaller
            return result_of(exact_for(goal), network).size < result.size

        return holds


def can_race(one: Algorithm, other: Algorithm) -> bool:
    return one.key != other.key and bool(set(one.goals) & set(other.goals))


def ties_text(network: Network) -> str:
    return ", ".join(f"{a}-{b}" for a, b in zip(*network.graph.edges(), strict=True))


def _found(network: Network, account: str) -> Outcome:
    return Outcome(Network(network.labels, network.graph, [account]), account)


def _searched(tried: int) -> str:
    size = len(_atlas())
    part = f"all {size:,}" if tried >= size else f"the first {tried:,} of the {size:,}"
    more = f", or among {tried - size:,} random ones of up to {MOST_NODES} nodes" if tried > size else ""
    cut = " before the time ran out" if tried < size + RANDOM_GRAPHS else ""
    return (
        f"None was found{cut} among {part} networks of the atlas (up to {ATLAS_NODES} nodes, in one piece, with a "
        f"radius of 2 or more){more}. That is no proof that there is none."
    )


def _is_fit(graph: nx.Graph) -> bool:
    """In one piece, with a radius of 2 or more."""
    return max((degree for _, degree in graph.degree), default=0) < len(graph) - 1 and nx.is_connected(graph)


def _network(graph: nx.Graph) -> Network:
    """Numbered from 0, in the same order, since equals go to the first."""
    number = {node: place for place, node in enumerate(sorted(graph))}
    ends = ([number[node] for node in side] for side in zip(*graph.edges, strict=True))
    return Network(range(len(graph)), Csr.from_edges(len(graph), *ends))


@cache
def _atlas() -> list[nx.Graph]:
    return list(filter(_is_fit, nx.graph_atlas_g()))


def _candidates(seed: int) -> Iterator[Network]:
    yield from map(_network, _atlas())
    draw = random.Random(seed)
    for place in range(RANDOM_GRAPHS):
        size = ATLAS_NODES + 1 + (MOST_NODES - ATLAS_NODES) * place // RANDOM_GRAPHS
        while not _is_fit(graph := _random_graph(size, draw)):
            pass
        yield _network(graph)


def _random_graph(size: int, draw: random.Random) -> nx.Graph:
    """A tree with some more ties: mostly a few, since rules differ most where paths are long."""
    graph = nx.random_labeled_tree(size, seed=draw)
    graph.add_edges_from(draw.sample(range(size), 2) for _ in range(int(2 * size * draw.random() ** 2)))
    return graph


def _shrunk(network: Network, holds: Callable[[Network], bool]) -> Network:
    while smaller := next(filter(holds, map(_network, filter(_is_fit, _one_less(network.to_networkx())))), None):
        network = smaller
    return network


def _one_less(graph: nx.Graph) -> Iterator[nx.Graph]:
    """Without a node, with two neighbours made one, or without a tie. Fewer nodes are the atlas's ground."""
    if len(graph) > ATLAS_NODES + 1:
        yield from (nx.restricted_view(graph, [node], []) for node in graph)
        yield from (nx.contracted_nodes(graph, *tie, self_loops=False) for tie in graph.edges)
    yield from (nx.restricted_view(graph, [], [tie]) for tie in graph.edges)
