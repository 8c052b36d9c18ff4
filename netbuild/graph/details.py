"""What a network's source says beyond who is tied to whom: the nodes' attributes, and the edges' weights and types."""

import hashlib
import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from netbuild.kernels.compiling import Array

NO_TYPE = -1
KIND = "kind"  # the attribute that tells people from events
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


@dataclass(frozen=True, eq=False)
class Edges:
    """Edges as a source lists them, with loops and repeats. A missing weight is NaN; `types` are places in `names`."""

    sources: Array
    targets: Array
    weights: Array | None = None
    types: Array | None = None
    names: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.sources)

    @property
    def has_details(self) -> bool:
        return self.weights is not None or self.types is not None

    def only(self, rows: Array) -> "Edges":
        weights, types = (None if values is None else values[rows] for values in (self.weights, self.types))
        return Edges(self.sources[rows], self.targets[rows], weights, types, self.names)

    def renumbered(self, numbers: Array) -> "Edges":
        return replace(self, sources=numbers[self.sources], targets=numbers[self.targets])

    def among(self, nodes: Array, size: int) -> "Edges":
        """Those between `nodes`, of `size` in all, numbered by their place in that list."""
        numbers = np.full(size, size, np.uint32)
        numbers[nodes] = np.arange(len(nodes))
        edges = self.renumbered(numbers)
        return edges.only((edges.sources < size) & (edges.targets < size))

    def with_edge(self, source: int, target: int) -> "Edges":
        sources, targets, weights, types = (
            None if values is None else np.append(values, values.dtype.type(value))
            for values, value in zip(
                (self.sources, self.targets, self.weights, self.types), (source, target, np.nan, NO_TYPE), strict=True
            )
        )
        assert sources is not None and targets is not None
        return Edges(sources, targets, weights, types, self.names)

    @cached_property
    def merged(self) -> "Edges":
        """One row for each pair and type, in order and with its greatest weight; no loops, and no unused type."""
        low, high = np.minimum(self.sources, self.targets), np.maximum(self.sources, self.targets)
        edges = replace(self, sources=low, targets=high).only(low != high)
        keys = [edges.sources.astype(np.uint64) << 32 | edges.targets]
        types, names = None, column(())
        if edges.types is not None and (used := np.unique(edges.types[edges.types != NO_TYPE])).size:
            names, ranks = np.unique(column(self.names)[used], return_inverse=True)
            codes = np.full(len(self.names) + 1, NO_TYPE, np.int32)
            codes[used] = ranks
            keys.insert(0, types := codes[edges.types])
        order = np.lexsort(keys)
        first = np.ones(len(order), bool)
        first[1:] = np.any([np.diff(key[order]) != 0 for key in keys], axis=0)
        rows, weights = order[first], None
        if edges.weights is not None and not np.isnan(edges.weights).all():
            weights = np.fmax.reduceat(edges.weights[order], np.flatnonzero(first))
        types = None if types is None else types[rows]
        return Edges(edges.sources[rows], edges.targets[rows], weights, types, tuple(names))

    @property
    def digest(self) -> bytes:
        """Equal for the same ties, in any order and direction."""
        edges = self.merged
        arrays = (edges.sources, edges.targets, edges.weights, edges.types)
        parts = [ascii(edges.names).encode(), *(b"-" if part is None else part.tobytes() for part in arrays)]
        return b"".join(hashlib.sha256(part).digest() for part in parts)

    def rows(self) -> Iterator[tuple[int, int, float | None, str | None]]:
        """Source, target, weight and type."""
        nothing = [None] * len(self)
        weights = nothing if self.weights is None else map(_plain_weight, self.weights.tolist())
        types = nothing if self.types is None else column([*self.names, None])[self.types]
        return zip(self.sources.tolist(), self.targets.tolist(), weights, types, strict=True)

    def pairs(self) -> Iterator[tuple[int, int, float | None, str | None]]:
        """As `rows`, but each pair once: with its greatest weight, and its types joined by semicolons."""
        pair: tuple[int, int, float | None, str | None] | None = None
        for source, target, weight, kind in self.merged.rows():
            if pair and pair[:2] == (source, target):
                weight = max((value for value in (pair[2], weight) if value is not None), default=None)
                kind = f"{pair[3]}; {kind}" if pair[3] else kind
            elif pair:
                yield pair
            pair = source, target, weight, kind
        if pair:
            yield pair


def _plain_weight(weight: float) -> float | None:
    return None if weight != weight else int(weight) if weight.is_integer() and abs(weight) < 2**53 else weight


@dataclass(frozen=True, eq=False)
class Details:
    """Each attribute is a `column` in node order. `edges` is None unless they have weights or types."""

    attributes: Attributes = field(default_factory=dict)
    edges: Edges | None = None

    def among(self, nodes: Array, size: int) -> "Details":
        return self.cut(nodes, lambda edges: edges.among(nodes, size))

    def cut(self, nodes: Array, within: Callable[[Edges], Edges]) -> "Details":
        """Those of these nodes. `within` gives the rows between them."""
        attributes = {name: values[nodes] for name, values in self.attributes.items()}
        return Details(attributes, None if self.edges is None else within(self.edges))

    @property
    def nbytes(self) -> int:
        """Roughly."""
        return 40 * sum(map(len, self.attributes.values())) + 40 * len(self.edges or ())

    @cached_property
    def digest(self) -> bytes:
        """Empty if there are no details."""
        parts = [ascii((name, values.tolist())).encode() for name, values in self.attributes.items()]
        if self.edges is not None and self.edges.merged.has_details:
            parts.append(self.edges.digest)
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
        return [
            name
            for name, values in self.attributes.items()
            if name not in self.axes
            and any(value is not None and str(value) != str(label) for value, label in zip(values, labels, strict=True))
        ]


NO_DETAILS = Details()
