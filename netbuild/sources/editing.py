"""Adding and removing nodes and edges. Each change gives a new draft, which makes undo trivial."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from netbuild.errors import InputError
from netbuild.graph.csr import node_array
from netbuild.graph.details import Edges, column
from netbuild.graph.draft import Draft
from netbuild.sources.files import parse_label


def empty() -> Draft:
    return Draft.from_edges((), [], [])


def add_node(draft: Draft, name: str) -> Draft:
    label = _label(name)
    if label in draft.labels:
        raise InputError(f"There is already someone named “{label}”.")
    return _rebuilt(draft, draft.rows, [label])


def remove_node(draft: Draft, name: str) -> Draft:
    return draft.among(np.delete(np.arange(draft.graph.size), _find(draft, name)))


def add_edge(draft: Draft, first: str, second: str) -> Draft:
    """Ends that are not in the network yet are added too. Where all rows run one way, so does the new one."""
    ends = [_label(first), _label(second)]
    if ends[0] == ends[1]:
        raise InputError(f"“{ends[0]}” cannot be tied to itself.")
    added = [end for end in ends if end not in draft.labels]
    source, target = map([*draft.labels, *added].index, ends)
    ties = draft.listed
    if ties.runs(source, target).any():
        raise InputError(f"“{ends[0]}” and “{ends[1]}” are already tied.")
    one_way = np.array([ties.one_way is not None and ties.one_way.all()])
    new = Edges(node_array(source), node_array(target), one_way=one_way)
    return _rebuilt(draft, Edges.chained([draft.rows, new]), added)


def remove_edge(draft: Draft, first: str, second: str) -> Draft:
    low, high = sorted([_find(draft, first), _find(draft, second)])
    ties = draft.listed
    kept = ~ties.undirected().runs(low, high)
    if kept.all():
        raise InputError(f"There is no tie between “{draft.labels[low]}” and “{draft.labels[high]}”.")
    return replace(draft.with_ties(ties.only(kept)), notes=())


def _rebuilt(draft: Draft, edges: Edges, added: Sequence[Hashable]) -> Draft:
    unknown = column([None] * len(added))
    attributes = {name: np.append(values, unknown) for name, values in draft.details.attributes.items()}
    return Draft.of([*draft.labels, *added], edges, attributes)


def _label(name: str) -> Hashable:
    if not name.strip():
        raise InputError("Type a name first.")
    return parse_label(name)


def _find(draft: Draft, name: str) -> int:
    label = _label(name)
    if label not in draft.labels:
        raise InputError(f"There is nobody named “{label}”.")
    return draft.labels.index(label)
