"""Adding and removing nodes and edges. Each change gives a new draft, which makes undo trivial."""

from collections.abc import Hashable

import numpy as np

from netbuild.errors import InputError
from netbuild.graph.draft import Draft
from netbuild.sources.files import parse_label


def empty() -> Draft:
    return Draft.from_edges((), [], [])


def add_node(draft: Draft, name: str) -> Draft:
    label = _label(name)
    if label in draft.labels:
        raise InputError(f"There is already a node named “{label}”.")
    return Draft.from_edges([*draft.labels, label], *draft.graph.edges())


def remove_node(draft: Draft, name: str) -> Draft:
    gone = _find(draft, name)
    labels = tuple(label for node, label in enumerate(draft.labels) if node != gone)
    return Draft(labels, draft.graph.induced(np.delete(np.arange(draft.graph.size), gone)))


def add_edge(draft: Draft, first: str, second: str) -> Draft:
    """Ends that are not in the network yet are added too."""
    ends = [_label(first), _label(second)]
    if ends[0] == ends[1]:
        raise InputError(f"“{ends[0]}” cannot be tied to itself.")
    labels = [*draft.labels, *(end for end in ends if end not in draft.labels)]
    sources, targets = draft.graph.edges()
    edited = Draft.from_edges(
        labels, np.append(sources, labels.index(ends[0])), np.append(targets, labels.index(ends[1]))
    )
    if edited.graph.edge_count == draft.graph.edge_count:
        raise InputError(f"“{ends[0]}” and “{ends[1]}” are already tied.")
    return edited


def remove_edge(draft: Draft, first: str, second: str) -> Draft:
    low, high = sorted([_find(draft, first), _find(draft, second)])
    sources, targets = draft.graph.edges()
    kept = (sources != low) | (targets != high)
    if kept.all():
        raise InputError(f"There is no edge between “{draft.labels[low]}” and “{draft.labels[high]}”.")
    return Draft.from_edges(draft.labels, sources[kept], targets[kept])


def _label(name: str) -> Hashable:
    if not name.strip():
        raise InputError("Type a node's name first.")
    return parse_label(name)


def _find(draft: Draft, name: str) -> int:
    label = _label(name)
    if label not in draft.labels:
        raise InputError(f"There is no node named “{label}”.")
    return draft.labels.index(label)
