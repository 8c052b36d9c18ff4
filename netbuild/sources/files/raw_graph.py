"""What every reader produces: ids, names and edges as the file has them."""

from array import array
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from netbuild import limits
from netbuild.errors import InputError
from netbuild.graph.details import NO_TYPE, Edges, column
from netbuild.graph.draft import Draft
from netbuild.progress import checkpoint
from netbuild.sources.files.labels import look_alikes, parse_label, quoted, told_apart
from netbuild.sources.files.options import Preview
from netbuild.wording import count

NodeNames = Mapping[Hashable, str]


def check_listed_edges(listed: int) -> None:
    """Files often list each edge in both directions, so twice the limit may still be within it."""
    if listed > 2 * limits.MAX_EDGES:
        limits.check_size(edges=listed)


class RawGraph:
    def __init__(self, format: str) -> None:
        self.format = format
        self.places: dict[Hashable, int] = {}
        self.names: dict[int, str] = {}
        self.sources = array("I")
        self.targets = array("I")
        self.directed = 0
        self.weighted = 0
        self.notes: list[str] = []
        self.preview: Preview | None = None
        self.ids_are_labels = False
        self.situation: Any = None
        self.attributes: dict[str, dict[int, object]] = {}
        # These two end at the last edge that has a value.
        self._weights = array("d")
        self._types = array("i")
        self._type_codes: dict[str, int] = {}
        self._declared: set[int] = set()

    @property
    def edge_count(self) -> int:
        return len(self.sources)

    def place(self, node_id: Hashable) -> int:
        """The node's number, given at its first mention."""
        place = self.places.get(node_id)
        if place is None:
            place = self.places[node_id] = len(self.places)
            if place >= limits.MAX_NODES:
                raise InputError(f"The file has more nodes than the limit of {limits.MAX_NODES:,}.")
            if not place & 0xFFFF:
                checkpoint()
        return place

    def number_nodes(self, size: int) -> None:
        """Nodes 1 to `size`, for formats that declare only how many there are."""
        limits.check_size(nodes=size)
        self.places = {place + 1: place for place in range(size)}

    def declare(self, node_id: Hashable, where: str) -> int:
        place = self.place(node_id)
        if place in self._declared:
            raise InputError(f"{where}: a second node has the id {quoted(node_id)}.")
        self._declared.add(place)
        return place

    def note_undeclared(self) -> None:
        if self._declared and (missing := len(self.places) - len(self._declared)):
            first = next(node_id for node_id, place in self.places.items() if place not in self._declared)
            self.notes.append(
                f"Added {count(missing, 'node')} that edges name but the node list lacks, such as {quoted(first)}."
            )

    def add_edge(self, source: int, target: int, weight: float | None = None, kind: str | None = None) -> None:
        if weight is not None:
            self._weights.extend([np.nan] * (len(self.sources) - len(self._weights)) + [weight])
        if kind:
            code = self._type_codes.setdefault(kind, len(self._type_codes))
            self._types.extend([NO_TYPE] * (len(self.sources) - len(self._types)) + [code])
        self.sources.append(source)
        self.targets.append(target)
        if not len(self.sources) & 0xFFFF:
            check_listed_edges(len(self.sources))
            checkpoint()

    def add_edges(self, sources: ArrayLike, targets: ArrayLike) -> None:
        self.sources.frombytes(np.asarray(sources, np.uint32).tobytes())
        self.targets.frombytes(np.asarray(targets, np.uint32).tobytes())
        check_listed_edges(len(self.sources))
        checkpoint()

    def to_draft(self, node_table: NodeNames | None = None) -> Draft:
        labels = self._labels(node_table)
        checkpoint()
        if pairs := look_alikes(labels):
            self.notes.append(
                f"Kept {count(len(pairs), 'pair')} of nearly equal names as separate nodes, "
                f"such as {quoted(pairs[0][0])} and {quoted(pairs[0][1])}."
            )
        if self.directed:
            self.notes.append(f"Dropped the direction of {count(self.directed, 'edge')}.")
        if self.weighted:
            self.notes.append(f"Dropped the weights of {count(self.weighted, 'edge')}.")
        sources, targets = np.frombuffer(self.sources, np.uint32), np.frombuffer(self.targets, np.uint32)
        weights, types = (
            np.pad(values, (0, len(sources) - len(values)), constant_values=missing) if values else None
            for values, missing in ((self._weights, np.nan), (self._types, NO_TYPE))
        )
        attributes = {name: column(map(values.get, range(len(labels)))) for name, values in self.attributes.items()}
        edges = Edges(sources, targets, weights, types, tuple(self._type_codes))
        return Draft.from_listed(labels, edges, attributes, self.notes)

    def _labels(self, node_table: NodeNames | None) -> list[Hashable]:
        ids = list(self.places)
        if not self.ids_are_labels:
            ids = [parse_label(node_id) if isinstance(node_id, str) else node_id for node_id in ids]
        if node_table is not None:
            ids += self._take_names(node_table, ids)
        labels = list(ids)
        for place, name in self.names.items():
            if name.strip():
                labels[place] = parse_label(name)
        labels, shared = told_apart(labels, list(self.places))
        if shared:
            self.notes.append(
                f"Kept {count(len(shared), 'node')} with shared names apart by adding their ids, "
                f"as in {quoted(labels[shared[0]])}."
            )
        return labels

    def _take_names(self, node_table: NodeNames, ids: list[Hashable]) -> list[Hashable]:
        """Name the nodes from the table, and return the ids that only the table has."""
        named = {place: node_table[node_id] for place, node_id in enumerate(ids) if node_id in node_table}
        if ids and not named:
            raise InputError(
                f"No id of the node table is in the network: the table starts with "
                f"{quoted(next(iter(node_table)))}, the network with {quoted(ids[0])}."
            )
        self.names.update((place, name) for place, name in named.items() if name)
        self.notes.append(f"Took the names of {count(len(named), 'node')} from the node table.")
        if missing := len(ids) - len(named):
            self.notes.append(f"The node table lacks {count(missing, 'node')}, left as in the network.")
        known = set(ids)
        added = [node_id for node_id in node_table if node_id not in known]
        for node_id in added:
            self.names[self.place(node_id)] = node_table[node_id]
        if added:
            self.notes.append(f"Added {count(len(added), 'node')} without edges from the node table.")
        return added
