"""Two networks, numbered as one graph."""

import hashlib
from collections.abc import Hashable, Iterable
from functools import cached_property

import numpy as np

from netbuild.errors import InputError
from netbuild.graph.csr import Csr, node_array
from netbuild.graph.details import Details, Edges, column, unused_name
from netbuild.graph.network import Network
from netbuild.kernels.compiling import Array
from netbuild.sources.files.labels import quoted
from netbuild.wording import listing

Tie = tuple[int, int]  # a node of A, and one of B
LETTERS = ("A", "B")


class Sides:
    """A's nodes keep their numbers, and B's follow. With `same_people`, a name on both sides is one node, of both.

    `existing` are the ties that cross already, as (label in A, label in B).
    """

    def __init__(
        self,
        a: Network,
        b: Network,
        existing: Iterable[tuple[Hashable, Hashable]] = (),
        same_people: bool = False,
        titles: tuple[str, str] = LETTERS,
        notes: Iterable[str] = (),
    ) -> None:
        self.networks, self._notes = (a, b), tuple(notes)
        self.titles = titles if titles[0] != titles[1] else (f"{titles[0]} A", f"{titles[1]} B")
        for network, title in zip(self.networks, self.titles, strict=True):
            network.require_one_piece(f"The side {quoted(title)} of a merger")
        self.namesakes, self.same_people = namesakes(a, b), same_people
        b_nodes = np.full(b.node_count, -1)
        for label in self.namesakes if same_people else ():
            b_nodes[b.number_of(label)] = a.number_of(label)
        self._b_only = np.flatnonzero(b_nodes < 0)
        self.size = a.node_count + len(self._b_only)
        b_nodes[self._b_only] = np.arange(a.node_count, self.size)
        self.nodes = np.arange(a.node_count), b_nodes  # of each side, in that side's own order
        self.on_side = np.zeros((2, self.size), np.bool_)
        self.on_side[0, : a.node_count] = self.on_side[1, b_nodes] = True
        self.existing = sorted(set(self._numbered(existing)))
        crossing = np.array(self.existing, np.int64).reshape(-1, 2).T
        self._crossing = Edges(*node_array(crossing))
        self.graph = Csr.from_edges(
            self.size, *np.hstack([a.graph.edges(), b_nodes[np.array(b.graph.edges())], crossing])
        )

    def _numbered(self, pairs: Iterable[tuple[Hashable, Hashable]]) -> Iterable[Tie]:
        if not isinstance(pairs, Iterable):
            raise InputError(f"The existing ties must be a list of (name in A, name in B), not {pairs!r}.")
        for pair in pairs:
            ends = tuple(pair) if isinstance(pair, Iterable) and not isinstance(pair, str) else ()
            if len(ends) != 2:
                raise InputError(f"An existing tie must be a pair (name in A, name in B), not {pair!r}.")
            if (tie := (self._number(0, ends[0]), self._number(1, ends[1])))[0] != tie[1]:
                yield tie

    def _number(self, side: int, label: Hashable) -> int:
        try:
            return int(self.nodes[side][self.networks[side].number_of(label)])
        except (InputError, TypeError):
            raise InputError(f"An existing tie names {label!r}, who is not in {self.titles[side]}.") from None

    @property
    def are_apart(self) -> bool:
        """Whether no path leads from one side to the other yet."""
        return not self.existing and not (self.same_people and self.namesakes)

    @property
    def default_delta(self) -> int:
        """Nobody ends up farther apart than anyone was before."""
        return max(2, *(network.diameter for network in self.networks))

    @cached_property
    def centers(self) -> Tie:
        """Of each side's center, the node with the most ties."""

        def center(side: int) -> int:
            nodes = self.networks[side].eccentricities.center()
            return int(self.nodes[side][nodes[self.networks[side].degrees[nodes].argmax()]])

        return center(0), center(1)

    @cached_property
    def degrees(self) -> Array:
        return self.graph.degrees()

    def side_of(self, node: int) -> int:
        return int(node >= self.networks[0].node_count)

    def opposite(self, node: int) -> Array:
        """A mask of those whom a cross tie can join to this node."""
        return self.on_side[0] & self.on_side[1, node] | self.on_side[1] & self.on_side[0, node]

    def tie(self, one: int, other: int) -> Tie:
        return (int(one), int(other)) if self.on_side[0, one] and self.on_side[1, other] else (int(other), int(one))

    def label(self, node: int) -> Hashable:
        a, b = self.networks
        return a.labels[node] if node < a.node_count else b.labels[self._b_only[node - a.node_count]]

    @property
    def needs_letters(self) -> bool:
        """Whether a label alone can leave the side in doubt."""
        return bool(self.namesakes) and not self.same_people

    def name(self, node: int) -> str:
        name = str(self.label(node))
        return f"{name} ({LETTERS[self.side_of(node)]})" if self.needs_letters else name

    @property
    def notes(self) -> tuple[str, ...]:
        notes = list(self._notes) + [
            type(note)(f"{title}: {note}")
            for title, network in zip(self.titles, self.networks, strict=True)
            for note in network.notes
        ]
        if self.namesakes:
            names, meaning = (
                listing([*map(quoted, self.namesakes)], 3),
                "one person" if self.same_people else "two people",
            )
            notes.append(f"Both sides have {names}. Took such a name for {meaning}.")
        return tuple(notes)

    @cached_property
    def union(self) -> Network:
        """Both sides with their details, to draw or export. While they are apart it has no radius or diameter."""
        attributes: dict[str, Array] = {}
        for nodes, network in zip(self.nodes, self.networks, strict=True):
            # Each side's positions have a frame of their own.
            for name in network.traits:
                merged = attributes.setdefault(name, np.full(self.size, None))
                merged[nodes] = np.where(
                    [value is None for value in merged[nodes]], network.details.attributes[name], merged[nodes]
                )
        which = column([None, *self.titles, "both"])[self.on_side[0] + 2 * self.on_side[1]]
        attributes = {unused_name("side", attributes): which} | attributes
        parts = [network.listed.renumbered(nodes) for nodes, network in zip(self.nodes, self.networks, strict=True)]
        edges = Edges.chained([*parts, self._crossing])
        labels = [self.name(node) for node in range(self.size)]
        return Network(labels, self.graph, self.notes, Details(attributes, edges if edges.has_details else None))

    @cached_property
    def fingerprint(self) -> str:
        parts = [network.fingerprint for network in self.networks], self.existing, self.same_people, self.titles
        return hashlib.sha256(ascii((parts, self.notes)).encode()).hexdigest()[:32]


def namesakes(a: Network, b: Network) -> list[Hashable]:
    in_b = set(b.labels)
    return [label for label in a.labels if label in in_b]
