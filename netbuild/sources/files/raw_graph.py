"""What every reader produces: ids, names, attributes and edges as the file has them."""

from array import array
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from netbuild import limits
from netbuild.errors import InputError
from netbuild.graph.details import KIND, NO_TYPE, WEIGHT, Edges, as_number, column, unused_name
from netbuild.graph.draft import DIRECTION_KEPT, Draft
from netbuild.graph.signs import SIGN_FIELDS, is_negative
from netbuild.kernels.compiling import Array
from netbuild.progress import checkpoint
from netbuild.sources.files import headers
from netbuild.sources.files.labels import LOOK_ALIKES_KEPT, look_alikes, parse_label, quoted, told_apart
from netbuild.sources.files.values import number
from netbuild.wording import count, listing

_AS_THE_FILE = -1  # a row that does not say which way it runs
_WAYS = {"directed": True, "undirected": False, "mutual": False}


def check_listed_edges(listed: int) -> None:
    """Files often list each edge in both directions, so twice the limit may still be within it."""
    if listed > 2 * limits.MAX_EDGES:
        limits.check_size(edges=listed)


@lru_cache(256)
def _marking_fields(names: tuple[str, ...]) -> tuple[list[str], list[str]]:
    """Of an edge's named values: those that may say which way it runs, and those that give its sign."""
    ways = [name for name in names if name.casefold() in ("type", "direction", "directed", "undirected")]
    return ways, [name for name in names if name.casefold() in SIGN_FIELDS]


def _runs_one_way(name: str, value: object) -> bool | None:
    word = str(value).casefold()
    if name.casefold() in _WAYS and word in ("true", "false", "1", "0"):
        return _WAYS[name.casefold()] == (word in ("true", "1"))
    return _WAYS.get(word)


class RawGraph:
    def __init__(self, format: str) -> None:
        self.format = format
        self.places: dict[Hashable, int] = {}
        self.names: dict[int, str] = {}
        self.attributes: dict[str, dict[int, object]] = {}
        # What the file says of the rows that do not say. If nothing, they run from their first end to their second.
        self.directed: bool | None = None
        self.weight_name = WEIGHT
        self.notes: list[str] = []
        self.situation: Any = None
        self.ids_are_labels = False
        self.is_exact = False  # a saved network, of which nothing is tidied
        self._is_numbered = False
        self._declared: set[int] = set()
        self._sources, self._targets = array("I"), array("I")
        # These end at the last edge that has a value.
        self._weights, self._types, self._ways, self._rejected = array("d"), array("i"), array("b"), array("b")
        self._type_codes: dict[str, int] = {}
        self._edges: Edges | None = None
        self._dropped_fields: dict[str, None] = {}

    @property
    def edge_count(self) -> int:
        return len(self._sources if self._edges is None else self._edges)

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

    def number_nodes(self, size: int, first: int = 1) -> None:
        """For formats that declare only how many nodes there are."""
        limits.check_size(nodes=size)
        self.places = {place + first: place for place in range(size)}
        self._is_numbered = True

    def declare(self, node_id: Hashable, where: str) -> int:
        place = self.place(node_id)
        if place in self._declared:
            raise InputError(f"{where}: a second node has the id {quoted(node_id)}.")
        self._declared.add(place)
        return place

    def note_undeclared(self) -> None:
        if self._declared and (missing := len(self.places) - len(self._declared)):
            first = next(node_id for node_id, place in self.places.items() if place not in self._declared)
            self.notes.append(f"Added {count(missing, 'person')} whom only the ties name, such as {quoted(first)}.")

    def describe(self, place: int, name: str, value: object) -> None:
        if value is not None:
            self.attributes.setdefault(name, {})[place] = value

    def describe_all(self, name: str, places: Iterable[int], values: Iterable[object]) -> None:
        """A further attribute. Of several values for one node, the first counts."""
        known = {place: value for place, value in reversed(list(zip(places, values, strict=True))) if value is not None}
        if known:
            self.attributes[unused_name(name, self.attributes)] = known

    def set_kinds(self, first: int, kinds: tuple[str, str] = ("row", "column")) -> None:
        """The nodes before place `first` are of one kind, and the rest of another."""
        self.directed = bool(self.directed)
        if KIND in self.attributes:
            self.attributes[unused_name(KIND, self.attributes)] = self.attributes.pop(KIND)
        self.attributes[KIND] = {place: kinds[place >= first] for place in range(len(self.places))}
        sizes = f"{first:,} of kind {quoted(kinds[0])} and {len(self.places) - first:,} of kind {quoted(kinds[1])}"
        self.notes.append(f"The network has two kinds: {sizes}.")

    def add_edge(
        self,
        source: int,
        target: int,
        weight: float | None = None,
        kind: str | None = None,
        one_way: bool | None = None,
        rejected: bool = False,
    ) -> None:
        listed = len(self._sources)
        if one_way is not None:
            self._ways.extend([_AS_THE_FILE] * (listed - len(self._ways)) + [one_way])
        if rejected:
            self._rejected.extend([False] * (listed - len(self._rejected)) + [True])
        if weight is not None:
            self._weights.extend([np.nan] * (listed - len(self._weights)) + [weight])
        if kind:
            code = self._type_codes.setdefault(kind, len(self._type_codes))
            self._types.extend([NO_TYPE] * (listed - len(self._types)) + [code])
        self._sources.append(source)
        self._targets.append(target)
        if listed & 0xFFFF == 0xFFFF:
            check_listed_edges(listed)
            checkpoint()

    def add_described(self, places: tuple[int, ...], fields: Mapping[str, object], one_way: bool | None = None) -> None:
        """A node's attributes; or an edge, with the weight, type, direction and sign among its named values."""
        if len(places) == 1:
            for name, value in fields.items():
                self.describe(places[0], name, value)
            return
        weight_field, type_field, others = headers.edge_fields(tuple(fields))
        ways, signs = _marking_fields(tuple(fields))
        self._dropped_fields.update(others)
        for name in ways:
            if (said := _runs_one_way(name, fields[name])) is not None:
                one_way = said
                self._dropped_fields.pop(name, None)
        for name in signs:
            self._dropped_fields.pop(name, None)
        self.weight_name = weight_field or self.weight_name
        weight, kind = fields.get(weight_field), fields.get(type_field)
        value = number(weight) if isinstance(weight, str) else None if weight is None else as_number(weight)
        is_type = isinstance(kind, str | int) and not headers.is_direction(str(kind))
        rejected = bool(signs) and is_negative(fields[signs[0]])
        self.add_edge(places[0], places[1], value, str(kind) if is_type else None, one_way, rejected)

    @property
    def edges(self) -> Edges:
        """Those added so far, unless a reader has set them all at once."""
        if self._edges is not None:
            return self._edges
        sources, targets = np.frombuffer(self._sources, np.uint32), np.frombuffer(self._targets, np.uint32)
        blanks = (self._weights, np.nan), (self._types, NO_TYPE), (self._ways, _AS_THE_FILE), (self._rejected, 0)
        weights, types, ways, rejected = (
            np.pad(values, (0, len(sources) - len(values)), constant_values=blank) if values else None
            for values, blank in blanks
        )
        one_way = None if ways is None else np.where(ways == _AS_THE_FILE, self.directed is not False, ways == 1)
        rejected = None if rejected is None else rejected == 1
        return Edges(sources, targets, weights, types, tuple(self._type_codes), one_way, rejected, self.weight_name)

    @edges.setter
    def edges(self, edges: Edges) -> None:
        check_listed_edges(len(edges))
        checkpoint()
        self._edges = edges

    def fold_mirrored(self) -> None:
        """A symmetric matrix gives each edge twice, which is no repeat; an asymmetric one has directions."""
        edges = self.edges.undirected()
        upper, lower = edges.only(edges.sources < edges.targets), edges.only(edges.sources > edges.targets)
        if len(upper) == len(lower) and upper.digest == lower.digest:
            self.edges, self.directed = edges.only(edges.sources <= edges.targets), False
        elif len(upper) and len(lower) and self.directed is None:
            self.directed = True

    def ids(self) -> list[Hashable]:
        if self.ids_are_labels:
            return list(self.places)
        return [parse_label(known or "(no name)") if isinstance(known, str) else known for known in self.places]

    def to_draft(self) -> Draft:
        labels = self._labels()
        checkpoint()
        if pairs := look_alikes(labels):
            example = f"{quoted(pairs[0][0])} and {quoted(pairs[0][1])}"
            self.notes.append(f"Kept {count(len(pairs), 'pair')} {LOOK_ALIKES_KEPT}, such as {example}.")
        edges = self.edges
        is_stated = self.directed or edges.one_way is not None
        if edges.one_way is None and self.directed is not False:
            edges = replace(edges, one_way=np.ones(len(edges), bool))
        if self.is_exact:
            return Draft.of(labels, edges, self._columns(len(labels)), self.notes)
        if is_stated and (one_way := int(edges.filled("one_way").sum())):
            self.notes.append(DIRECTION_KEPT.format(count(one_way, "tie")))
        if dropped := [quoted(name) for name in self._dropped_fields]:
            self.notes.append(f"Dropped {count(len(dropped), 'attribute')} of the ties ({listing(dropped)}).")
        if edges.weights is not None and (np.nan_to_num(edges.weights, nan=1) == 1).all():
            edges = replace(edges, weights=None)
        return Draft.from_listed(labels, edges, self._columns(len(labels)), self.notes)

    def _columns(self, size: int) -> dict[str, Array]:
        names = list(self.attributes)
        room = min(limits.MAX_ATTRIBUTES, limits.MAX_ATTRIBUTE_VALUES // max(size, 1))
        if len(names) > room:
            self.notes.append(f"Kept the first {room:,} of {len(names):,} attributes, which is the limit.")
        return {name: column(map(self.attributes[name].get, range(size))) for name in names[:room]}

    def _labels(self) -> list[Hashable]:
        ids = self.ids()
        labels = list(ids)
        for place, name in self.names.items():
            if name.strip():
                labels[place] = parse_label(name)
        if self.names and labels != ids and not self._is_numbered:
            self._keep_ids(ids)
        labels, shared = told_apart(labels, list(self.places))
        if shared:
            self.notes.append(
                f"Kept {count(len(shared), 'person')} with shared names apart by adding their ids, "
                f"as in {quoted(labels[shared[0]])}."
            )
        return labels

    def _keep_ids(self, ids: list[Hashable]) -> None:
        if not any(all(ids[place] == value for place, value in known.items()) for known in self.attributes.values()):
            self.describe_all("id", range(len(ids)), ids)
