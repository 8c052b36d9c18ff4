"""Adding and removing nodes and edges. Each change gives a new draft, which makes undo trivial."""

from collections.abc import Hashable, Sequence

import numpy as np

from netbuild.errors import InputError
from netbuild.graph.details import Edges, column
from netbuild.graph.draft import Draft
from netbuild.sources.files import parse_label


def empty() -> Draft:
    return Draft.from_edges((), [], [])


def add_node(draft: Draft, name: str) -> Draft:
    label = _label(name)
    if label in draft.labels:
        raise InputError(f"There is already a node named “{label}”.")
    return _rebuilt(draft, draft.listed, [label])


def remove_node(draft: Draft, name: str) -> Draft:
    return draft.among(np.delete(np.arange(draft.graph.size), _find(draft, name)))


def add_edge(draft: Draft, first: str, second: str) -> Draft:
    """Ends that are not in the network yet are added too."""
    ends = [_label(first), _label(second)]
    if ends[0] == ends[1]:
        raise InputError(f"“{ends[0]}” cannot be tied to itself.")
    added = [end for end in ends if end not in draft.labels]
    edited = _rebuilt(draft, draft.listed.with_edge(*map([*draft.labels, *added].index, ends)), added)
    if edited.graph.edge_count == draft.graph.edge_count:
        raise InputError(f"“{ends[0]}” and “{ends[1]}” are already tied.")
    return edited


def remove_edge(draft: Draft, first: str, second: str) -> Draft:
    low, high = sorted([_find(draft, first), _find(draft, second)])
    edges = draft.listed
    kept = (np.minimum(edges.sources, edges.targets) != low) | (np.maximum(edges.sources, edges.targets) != high)
    kept |= low == high
    if kept.all():
        raise InputError(f"There is no edge between “{draft.labels[low]}” and “{draft.labels[high]}”.")
    return _rebuilt(draft, edges.only(kept))


def _rebuilt(draft: Draft, edges: Edges, added: Sequence[Hashable] = ()) -> Draft:
    unknown = column([None] * len(added))
    attributes = {name: np.append(values, unknown) for name, values in draft.details.attributes.items()}
    return Draft.of([*draft.labels, *added], edges, attributes)


def _label(name: str) -> Hashable:
    if not name.strip():
        raise InputError("Type a node's name first.")
    return parse_label(name)


def _find(draft: Draft, name: str) -> int:
    label = _label(name)
    if label not in draft.labels:
        raise InputError(f"There is no node named “{label}”.")
    return draft.labels.index(label)
