"""Which of a draft's nodes and edges to work on, and what to call the nodes."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from netbuild import limits
from netbuild.errors import InputError
from netbuild.graph.details import KIND, Edges, as_number, column, unused_name
from netbuild.graph.draft import REJECTIONS_LEFT_OUT, Draft
from netbuild.kernels.compiling import Array
from netbuild.sources.files.headers import people_first
from netbuild.sources.files.labels import LOOK_ALIKES_KEPT, look_alikes, parse_label, quoted, told_apart
from netbuild.wording import count, listing

_MOST_GROUPS = 100
_CODE = re.compile(r"[A-Za-z]{0,4}[-_ ]?\d[-\d]*|[-0-9a-fA-F]{16,}")  # an id such as E-1042
_NAME_PARTS = (
    re.compile(r"\w*(?:first|given|fore)names?|first|fname|vorname|pr[eé]nom|nombre|nome|voornaam"),
    re.compile(r"\w*(?:last|family|sur)name|last|lname|(?:nach|familien)name|nom|apellidos?|cognome|achternaam"),
)
_APPENDED_DATA = re.compile(r"(?<=\w) ?\(\w+=[^()]*\)$")  # as in the tooltip LIT(lngx=-92.2,laty=34.7)


@dataclass(frozen=True)
class Selection:
    """The steps run in the order of these fields, but `label` comes last. The defaults change nothing.

    >>> from netbuild.sources.samples import SAMPLES
    >>> Selection.of(where={"club": "Officer"}).apply(SAMPLES["karate"].load()).graph.size
    17
    """

    merge_names: bool = False
    negative_ties: bool = False
    types: tuple[str, ...] | None = None
    project: bool | str = False  # True keeps the first of two kinds of node; a text names the kind
    min_weight: float | None = None
    mutual: bool = False
    where: tuple[tuple[str, tuple[str, ...]], ...] = ()  # an attribute, and its values as text; "" is a missing one
    label: str | tuple[str, ...] | None = None  # several attributes are joined, as first and last names are

    @classmethod
    def of(
        cls, *, types: Any = None, where: Mapping[str, Any] | None = None, label: Any = None, **others: Any
    ) -> "Selection":
        """Takes one value or several for `types`, for `label` and for each attribute in `where`."""
        if not isinstance(where, Mapping | None):
            raise InputError('where maps attributes to the values to keep, as in {"Team": ["Lab", "Sales"]}.')
        wanted = tuple((name, _texts(values)) for name, values in (where or {}).items())
        label = label if isinstance(label, str | None) else _texts(label) or None
        return cls(types=None if types is None else _texts(types), where=wanted, label=label, **others)

    def apply(self, draft: Draft) -> Draft:
        if self.merge_names:
            draft = _with_names_merged(draft)
        if rejections := draft.details.rejections:
            draft = _with_negative_ties(draft, rejections, self._asks_for(rejections, draft.listed))
        if self.types is not None:
            draft = _of_types(draft, self.types)
        if self.project:
            draft = _projected(draft, self.project)
        if self.min_weight is not None:
            draft = _of_weight(draft, self.min_weight)
        if self.mutual:
            draft = _mutual(draft)
        for name, values in self.where:
            draft = _having(draft, name, values)
        return draft if self.label is None else _labelled(draft, _texts(self.label))

    def _asks_for(self, rejections: Edges, ties: Edges) -> Array:
        """To name a relation that only rejects, or a least weight below 0, is to ask for those rows."""
        named = {name.casefold() for name in self.types or ()} - {name.casefold() for name in ties.used_names}
        is_named = np.array([*(name.casefold() in named for name in rejections.names), False])
        least = as_number(self.min_weight)
        weights = rejections.filled("weights")
        return is_named[rejections.filled("types")] | ((least <= weights) & (weights < 0)) | bool(self.negative_ties)


EVERYTHING = Selection()


@dataclass(frozen=True)
class Choices:
    """What a Selection can do with one draft."""

    attributes: tuple[str, ...] = ()
    values: tuple[tuple[str, str], ...] = ()  # an attribute that groups the nodes, and one of its values
    types: tuple[str, ...] = ()
    weights: tuple[float, float] | None = None
    kinds: tuple[str, ...] = ()
    look_alikes: tuple[tuple[str, str], ...] = ()
    better_name: str | tuple[str, ...] | None = None  # a `label` for nodes that go by ids
    has_direction: bool = False
    rejections: int = 0

    @classmethod
    def of(cls, draft: Draft) -> "Choices":
        columns, edges = draft.details.attributes, draft.details.edges
        texts = {name: set(map(value_text, columns[name])) for name in draft.details.traits(draft.labels)}
        groups = [name for name, found in texts.items() if 1 < len(found) <= min(_MOST_GROUPS, draft.graph.size - 1)]
        weights = None if edges is None or edges.weights is None else edges.weights[~np.isnan(edges.weights)]
        return cls(
            tuple(texts),
            tuple((name, value) for name in groups for value in sorted(texts[name])),
            edges.used_names if edges else (),
            (weights.min(), weights.max()) if weights is not None and len(weights) else None,
            two_kinds(draft),
            tuple(look_alikes(draft.labels)),
            _better_name(draft, texts),
            edges is not None and edges.one_way is not None,
            len(draft.details.rejections or ()),
        )

    @property
    def has_filters(self) -> bool:
        return bool(self.attributes or self.types or self.weights or self.has_direction or self.rejections)


def _better_name(draft: Draft, texts: Mapping[str, set[str]]) -> str | tuple[str, ...] | None:
    if not all(isinstance(label, int) or _CODE.fullmatch(str(label)) for label in draft.labels):
        return None
    parts = [next((name for name in texts if part.fullmatch(_letters(name))), "") for part in _NAME_PARTS]
    if all(parts):
        return tuple(parts)
    for name, found in texts.items():
        is_text = isinstance(draft.details.attributes[name][0], str) and not all(map(_CODE.fullmatch, found))
        if is_text and len(found) > 0.9 * draft.graph.size and name != "id":
            return name
    return None


def _letters(title: str) -> str:
    return re.sub(r"[\W_]+", "", title.casefold())


def value_text(value: object) -> str:
    """How an attribute's value is shown and matched.

    >>> value_text(None), value_text(2.0), value_text("Lab")
    ('', '2', 'Lab')
    """
    return "" if value is None else str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _texts(values: Any) -> tuple[str, ...]:
    return tuple(map(value_text, values if isinstance(values, Iterable) and not isinstance(values, str) else [values]))


def meant(name: str, names: Iterable[str], noun: str) -> str:
    """The one of `names` that is meant, whatever its case."""
    known = list(dict.fromkeys(names))
    close = [name] if name in known else [other for other in known if other.casefold() == str(name).casefold()]
    if not close:
        others = f"It has {listing([quoted(other) for other in known], 12)}." if known else "It has none."
        raise InputError(f"The network has no {noun} {quoted(name)}. {others}")
    return close[0]


def attribute_of(draft: Draft, name: str) -> Array:
    return draft.details.attributes[meant(name, draft.details.attributes, "attribute")]


def _with_edges(draft: Draft, kept: Array, which: str) -> Draft:
    chosen = draft.with_ties(draft.listed.only(kept))
    if not chosen.graph.edge_count:
        raise InputError(f"The network has no tie {which}.")
    return chosen.noting(f"Kept {chosen.graph.edge_count:,} of {count(draft.graph.edge_count, 'tie')}: those {which}.")


def _with_negative_ties(draft: Draft, rejections: Edges, wanted: Array) -> Draft:
    if not wanted.any():
        return draft
    rows = Edges.chained([draft.listed, replace(rejections, rejected=~wanted)])
    notes = [note for note in draft.notes if REJECTIONS_LEFT_OUT not in note]
    kept = f"Counted {int(wanted.sum()):,} of {count(len(wanted), 'negative row')} as ties."
    return Draft.of(draft.labels, rows, draft.details.attributes, [*notes, kept])


def _mutual(draft: Draft) -> Draft:
    if draft.listed.one_way is None:
        return draft.noting("The ties have no direction, so all of them are mutual.")
    return _with_edges(draft, draft.listed.are_mutual(), "listed in both directions")


def _of_types(draft: Draft, wanted: tuple[str, ...]) -> Draft:
    edges = draft.listed
    names = [meant(name, edges.names, "relation type") for name in wanted]
    if edges.types is None or not names:
        raise InputError("Choose at least one relation type.")
    kept = np.isin(edges.types, [edges.names.index(name) for name in names])
    return _with_edges(draft, kept, f"of type {listing([quoted(name) for name in names], last='or')}")


def _of_weight(draft: Draft, least: float) -> Draft:
    if np.isnan(as_number(least)):
        raise InputError(f"The least weight must be a number, not {least!r}.")
    weights = draft.listed.weights
    if weights is None:
        if least <= 1:
            return draft
        raise InputError("The ties have no weights, so there is no least weight to ask for.")
    # An edge without a weight counts as 1, as in every format that makes weights optional.
    return _with_edges(draft, np.nan_to_num(weights, nan=1) >= least, f"of weight {least:g} or more")


def _having(draft: Draft, name: str, wanted: tuple[str, ...]) -> Draft:
    texts = list(map(value_text, attribute_of(draft, name)))
    values = {meant(value, texts, f"person whose {quoted(name)} is"): None for value in wanted}
    chosen = draft.among(np.flatnonzero([text in values for text in texts]))
    which = listing([quoted(value) if value else "missing" for value in values], last="or")
    return chosen.noting(
        f"Kept {chosen.graph.size:,} of {draft.graph.size:,} people: those whose {quoted(name)} is {which}."
    )


def _labelled(draft: Draft, names: tuple[str, ...]) -> Draft:
    parts = zip(*(map(value_text, attribute_of(draft, name)) for name in names), strict=True)
    texts = (_APPENDED_DATA.sub("", " ".join(filter(None, words))) for words in parts)
    named = [parse_label(text) if text.strip() else old for text, old in zip(texts, draft.labels, strict=True)]
    labels, shared = told_apart(named, draft.labels)
    attributes = dict(draft.details.attributes)
    old = list(map(str, draft.labels))
    if not any(list(map(value_text, values)) == old for values in attributes.values()):
        attributes[unused_name("id", attributes)] = column(draft.labels)
    apart = f" Told {count(len(shared), 'namesake')} apart, as in {quoted(labels[shared[0]])}." if shared else ""
    note = f"Named the people by {listing([quoted(name) for name in names])}.{apart}"
    return Draft.of(labels, draft.rows, attributes, draft.notes).noting(note)


def _with_names_merged(draft: Draft) -> Draft:
    """The spelling with the most edges stands for all, and takes the attributes that it lacks from the others."""
    degrees = draft.graph.degrees()
    by_use = [draft.labels[node] for node in np.argsort(-degrees, kind="stable")]
    pairs = look_alikes(by_use)
    if not pairs:
        return draft
    place: dict[Hashable, int] = {label: node for node, label in enumerate(draft.labels)}
    into = np.arange(draft.graph.size, dtype=np.uint32)
    attributes = {name: values.copy() for name, values in draft.details.attributes.items()}
    for kept, other in pairs:
        into[place[other]] = place[kept]
        for values in attributes.values():
            if values[place[kept]] is None:
                values[place[kept]] = values[place[other]]
    notes = [note for note in draft.notes if LOOK_ALIKES_KEPT not in note]
    merged = Draft.of(draft.labels, draft.rows.renumbered(into), attributes, notes).among(np.unique(into))
    example = f"{quoted(pairs[0][1])} into {quoted(pairs[0][0])}"
    return merged.noting(f"Merged {count(len(pairs), 'nearly equal name')}, such as {example}.")


def two_kinds(draft: Draft) -> tuple[str, ...]:
    """The kinds, people first, if there are two and every edge joins one of each."""
    kinds = list(map(value_text, _kind_column(draft)))
    names = people_first([kind for kind, _ in Counter(kinds).most_common()])
    if len(names) != 2 or not all(names):
        return ()
    first = np.array(kinds) == names[0]
    sources, targets = draft.graph.edges()
    return tuple(names) if (first[sources] != first[targets]).all() else ()


def _kind_column(draft: Draft) -> Iterable[object]:
    attributes = draft.details.attributes
    return next((attributes[name] for name in (KIND, "bipartite", "type") if name in attributes), ())


def _projected(draft: Draft, wanted: bool | str) -> Draft:
    from scipy.sparse import coo_array, triu

    kinds = two_kinds(draft)
    if not kinds:
        raise InputError("Only a network of two kinds, such as people and events, can be projected.")
    kind = meant(wanted, kinds, "kind") if isinstance(wanted, str) else kinds[0]
    is_kept = np.array([value_text(value) == kind for value in _kind_column(draft)])
    degrees = draft.graph.degrees().astype(np.int64)
    if (pairs := int((degrees * (degrees - 1) // 2)[~is_kept].sum())) > 2 * limits.MAX_EDGES:
        raise InputError(f"The projection would tie {pairs:,} pairs, past the limit of {limits.MAX_EDGES:,} ties.")
    size = draft.graph.size
    rows = np.repeat(np.arange(size), degrees)
    member = coo_array((np.ones(len(rows)), (rows, draft.graph.indices)), (size, size)).tocsr()[is_kept]
    shared = triu(member @ member.T, 1)
    people = draft.among(np.flatnonzero(is_kept))
    edges = Edges(shared.row.astype(np.uint32), shared.col.astype(np.uint32), shared.data)
    other = kinds[kind == kinds[0]]
    return Draft.of(people.labels, edges, people.details.attributes, draft.notes).noting(
        f"Kept the {people.graph.size:,} of kind {quoted(kind)}, and tied those who share one of kind "
        f"{quoted(other)}. A tie's weight is how many they share."
    )
