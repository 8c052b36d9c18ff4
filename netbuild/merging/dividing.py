"""Two sides out of one network: two of its components, or two values of an attribute."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from netbuild.errors import InputError
from netbuild.graph.draft import Draft
from netbuild.graph.network import Network
from netbuild.merging.sides import Sides
from netbuild.sources.files.labels import quoted
from netbuild.sources.selection import attribute_of, meant, value_text
from netbuild.wording import Caution, count, listing


def as_side(draft: Draft, component: int = 0) -> Network:
    """One component, with no notes. Unlike other networks, a side may be a single person."""
    part = draft.among(draft.component_nodes(component))
    return Network(part.labels, part.graph, (), part.details)


def by_components(draft: Draft, first: int = 0, second: int = 1) -> Sides:
    """Components are counted from the largest."""
    total = len(draft.component_sizes)
    if total < 2:
        raise InputError("The network is in one piece, so there are no two pieces to merge.")
    if first == second or not (0 <= first < total and 0 <= second < total):
        raise InputError(f"Choose two different pieces from 1 to {total}.")
    a, b = as_side(draft, first), as_side(draft, second)
    titles = f"Piece {first + 1}", f"Piece {second + 1}"
    return Sides(a, b, titles=titles, notes=[*draft.notes, *_on_neither(draft, a.node_count + b.node_count)])


def values_of(draft: Draft, attribute: str) -> list[str]:
    """As text, the most common first."""
    counts = Counter(filter(None, map(value_text, attribute_of(draft, attribute))))
    return sorted(counts, key=lambda value: (-counts[value], value))


def by_attribute(draft: Draft, attribute: str, values: Iterable[object] | None = None, keep: bool = True) -> Sides:
    """By default the two most common values. With `keep`, the ties that cross already stay."""
    known = values_of(draft, attribute)
    wanted = known[:2] if values is None else [values] if isinstance(values, str) else list(map(value_text, values))
    wanted = [meant(value, known, f"person whose {quoted(attribute)} is") for value in wanted]
    if len(wanted) != 2 or wanted[0] == wanted[1]:
        has = listing([*map(quoted, known)], 12) or "none"
        raise InputError(f"Two different values of {quoted(attribute)} are needed. It has {has}.")
    texts = np.array(list(map(value_text, attribute_of(draft, attribute))))
    parts = [draft.among(np.flatnonzero(texts == value)) for value in wanted]
    a, b = map(as_side, parts)
    notes = [*draft.notes, *_on_neither(draft, sum(part.graph.size for part in parts))]
    for title, part, side in zip(wanted, parts, (a, b), strict=True):
        kept = set(side.labels)
        if lost := [quoted(label) for label in part.labels if label not in kept]:
            people = count(len(lost), "person")
            note = f"{title} is in pieces. Kept the largest, and left out {people}: {listing(lost)}."
            notes.append(Caution(note) if len(lost) > len(kept) else note)
    return Sides(a, b, crossing_ties(draft, a, b) if keep else (), titles=(wanted[0], wanted[1]), notes=notes)


def crossing_ties(draft: Draft, a: Network, b: Network) -> list[tuple[object, object]]:
    """The draft's edges between these two parts of it."""
    in_a, in_b = (np.array([label in labels for label in draft.labels]) for labels in (set(a.labels), set(b.labels)))
    ends = np.hstack([edges := draft.graph.edges(), edges[::-1]])
    return [(draft.labels[x], draft.labels[y]) for x, y in ends.T[in_a[ends[0]] & in_b[ends[1]]].tolist()]


def _on_neither(draft: Draft, on_either: int) -> list[str]:
    left = draft.graph.size - on_either
    return [f"Left out {count(left, 'person')} on neither side, and any paths through them."] if left else []
