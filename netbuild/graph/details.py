"""What a network's source says beyond who is tied to whom: the nodes' attributes, and the edges as listed."""

import hashlib
import math
import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby
from numbers import Real
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from netbuild.kernels.compiling import Array

NO_TYPE = -1
WEIGHT = "weight"
_NAMES_COMPARED = 2000
KIND = "kind"  # the attribute that tells people from events
_NAMING = re.compile(
    r"(?:node|vertex)?.?(?:id|key|label)(?: \d+)?|.*(?:name|nom|nombre|naam)s?|first|last", re.IGNORECASE
)
_MAP_AXES = [(x, y) for x in ("longitude", "lon", "long", "lng") for y in ("latitude", "lat")]

Attributes = Mapping[str, Array]


def column(values: Iterable[object]) -> Array:
    """One attribute's values, as Python objects. None stands for a missing one."""
    return np.fromiter(values, object)


def as_number(value: Any) -> float:
    """NaN for all but a finite number."""
    with suppress(OverflowError):
        if isinstance(value, Real) and math.isfinite(value):
            return float(value)
    return np.nan


def unused_name(name: str, taken: Iterable[str]) -> str:
    """
    >>> unused_name("role", ["role", "age"])
    'role 2'
    """
    names, free, number = set(taken), name, 1
    while free in names:
        number += 1
        free = f"{name} {number}"
    return free


class Row(NamedTuple):
    source: int
    target: int
    weight: float | None
    type: str | None
    one_way: bool


# The arrays that Edges may lack, and what each row then has.
_BLANKS = {"weights": np.float64(np.nan), "types": np.int32(NO_TYPE), "one_way": np.False_, "rejected": np.False_}


@dataclass(frozen=True, eq=False)
class Edges:
    """Edges as a source lists them, one row each, repeats included. An array that is None is blank in every row.

    weights: NaN where a row has none. `weight_name` is the source's word for them.
    types: places in `names`, or NO_TYPE.
    one_way: whether a row runs only from its source to its target.
    rejected: whether a row says that the source rejects the target, which is no tie.
    """

    sources: Array
    targets: Array
    weights: Array | None = None
    types: Array | None = None
    names: tuple[str, ...] = ()
    one_way: Array | None = None
    rejected: Array | None = None
    weight_name: str = WEIGHT

    @classmethod
    def chained(cls, parts: Sequence["Edges"]) -> "Edges":
        """The rows of all, which number the nodes alike."""
        codes = {name: code for code, name in enumerate(dict.fromkeys(name for part in parts for name in part.names))}
        parts = [part._retyped(codes) for part in parts]
        present = dict.fromkeys(name for part in parts for name in part._arrays)
        arrays: dict[str, Any] = {name: np.concatenate([part.filled(name) for part in parts]) for name in present}
        weight_name = next((part.weight_name for part in parts if part.weights is not None), WEIGHT)
        return cls(**arrays, names=tuple(codes), weight_name=weight_name)

    def __len__(self) -> int:
        return len(self.sources)

    @property
    def _arrays(self) -> dict[str, Any]:
        return {
            name: values for name in ("sources", "targets", *_BLANKS) if (values := getattr(self, name)) is not None
        }

    def filled(self, name: str) -> Array:
        """The array of this name, written out even if it is blank."""
        return np.full(len(self), _BLANKS[name]) if (values := getattr(self, name)) is None else values

    @property
    def nbytes(self) -> int:
        return sum(values.nbytes for values in self._arrays.values())

    @property
    def has_details(self) -> bool:
        return self.weights is not None or self.types is not None or self.one_way is not None

    @cached_property
    def used_names(self) -> tuple[str, ...]:
        """The types that some row has, in order."""
        used = () if self.types is None else np.flatnonzero(np.bincount(self.types + 1)[1:])
        return tuple(sorted({self.names[code] for code in used}))

    def only(self, rows: Array) -> "Edges":
        return replace(self, **{name: values[rows] for name, values in self._arrays.items()})

    def without_loops(self) -> "Edges":
        return self if (apart := self.sources != self.targets).all() else self.only(apart)

    def without_blanks(self) -> "Edges":
        """With None for each array that says nothing."""
        says = {"weights": lambda weights: ~np.isnan(weights), "types": lambda types: types != NO_TYPE}
        present = {name: values for name, values in self._arrays.items() if name in _BLANKS}
        blank: dict[str, Any] = {name: None for name in present if not says.get(name, np.asarray)(present[name]).any()}
        return replace(self, **blank)

    def _retyped(self, codes: Mapping[str, int]) -> "Edges":
        new = np.array([*(codes.get(name, NO_TYPE) for name in self.names), NO_TYPE], np.int32)
        return replace(self, types=None if self.types is None else new[self.types], names=tuple(codes))

    def renumbered(self, numbers: Array) -> "Edges":
        return replace(self, sources=numbers[self.sources], targets=numbers[self.targets])

    def among(self, nodes: Array, size: int) -> "Edges":
        """Those between `nodes`, of `size` in all, numbered by their place in that list."""
        numbers = np.full(size, size, np.uint32)
        numbers[nodes] = np.arange(len(nodes))
        edges = self.renumbered(numbers)
        return edges.only((edges.sources < size) & (edges.targets < size))

    def runs(self, source: int, target: int) -> Array:
        """Which rows run this way."""
        back = (self.sources == target) & (self.targets == source) & ~self.filled("one_way")
        return back | ((self.sources == source) & (self.targets == target))

    def are_mutual(self) -> Array:
        """Which rows belong to a pair that has a row each way."""
        forward, backward = _keys(self.sources, self.targets), _keys(self.targets, self.sources)
        ways = np.append(forward, backward[~self.filled("one_way")])
        return np.isin(forward, ways) & np.isin(backward, ways)

    def undirected(self) -> "Edges":
        return replace(self, one_way=None)

    def in_order(self) -> "Edges":
        """The same whatever order the source has its rows and types in, and the ends of its undirected rows."""
        edges = self.without_loops().without_blanks()
        edges = edges._retyped({name: code for code, name in enumerate(edges.used_names)})
        turned = (edges.sources > edges.targets) & ~edges.filled("one_way")
        sources, targets = np.where(turned, (edges.targets, edges.sources), (edges.sources, edges.targets))
        edges, keys = replace(edges, sources=sources, targets=targets), _keys(sources, targets)
        others = [values for name, values in edges._arrays.items() if name in _BLANKS and (values != values[0]).any()]
        if others:
            return edges.only(np.lexsort([*others, keys]))
        keys.sort()  # many times faster than finding the order
        return replace(edges, sources=(keys >> 32).astype(np.uint32), targets=keys.astype(np.uint32))

    @cached_property
    def merged(self) -> "Edges":
        """One undirected row for each pair and type, in order and with its greatest weight."""
        return self.undirected().without_repeats()

    def without_repeats(self) -> "Edges":
        """In order. Of the rows that differ at most in weight, one with the greatest."""
        edges = self.in_order()
        keys = [values for name, values in edges._arrays.items() if name != "weights"]
        first = np.ones(len(edges), bool)
        first[1:] = np.any([key[1:] != key[:-1] for key in keys], axis=0)
        weights = None if edges.weights is None else np.fmax.reduceat(edges.weights, np.flatnonzero(first))
        return replace(edges.only(first), weights=weights)

    @property
    def digest(self) -> bytes:
        """Equal for the same rows, in any order."""
        edges = self.in_order()
        words = edges.names, list(edges._arrays), edges.weights is None or edges.weight_name.casefold()
        parts = [ascii(words).encode(), *(values.tobytes() for values in edges._arrays.values())]
        return b"".join(hashlib.sha256(part).digest() for part in parts)

    def rows(self) -> Iterator[Row]:
        nothing = [None] * len(self)
        weights = nothing if self.weights is None else map(_plain_weight, self.weights.tolist())
        types = nothing if self.types is None else column([*self.names, None])[self.types]
        return map(Row, self.sources.tolist(), self.targets.tolist(), weights, types, self.filled("one_way").tolist())

    def pairs(self) -> Iterator[Row]:
        """Each pair once for each way that it runs: with its greatest weight, and its types joined by semicolons."""
        for (source, target, one_way), alike in groupby(self.without_repeats().rows(), itemgetter(0, 1, 4)):
            rows = list(alike)
            weight = max((row.weight for row in rows if row.weight is not None), default=None)
            yield Row(source, target, weight, "; ".join(row.type for row in rows if row.type) or None, one_way)


def _keys(sources: Array, targets: Array) -> Array:
    return sources.astype(np.uint64) << 32 | targets.astype(np.uint64)


def _plain_weight(weight: float) -> float | None:
    return None if weight != weight else int(weight) if weight.is_integer() and abs(weight) < 2**53 else weight


@dataclass(frozen=True, eq=False)
class Details:
    """Each attribute is a `column` in node order.

    edges: the rows that are ties, without loops. None if the graph says as much.
    rejections: the rows that are no ties.
    """

    attributes: Attributes = field(default_factory=dict)
    edges: Edges | None = None
    rejections: Edges | None = None

    def among(self, nodes: Array, size: int) -> "Details":
        return self.cut(nodes, lambda edges: edges.among(nodes, size))

    def cut(self, nodes: Array, within: Callable[[Edges], Edges]) -> "Details":
        """Those of these nodes. `within` gives the rows between them."""
        attributes = {name: values[nodes] for name, values in self.attributes.items()}
        edges, rejections = (within(rows).without_blanks() if rows else None for rows in (self.edges, self.rejections))
        return Details(attributes, edges or None, rejections or None)

    @property
    def nbytes(self) -> int:
        """Roughly."""
        return 40 * sum(map(len, self.attributes.values())) + sum(
            rows.nbytes for rows in (self.edges, self.rejections) if rows
        )

    @cached_property
    def digest(self) -> bytes:
        """Empty if there are no details."""
        parts = [ascii((name, values.tolist())).encode() for name, values in self.attributes.items()]
        if self.edges and (self.edges.has_details or len(self.edges.merged) < len(self.edges)):
            parts.append(self.edges.digest)
        if self.rejections:
            parts.append(b"rejections" + self.rejections.digest)
        return b"".join(hashlib.sha256(part).digest() for part in parts)

    @cached_property
    def axes(self) -> tuple[str, ...]:
        """The attributes that place the nodes: longitude and latitude, x and y, or NetworkX's `pos`."""
        names = {name.casefold(): name for name in reversed(list(self.attributes))}
        for axes in (*_MAP_AXES, ("x", "y"), ("pos",)):
            if all(axis in names for axis in axes):
                found = tuple(names[axis] for axis in axes)
                places = self._places(found)
                placed = places[~np.isnan(places[:, 0])]
                if 2 * len(placed) > len(places) and np.ptp(placed, axis=0).any():
                    return found
        return ()

    def positions(self) -> Array | None:
        if not self.axes:
            return None
        places = self._places(self.axes)
        width, height = np.nanmax(np.abs(places), axis=0)
        if self.axes[0].casefold() not in ("x", "pos"):
            places[:, 0] *= max(np.cos(np.radians(np.nanmean(places[:, 1]))), 0.1)
        elif len(self.axes) == 2 and (max(width, height) <= 1 or ((width > 180 or height > 90) and height < 10**4)):
            places[:, 1] *= -1  # neither degrees nor a map's metres: a drawing program's y, which grows downward
        return places

    def _places(self, axes: Sequence[str]) -> Array:
        points: Iterable[Any] = zip(*(self.attributes[axis] for axis in axes), strict=True)
        if len(axes) == 1:
            points = (point if isinstance(point, tuple | list | np.ndarray) else () for (point,) in points)
        places = np.array([[as_number(part) for part in (*point, None, None)[:2]] for point in points]).reshape(-1, 2)
        places[np.isnan(places).any(axis=1)] = np.nan
        return places

    def traits(self, labels: Sequence[Hashable]) -> list[str]:
        """The attributes that are neither positions nor exact copies of the labels."""
        return [
            name
            for name, values in self.attributes.items()
            if name not in self.axes
            and any(value is not None and str(value) != str(label) for value, label in zip(values, labels, strict=True))
        ]

    def repeats_names(self, attribute: str, labels: Sequence[Hashable]) -> bool:
        """Whether it is a column of ids or names, of which nearly all have no word that the label lacks."""
        if not _NAMING.fullmatch(attribute):
            return False
        known = zip(self.attributes[attribute][:_NAMES_COMPARED], labels, strict=False)
        repeats = [_words(value) <= _words(label) for value, label in known if value is not None]
        return sum(repeats) >= 0.9 * len(repeats) > 0


def _words(name: object) -> set[str]:
    return set(re.findall(r"[^\W_]+", str(name).casefold()))


NO_DETAILS = Details()
