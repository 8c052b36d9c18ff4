"""What a rule sees, and the check of what it answers."""

import random
import reprlib
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

import networkx as nx

from netbuild.algorithms.own.rule import LONGEST_TEXT, Mistake, Pick, Rule, blaming, return_line
from netbuild.errors import InputError

KEPT_MEMBERS = 3_000_000  # in all the balls that a run remembers


def _ordered_set(numbers: Mapping[Hashable, int]) -> type[set[Any]]:
    """A set that is walked in node order, so that `max` gives the first of equals, as in every algorithm here."""

    class Nodes(set[Any]):
        def __iter__(self) -> Iterator[Any]:
            return iter(sorted(super().__iter__(), key=lambda label: numbers.get(label, len(numbers))))

        def __and__(self, other: Any) -> "Nodes":
            return Nodes(super().__and__(other))

        def __or__(self, other: Any) -> "Nodes":
            return Nodes(super().__or__(other))

        def __sub__(self, other: Any) -> "Nodes":
            return Nodes(super().__sub__(other))

    return Nodes


class State:
    """Where the newcomer stands. `netbuild.algorithm` lists the fields."""

    def __init__(self, graph: nx.Graph, radius: int, delta: int | None, seed: int) -> None:
        self.graph, self.radius, self.delta = nx.freeze(graph), radius, delta
        self.random = random.Random(seed)
        self.ties: list[Hashable] = []
        self.uncovered: set[Hashable] = set()
        self.newcomer = "newcomer"
        while self.newcomer in graph:
            self.newcomer += "'"
        self._numbers = {label: number for number, label in enumerate(graph)}
        self._set = _ordered_set(self._numbers)
        self._around = dict(graph.adjacency())
        self._ball = lru_cache(KEPT_MEMBERS // len(graph))(self._search)
        self._joined: nx.Graph | None = None

    def ball(self, label: Hashable) -> set[Hashable]:
        """The nodes within r−1 hops of this one: those that a tie to it covers."""
        if label not in self.graph:
            raise InputError(f"state.ball takes a node, and {reprlib.repr(label)} is none.")
        return self._set(self._ball(label))

    @property
    def joined(self) -> nx.Graph:
        """The graph with the newcomer and the ties so far."""
        if self._joined is None:
            self._joined = nx.Graph(self.graph)
            self._joined.add_node(self.newcomer)
            self._joined.add_edges_from((self.newcomer, tie) for tie in self.ties)
        return nx.freeze(self._joined)

    def _search(self, label: Hashable) -> set[Hashable]:
        reached, rim = {label}, {label}
        for _ in range(self.radius - 1):
            rim = set().union(*map(self._around.get, rim)) - reached  # type: ignore[arg-type]
            reached |= rim
        return reached

    def _move_to(self, ties: Iterable[Hashable], uncovered: Iterable[Hashable]) -> None:
        self.ties, self.uncovered, self._joined = list(ties), self._set(uncovered), None


# From the ties so far and the uncovered nodes, to the next tie and its reason. Nodes are numbers.
Ask = Callable[[Sequence[int], Sequence[int]], tuple[int, str]]


def asking(rule: Rule, state: State) -> Ask:
    """For one run of a rule that has its function. Asking raises a Mistake unless the answer is a new tie."""
    function, labels, numbers = rule.function, list(state.graph), state._numbers
    assert function

    def ask(ties: Sequence[int], uncovered: Sequence[int]) -> tuple[int, str]:
        state._move_to((labels[node] for node in ties), (labels[node] for node in uncovered))
        with blaming(rule.path, rule.line):
            answer = function(state)
            label, reason = (answer.label, str(answer.reason)) if isinstance(answer, Pick) else (answer, "")
        node = numbers.get(label) if label in state.graph else None
        if node is None:
            raise Mistake(_no_node(label, labels), return_line(function))
        if node in ties:
            raise Mistake(f"It picked {reprlib.repr(label)} twice; state.ties holds it already.", return_line(function))
        return node, reason[:LONGEST_TEXT]

    return ask


def _no_node(answer: object, labels: Sequence[Hashable]) -> str:
    if answer is None:
        return "It returned None. Return the node to tie to."
    alike = next((label for label in labels if str(label) == str(answer)), None)
    hint = "" if alike is None else f" Did you mean {alike!r}?"
    return f"It returned {reprlib.repr(answer)}, which is no node of this network.{hint}"
