"""A graph as it was read or edited, before it is settled which of its pieces to work on."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from netbuild.errors import InputError
from netbuild.graph.csr import Csr, node_array
from netbuild.graph.details import NO_DETAILS, NO_TYPE, Attributes, Details, Edges, as_number, column
from netbuild.graph.network import Network, fingerprint
from netbuild.graph.pieces import Pieces
from netbuild.graph.signs import SIGN_FIELDS, is_negative, with_rejections_marked
from netbuild.kernels.compiling import Array
from netbuild.limits import check_size
from netbuild.wording import Caution, count

DIRECTION_KEPT = "Kept the direction of {}."
REJECTIONS_LEFT_OUT = "(a rejection, or a value below 0) as no tie. To count such rows, ask for negative ties."


def label_order(label: Hashable) -> tuple[int, int, str]:
    """Integers first, by value; then the others, by text."""
    if isinstance(label, int | np.integer) and not isinstance(label, bool):
        return 0, int(label), ""
    return 1, 0, str(label)


@dataclass(frozen=True, eq=False)
class Draft:
    """A graph with its nodes in label order, and its `details`. It may be empty, or in several pieces."""

    labels: Sequence[Hashable]
    graph: Csr
    notes: tuple[str, ...] = ()
    details: Details = NO_DETAILS

    @classmethod
    def of(cls, labels: Sequence[Hashable], edges: Edges, attributes: Attributes, notes: Iterable[str] = ()) -> "Draft":
        """`edges` and `attributes` go by the places in `labels`, which are distinct and in any order."""
        check_size(nodes=len(labels))
        if not isinstance(labels, range):
            plain = len(kinds := set(map(type, labels))) == 1 and kinds <= {int, str}
            keys: Sequence[Any] = labels if plain else list(map(label_order, labels))
            order = sorted(range(len(labels)), key=keys.__getitem__)
            number = np.empty(len(labels), np.uint32)
            number[order] = np.arange(len(labels))
            labels, edges = tuple(labels[place] for place in order), edges.renumbered(number)
            attributes = {name: values[order] for name, values in attributes.items()}
        edges, rejections = edges.without_loops(), None
        if edges.rejected is not None:
            edges, rejections = (replace(edges, rejected=None).only(rows) for rows in (~edges.rejected, edges.rejected))
        edges = edges.without_blanks()
        graph = Csr.from_edges(len(labels), edges.sources, edges.targets)
        check_size(edges=graph.edge_count)
        says_more = edges.has_details or len(edges) > graph.edge_count
        return cls(labels, graph, tuple(notes), Details(attributes, edges if says_more else None, rejections or None))

    @classmethod
    def from_listed(
        cls, labels: Sequence[Hashable], edges: Edges, attributes: Attributes, notes: Iterable[str] = ()
    ) -> "Draft":
        """As `of`, but negative rows are no ties, and notes say what became of the rows."""
        edges, notes = with_rejections_marked(edges), list(notes)
        is_loop = edges.sources == edges.targets
        if edges.rejected is not None and (edges.rejected | is_loop).all():
            edges = replace(edges, rejected=None)
            notes.append(Caution("Every row is negative or a rejection. With no others, they are taken as the ties."))
        draft = cls.of(labels, edges, attributes, notes)
        return draft.noting(*draft._notes_on_rows(int(is_loop.sum())))

    def _notes_on_rows(self, loops: int) -> Iterator[str]:
        edges = self.details.edges
        if rejections := self.details.rejections:
            yield f"Took {count(len(rejections), 'negative row')} {REJECTIONS_LEFT_OUT}"
        if edges and edges.weights is not None:
            weighted = count(int((~np.isnan(edges.weights)).sum()), "tie")
            yield f"Kept the weights of {weighted}."
        if loops:
            yield f"Dropped {count(loops, 'loop')} (someone tied to themselves)."
        if edges and (repeats := len(edges) - self.graph.edge_count):
            yield f"Found {count(repeats, 'repeated tie')} (the same pair, in either direction). A pair counts once."

    @classmethod
    def from_edges(
        cls, labels: Sequence[Hashable], sources: ArrayLike, targets: ArrayLike, notes: Iterable[str] = ()
    ) -> "Draft":
        return cls.from_listed(labels, Edges(node_array(sources), node_array(targets)), {}, notes)

    @classmethod
    def from_networkx(cls, graph: nx.Graph) -> "Draft":
        """Keeps the graph's own node objects as labels. An edge with `directed=False` runs both ways."""
        labels = list(graph)
        place = {label: number for number, label in enumerate(labels)}
        ends = np.fromiter((place[end] for edge in graph.edges() for end in edge), np.uint32)
        edges, notes = Edges(ends[0::2], ends[1::2]), []
        if graph.is_directed():
            one_way = np.fromiter((directed is not False for *_, directed in graph.edges(data="directed")), bool)
            edges, notes = replace(edges, one_way=one_way), [DIRECTION_KEPT.format(count(int(one_way.sum()), "tie"))]
        records = [record for _, record in graph.nodes(data=True)]
        names = dict.fromkeys(name for record in records for name in record)
        attributes = {str(name): column(_plain(record.get(name)) for record in records) for name in names}
        return cls.from_listed(labels, _described(edges, graph), attributes, notes)

    @property
    def listed(self) -> Edges:
        """The rows that are ties."""
        return self.details.edges or Edges(*self.graph.edges())

    @property
    def rows(self) -> Edges:
        """The ties and the rejections, as `of` takes them."""
        return self._with_rejections(self.listed)

    def with_ties(self, ties: Edges) -> "Draft":
        return Draft.of(self.labels, self._with_rejections(ties), self.details.attributes, self.notes)

    def _with_rejections(self, ties: Edges) -> Edges:
        if not (rejections := self.details.rejections):
            return ties
        return Edges.chained([ties, replace(rejections, rejected=np.ones(len(rejections), bool))])

    def among(self, nodes: Array) -> "Draft":
        """The part on these nodes, which are in order."""
        labels = tuple(self.labels[node] for node in nodes.tolist())
        return Draft(labels, self.graph.induced(nodes), self.notes, self.details.among(nodes, self.graph.size))

    def noting(self, *notes: str) -> "Draft":
        return replace(self, notes=(*self.notes, *notes))

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(self.labels, self.graph, self.details)

    @cached_property
    def _pieces(self) -> Pieces:
        return Pieces(self.graph)

    @cached_property
    def component_sizes(self) -> list[int]:
        """Largest first; among equals, the one with the first node."""
        return self._pieces.sizes.tolist()

    def component_nodes(self, component: int) -> Array:
        return self._pieces.nodes(component)

    def network(self, component: int | Literal["all"] = 0) -> Network:
        """One component, counted from the largest, or all of them."""
        if self.graph.size < 2:
            raise InputError(f"The network has {count(self.graph.size, 'person')}; at least 2 are needed.")
        no_edges = f"The network has {count(self.graph.size, 'person')} but no ties between them."
        if component == "all":
            notes = self.notes if self.graph.edge_count else (*self.notes, Caution(no_edges))
            return Network(self.labels, self.graph, notes, self.details)
        sizes = self.component_sizes
        if not self.graph.edge_count:
            raise InputError(no_edges)
        if not 0 <= component < len(sizes) or sizes[component] < 2:
            usable = sum(size > 1 for size in sizes)
            raise InputError(f"Piece {component + 1} cannot be used; choose from 1 to {usable}.")
        if len(sizes) == 1:
            return Network(self.labels, self.graph, self.notes, self.details)
        part = self.among(self.component_nodes(component))
        graph = part.graph
        note = (
            f"Kept {f'piece {component + 1}' if component else 'the largest piece'}; dropped "
            f"{count(len(sizes) - 1, 'other piece' if component else 'smaller piece')} with "
            f"{count(self.graph.size - graph.size, 'person')} and "
            f"{count(self.graph.edge_count - graph.edge_count, 'tie')}."
        )
        if not component and 2 * graph.size < self.graph.size:
            note = Caution(f"Most people are left out, since the network falls into pieces. {note}")
        return Network(part.labels, graph, (*self.notes, note), part.details, self.labels)


def _plain(value: object) -> object:
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and value != value else value


def _described(edges: Edges, graph: nx.Graph) -> Edges:
    keys = {key for *_, record in graph.edges(data=True) for key in record}
    for key in (key for key in ("weight", "Weight", "value") if key in keys):
        weights = np.fromiter((as_number(weight) for *_, weight in graph.edges(data=key)), float)
        if edges.weights is None and not np.isnan(weights).all():
            edges = replace(edges, weights=weights, weight_name=key)
    if key := next((key for key in ("type", "relation", "kind", "interaction") if key in keys), ""):
        names: dict[str, int] = {}
        kinds = (_plain(kind) for *_, kind in graph.edges(data=key))
        types = np.fromiter((NO_TYPE if k is None else names.setdefault(str(k), len(names)) for k in kinds), np.int32)
        edges = replace(edges, types=types, names=tuple(names))
    if key := min((key for key in keys if str(key).casefold() in SIGN_FIELDS), default=""):
        edges = replace(edges, rejected=np.fromiter((is_negative(sign) for *_, sign in graph.edges(data=key)), bool))
    return edges
