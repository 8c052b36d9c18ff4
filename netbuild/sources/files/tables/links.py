"""From the cells that a reading has paired to a graph: who is nobody, who is the same, and who is of which kind."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from itertools import compress, islice
from typing import NamedTuple

import numpy as np

from netbuild.graph.details import Edges
from netbuild.kernels.compiling import Array
from netbuild.sources.files import headers
from netbuild.sources.files.labels import has_lost_digits, is_number, parse_label, quoted
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.tables.evidence import nobody
from netbuild.sources.files.tables.evidence.sample import Sample
from netbuild.sources.files.unpacking.table import Coded
from netbuild.sources.files.values import TOTALS, typed
from netbuild.wording import Caution, count, listing

_WHOLE_WITH_COMMA = re.compile(r"-?\d+,00?")


class Attribute(NamedTuple):
    title: str
    cells: Coded  # one for each row of the table
    side: int = 0  # 1 if they describe the targets


@dataclass
class Links:
    """`edges` joins places in `texts`. An empty text at one end only says that the other end exists."""

    texts: list[str]
    edges: Edges
    lines: Array | None = None  # each edge's row, unless they are one to one
    rows: nobody.Rows = "pairs"
    by_target: bool = False  # the rows belong to the targets
    denied: Array | None = None  # the edges of which a value says that they are no ties
    groups: list[Attribute] = field(default_factory=list)
    attributes: list[Attribute] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def each(self, by_row: Array) -> Array:
        """The values of the rows, for each edge."""
        return by_row if self.lines is None else by_row[self.lines]

    def deny(self, edges: Array) -> None:
        self.denied = edges if self.denied is None else self.denied | edges

    def reject(self, edges: Array, even_denied: bool = False) -> None:
        if edges.any():
            self.edges = replace(self.edges, rejected=self.edges.filled("rejected") | edges)
        if even_denied and self.denied is not None:
            self.denied &= ~edges

    def texts_on_both_sides(self) -> bool:
        return any(self.texts[text] for text in np.intersect1d(self.edges.sources, self.edges.targets))


def to_graph(sample: Sample, links: Links, format: str, kinds: tuple[str, str] | None = None) -> RawGraph:
    """With `kinds`, the sources are of the first and the targets of the second, even where they are spelled alike."""
    graph = RawGraph(format)
    graph.ids_are_labels = True
    graph.notes += sample.notes + links.notes + sample.table.notes()
    absent = _absent(sample, links, graph.notes)
    labels = _labels(sample, links.texts, graph.notes)
    may_name = not sample.chosen and all(isinstance(label, int) for label in compress(labels, ~absent))
    if links.groups:
        links, labels, absent = _within_groups(links, labels, absent, graph.notes)
    edges = links.edges if links.denied is None else links.edges.only(~links.denied)
    listed = len(edges)
    if absent.any():
        edges = edges.only(~(absent[edges.sources] | absent[edges.targets]))
    if kinds:
        sources, targets = _place_kinds(graph, labels, links.edges, absent, kinds)
    else:
        places = (0 if gone else graph.place(label) for label, gone in zip(labels, absent.tolist(), strict=True))
        sources = targets = np.fromiter(places, np.uint32, len(labels))
    graph.edges = replace(edges, sources=sources[edges.sources], targets=targets[edges.targets])
    _describe(graph, links, (sources, targets), absent, may_name)
    if kinds:
        graph.set_kinds(len(np.unique(sources[links.edges.sources[~absent[links.edges.sources]]])), kinds)
    kept = int((graph.edges.sources != graph.edges.targets).sum())
    if links.rows == "pairs" and 0 < 2 * kept < listed:
        graph.notes.append(
            Caution(f"Most rows gave no tie: {listed - kept:,} of {listed:,} lack a name or have the same one twice.")
        )
    return graph


def _within_groups(
    links: Links, labels: list[int | str], absent: Array, notes: list[str]
) -> tuple[Links, list[int | str], Array]:
    """Each text becomes a node of its own in each group that uses it."""
    codes, of_row = np.unique([group.cells.places for group in links.groups], axis=1, return_inverse=True)
    names = [
        ", ".join(
            group_name(title, cells.texts[code]) for (title, cells, _), code in zip(links.groups, key, strict=True)
        )
        for key in codes.T.tolist()
    ]
    offsets = links.each(of_row.ravel()).astype(np.int64) * len(labels)
    used, ends = np.unique([offsets + links.edges.sources, offsets + links.edges.targets], return_inverse=True)
    groups, texts = np.divmod(used, len(labels))
    sources, targets = ends.reshape(2, -1).astype(np.uint32)
    own: list[int | str] = [f"{labels[t]} ({names[g]})" for g, t in zip(groups.tolist(), texts.tolist(), strict=True)]
    absent = absent[texts]
    titles = listing([quoted(group.title) for group in links.groups])
    example = "".join(f", as in {quoted(label)}" for label in islice(compress(own, ~absent), 1))
    notes.append(f"Took the ids to count anew in each {titles}: {count(len(names), 'group')}{example}.")
    attributes = [*(group._replace(side=side) for group in links.groups for side in (0, 1)), *links.attributes]
    return (
        replace(links, edges=replace(links.edges, sources=sources, targets=targets), attributes=attributes),
        own,
        absent,
    )


def group_name(title: str, cell: str) -> str:
    """
    >>> group_name("Class", "7A"), group_name("ego_id", "3")
    ('7A', 'ego 3')
    """
    return f"{headers.kind_name(title) or 'group'} {parse_label(cell or '?')}" if not cell or is_number(cell) else cell


def _absent(sample: Sample, links: Links, notes: list[str]) -> Array:
    """Which texts are no node."""
    texts, sources, targets = links.texts, links.edges.sources, links.edges.targets
    if (missing := sample.options.missing) is None:
        gone, names = nobody.judge(texts, *((targets, sources) if links.by_target else (sources, targets)), links.rows)
    else:
        gone, names = [place for place, text in enumerate(texts) if text in missing], []
    for places, verdict in ((gone, "nobody"), (names, "a name. If it is nobody, list it as a missing value")):
        if places:
            cells = int(np.isin(sources, places).sum() + np.isin(targets, places).sum())
            words = listing([quoted("NA" if texts[place] == "<NA>" else texts[place]) for place in places])
            note = f"Took {words} in {count(cells, 'cell')} as {verdict}."
            is_doubtful = places is names and not all(nobody.is_among_codes(texts[place], texts) for place in names)
            notes.append(Caution(note) if is_doubtful else note)
    absent = np.zeros(len(texts), bool)
    absent[gone] = True
    if "" in texts:
        absent[texts.index("")] = True
        tied = ~(absent[sources] | absent[targets])
        for place in (place for place, text in enumerate(texts) if text.casefold() in TOTALS):
            absent[place] = not (tied & ((sources == place) | (targets == place))).any()
    return absent


def _labels(sample: Sample, cells: list[str], notes: list[str]) -> list[int | str]:
    texts = cells
    if sample.table.delimiter == ";":
        texts = [text.replace(",", ".") if _WHOLE_WITH_COMMA.fullmatch(text) else text for text in cells]
    labels = list(map(parse_label, texts))
    if decimals := [place for place, text in enumerate(texts) if "." in text and isinstance(labels[place], int)]:
        notes.append(
            f"Read {count(len(decimals), 'name')} with a zero decimal as whole numbers: "
            f"{quoted(cells[decimals[0]])} is {labels[decimals[0]]}."
        )
    if rounded := [text for text in texts if "+" in text and has_lost_digits(text)]:
        notes.append(
            Caution(
                f"A spreadsheet has rounded {count(len(rounded), 'id')}, such as {quoted(rounded[0])}, which may now "
                "stand for several people. Export the table again with that column as text."
            )
        )
    return labels


def _place_kinds(
    graph: RawGraph, labels: list[int | str], edges: Edges, absent: Array, kinds: tuple[str, str]
) -> list[Array]:
    """Each text's node as a source and as a target. Person 1 is not event 1, so both get their kind in front."""
    sides = [[text for text in np.unique(ends).tolist() if not absent[text]] for ends in (edges.sources, edges.targets)]
    shared: set[Hashable] = {labels[text] for text in sides[0]} & {labels[text] for text in sides[1]}
    by_number = kinds == ("left", "right") or any(isinstance(label, int) for label in shared)
    people = headers.people_first(kinds)[0]
    places = []
    for kind, texts in zip(kinds, sides, strict=True):
        places.append(np.zeros(len(labels), np.uint32))
        for text in texts:
            label = labels[text]
            name = f"{kind} {label}" if by_number else f"{label} ({kind})" if label in shared else None
            # People keep their ids, by which a node table knows them.
            place = places[-1][text] = graph.place(label if name is None or kind == people else name)
            if name:
                graph.names[place] = name
    return places


def _describe(graph: RawGraph, links: Links, places: tuple[Array, Array], absent: Array, may_name: bool) -> None:
    found: dict[str, dict[int, str]] = {}
    for title, cells, side in links.attributes:
        owners = (links.edges.sources, links.edges.targets)[side]
        filled = np.flatnonzero(~absent[owners] & links.each(cells.where(bool)))
        nodes, first = np.unique(places[side][owners[filled]], return_index=True)
        texts = (cells.texts[text] for text in links.each(cells.places)[filled[first]].tolist())
        found[title] = dict(zip(nodes.tolist(), texts, strict=True)) | found.get(title, {})
    for title, known in found.items():
        graph.describe_all(title, known, typed(list(known.values())))
    name = headers.name_column(list(found))
    if may_name and name is not None:
        graph.names.update(list(found.values())[name])
