"""People and costs as a user gives them, turned into node numbers and an array."""

import difflib
import math
import unicodedata
from collections.abc import Hashable, Iterable
from contextlib import suppress
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from netbuild.errors import InputError
from netbuild.graph.network import Network
from netbuild.kernels.compiling import Array
from netbuild.sources.files.labels import parse_label, quoted
from netbuild.wording import count, listing

SUGGESTIONS = 3
SPELLING_CHECKED = 100_000  # names; comparing more would take seconds


def look_up(network: Network, name: Any) -> int | None:
    """The node with this label, or with a label that is written so."""
    with suppress(TypeError):  # not hashable
        for label in (name, parse_label(str(name)), str(name)):
            with suppress(InputError):
                return network.number_of(label)
    return None


def node_of(network: Network, name: Any) -> int:
    node = look_up(network, name)
    if node is not None:
        return node
    names = network.names(range(network.node_count))
    if str(name) in names:
        return names.index(str(name))
    network.refuse_left_out(name)
    message = f"The network has nobody called {quoted(name)}."
    if near := nearest_names(str(name), names):
        message += f" Did you mean {listing([quoted(other) for other in near], last='or')}?"
    raise InputError(message)


def nodes_of(network: Network, names: Any) -> list[int]:
    """`names` may be a single one."""
    if names is None:
        return []
    is_label = isinstance(names, tuple | frozenset) and look_up(network, names) is not None
    if is_label or isinstance(names, str | bytes) or not isinstance(names, Iterable):
        names = [names]
    return sorted({node_of(network, name) for name in names})


def nearest_names(name: str, names: list[str]) -> list[str]:
    """Those that differ only in case and accents; else those that contain it, then those spelled alike.

    >>> nearest_names("zoe", ["Zoë", "Zoey"]), nearest_names("Medicci", ["Pazzi", "Medici"])
    (['Zoë'], ['Medici'])
    >>> nearest_names("fox", ["George Fox", "Margaret Fell"])
    ['George Fox']
    """
    wanted, by_key = _folded(name[:200]), {_folded(other): other for other in reversed(names)}
    if wanted in by_key:
        return [by_key[wanted]]
    containing = sorted((key for key in by_key if wanted and wanted in key), key=lambda key: (len(key), key))
    alike = difflib.get_close_matches(wanted, list(by_key)[-SPELLING_CHECKED:], SUGGESTIONS, cutoff=0.7)
    return [by_key[key] for key in dict.fromkeys(containing[:SUGGESTIONS] + alike)][:SUGGESTIONS]


def _folded(text: str) -> str:
    if not text.isascii():
        text = "".join(sign for sign in unicodedata.normalize("NFKD", text) if not unicodedata.combining(sign))
    return text.casefold().strip()


class MissingCosts(InputError):
    """Someone who may be approached has no cost."""


def costs_of(network: Network, costs: Any, allowed: Array) -> Array:
    """From an attribute's name, or from a mapping in which anyone left out costs 1.

    Only those who are `allowed` for a new tie have to have a cost.
    """
    given: Iterable[tuple[int, Any]]
    if isinstance(costs, str):
        given = enumerate(map(_as_number, _attribute(network, costs)))
    elif hasattr(costs, "items"):
        given = ((node_of(network, name), cost) for name, cost in costs.items())
    else:
        raise InputError(f"costs must be an attribute's name, or map names to numbers, not a {type(costs).__name__}.")
    values, missing = np.ones(network.node_count), []
    for node, cost in given:
        if cost is None or (isinstance(cost, float) and math.isnan(cost)):
            missing += [node] if allowed[node] else []
        elif is_cost(cost):
            values[node] = cost
        else:
            name = quoted(network.name(node))
            raise InputError(f"The cost of {name} must be a number above 0, not {quoted(cost)}.")
    if missing:
        others = f", and so is that of {count(len(missing) - 1, 'other')}" if missing[1:] else ""
        where = f" from {quoted(costs)}" if isinstance(costs, str) else ""
        raise MissingCosts(f"The cost of {quoted(network.name(missing[0]))} is missing{where}{others}.")
    return values


def is_cost(value: Any) -> bool:
    if isinstance(value, Decimal):
        value = float(value)
    return isinstance(value, Real) and not isinstance(value, bool) and 0 < value < 1e300  # type: ignore[operator]


def _attribute(network: Network, name: str) -> Array:
    attributes = network.details.attributes
    if name not in attributes:
        others = f"It has {listing([quoted(other) for other in attributes], 12)}." if attributes else "It has none."
        raise InputError(f"The network has no attribute {quoted(name)} to take the costs from. {others}")
    return attributes[name]


def _as_number(value: Hashable) -> object:
    """One word in a column makes text of all its numbers, and the message should name that word."""
    with suppress(ValueError):
        return float(value) if isinstance(value, str) else value
    return value
