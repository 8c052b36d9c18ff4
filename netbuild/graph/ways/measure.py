"""What counts as close: the length of each row of the source, and which way a path may follow it."""

import difflib
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from netbuild.errors import InputError
from netbuild.graph.network import Network
from netbuild.graph.ways.layers import Ways, shortest_by_slot
from netbuild.kernels.compiling import Array
from netbuild.wording import listing

DIRECTIONS = ("both", "along", "against")
LONGEST = 100
STRONGEST = (5, 20, 50)  # percentages of the tied pairs; being among each halves a length
WEAKEST = 8

ByType = tuple[tuple[str, tuple[int, int]], ...]

_latest: WeakKeyDictionary[Network, tuple["Measure", Ways]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Measure:
    """`lengths` is None for hops, "strength", "weight", or each type with its lengths along and against."""

    lengths: str | ByType | None = None
    direction: str = "both"

    @classmethod
    def of(cls, network: Network, lengths: Any = None, direction: Any = None) -> "Measure":
        """From the keywords of `netbuild.advise`."""
        if direction is not None and (not isinstance(direction, str) or direction not in DIRECTIONS):
            raise InputError(f"direction must be {_one_of(DIRECTIONS)}, not {direction!r}.")
        if isinstance(lengths, Mapping):
            lengths = tuple(sorted((_type(network, name), _pair(name, pair)) for name, pair in lengths.items())) or None
        elif lengths is not None and (not isinstance(lengths, str) or lengths not in ("strength", "weight")):
            raise InputError(f"lengths must be “strength”, “weight”, or a length for each type, not {lengths!r}.")
        if lengths == "weight":
            _check_weights(network)
        return cls(lengths, direction or "both")

    @property
    def keywords(self) -> dict[str, Any]:
        """As `of` takes them."""
        lengths = dict(self.lengths) if isinstance(self.lengths, tuple) else self.lengths
        return {"lengths": lengths, "direction": self.direction}

    def notes(self, network: Network) -> list[str]:
        """What it asks for in vain."""
        if self.direction != "both" and not network.has_direction:
            return [f"No tie in this network runs one way, so the direction “{self.direction}” changes nothing."]
        return []

    def over(self, network: Network) -> Ways:
        if self.lengths is None and (self.direction == "both" or not network.has_direction):
            return Ways.of_hops(network.graph)
        if (latest := _latest.get(network)) is None or latest[0] != self:
            _latest[network] = latest = self, Ways.of(network.graph, self._by_slot(network))
        return latest[1]

    def _by_slot(self, network: Network) -> Array:
        graph, rows = network.graph, network.listed
        slots, mirrors, both_ways = graph.slots(rows.sources, rows.targets), graph.mirrors(), ~rows.filled("one_way")
        if self.lengths == "strength" and self.direction == "both":
            return _by_strength(network, slots, mirrors)
        along, against = self._by_row(network, slots, mirrors)
        slots = np.append(slots, mirrors[slots[both_ways]])
        followed = {"along": (slots, along), "against": (mirrors[slots], against)}
        parts = followed.values() if self.direction == "both" else [followed[self.direction]]
        lengths = [part for _, each in parts for part in (each, each[both_ways])]
        return shortest_by_slot(graph, np.concatenate([slots for slots, _ in parts]), np.concatenate(lengths))

    def _by_row(self, network: Network, slots: Array, mirrors: Array) -> tuple[Array, Array]:
        rows = network.listed
        if self.lengths == "strength":
            return (lengths := _by_strength(network, slots, mirrors)[slots]), lengths
        if self.lengths == "weight":
            return rows.filled("weights"), rows.filled("weights")
        named = dict(self.lengths) if isinstance(self.lengths, tuple) else {}
        pairs = np.array([*(named.get(name, (1, 1)) for name in rows.names), (1, 1)], np.uint8)
        return pairs[rows.filled("types"), 0], pairs[rows.filled("types"), 1]


HOPS = Measure()


def _by_strength(network: Network, slots: Array, mirrors: Array) -> Array:
    """For each slot. Strength is ranked, so that minutes and messages behave alike, and no outlier sets the scale."""
    weights = network.listed.filled("weights")
    strengths = np.bincount(slots, np.where(np.isnan(weights), 1, weights), len(mirrors)).astype(float, copy=False)
    strengths += strengths.take(mirrors)
    ranked = np.sort(strengths)[::-2]  # each pair has two slots
    lengths = np.full(len(mirrors), WEAKEST, np.uint8)
    for percent in STRONGEST if len(ranked) else ():
        weakest = ranked[(percent * len(ranked) - 1) // 100]
        # Sums that differ only by the order of their rows are equal.
        lengths >>= strengths >= weakest - 1e-12 * abs(weakest)
    return lengths


def are_lengths(weights: Array) -> Array:
    return (weights >= 1) & (weights <= LONGEST) & (weights == np.floor(weights))


def _check_weights(network: Network) -> None:
    rows = network.listed
    if rows.weights is None:
        raise InputError("The network has no weights to take as lengths. “strength” counts how often a pair is listed.")
    if len(wrong := np.flatnonzero(~are_lengths(rows.weights))):
        first, second = network.names((rows.sources[wrong[0]], rows.targets[wrong[0]]))
        weight = rows.weights[wrong[0]]
        raise InputError(
            f"As a length, a weight must be a whole number from 1 to {LONGEST}, but the tie from “{first}” to "
            f"“{second}” has {'none' if np.isnan(weight) else f'{weight:.15g}'}. If more means closer, use “strength”."
        )


def _type(network: Network, name: object) -> str:
    names = network.type_names
    if str(name) in names:
        return str(name)
    by_key = {other.casefold(): other for other in names}
    near = difflib.get_close_matches(str(name).casefold(), by_key, 1, cutoff=0.5)
    choice = f"Choose {_one_of(names)}." if names else "It has no types."
    hint = f"Did you mean “{by_key[near[0]]}”?" if near else choice
    raise InputError(f"The network has no tie of the type “{name}”. {hint}")


def _pair(name: object, given: Any) -> tuple[int, int]:
    pair = tuple(given) if isinstance(given, tuple | list) else (given, given)
    if len(pair) != 2 or not all(_is_length(length) for length in pair):
        raise InputError(
            f"The length of “{name}” must be a whole number from 1 to {LONGEST}, or one for each way, not {given!r}."
        )
    return int(pair[0]), int(pair[1])


def _is_length(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and value in range(1, LONGEST + 1)


def _one_of(names: tuple[str, ...]) -> str:
    return listing([f"“{name}”" for name in names], 12, last="or")
