"""From the cells that a reading has paired to a graph: who is nobody, who is the same, and who is of which kind."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from netbuild.graph.details import NO_TYPE, Edges
from netbuild.kernels.compiling import Array
from netbuild.sources.files import headers
from netbuild.sources.files.labels import parse_label, quoted
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.tables.evidence import nobody
from netbuild.sources.files.tables.evidence.sample import Sample
from netbuild.sources.files.unpacking.table import Coded
from netbuild.sources.files.values import ERRORS, TOTALS, typed
from netbuild.wording import Caution, count, listing

_WHOLE_WITH_COMMA = re.compile(r"-?\d+,00?")


class Attribute(NamedTuple):
    title: str
    owners: Array  # for each cell, the text that it describes
    cells: Coded
    side: int = 0  # 1 if those texts are targets


@dataclass
class Links:
    """`edges` joins places in `texts`. An empty text at one end only says that the other end exists."""

    texts: list[str]
    edges: Edges
    rows: nobody.Rows = "pairs"
    by_target: bool = False  # the rows belong to the targets
    ties: Edges | None = None  # those of `edges` that are ties, if a value denies some
    attributes: list[Attribute] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def with_types(edges: Edges, cells: Coded) -> Edges:
    names = list(dict.fromkeys(text for text in cells.texts if text and text not in ERRORS))
    codes = {name: code for code, name in enumerate(names)}
    types = np.array([codes.get(text, NO_TYPE) for text in cells.texts], np.int32)[cells.places]
    return replace(edges, types=types, names=tuple(names)) if names else edges


def to_graph(sample: Sample, links: Links, format: str, kinds: tuple[str, str] | None = None) -> RawGraph:
    """With `kinds`, the sources are of the first and the targets of the second, even where they are spelled alike."""
    graph = RawGraph(format)
    graph.ids_are_labels = True
    graph.notes += sample.notes + links.notes + sample.table.notes()
    absent = _absent(sample, links, graph.notes)
    labels = _labels(sample, links.texts, graph.notes)
    edges = links.edges if links.ties is None else links.ties
    if absent.any():
        edges = edges.only(~(absent[edges.sources] | absent[edges.targets]))
    if kinds:
        sources, targets = _place_kinds(graph, labels, links.edges, absent, kinds)
    else:
        places = (0 if gone else graph.place(label) for label, gone in zip(labels, absent.tolist(), strict=True))
        sources = targets = np.fromiter(places, np.uint32, len(labels))
    graph.edges = replace(edges, sources=sources[edges.sources], targets=targets[edges.targets])
    _describe(graph, links, (sources, targets), absent, may_name=not sample.chosen)
    if kinds:
        graph.set_kinds(len(np.unique(sources[links.edges.sources[~absent[links.edges.sources]]])), kinds)
    listed = len(links.edges if links.ties is None else links.ties)
    kept = int((graph.edges.sources != graph.edges.targets).sum())
    if links.rows == "pairs" and 0 < 2 * kept < listed:
        graph.notes.append(
            Caution(f"Most rows gave no edge: {listed - kept:,} of {listed:,} lack a node or tie one to itself.")
        )
    return graph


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
            f"{quoted(cells[decimals[0]])} is node {labels[decimals[0]]}."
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
    for title, owners, cells, side in links.attributes:
        filled = ~absent[owners] & np.array(list(map(bool, cells.texts)))[cells.places]
        nodes, first = np.unique(places[side][owners[filled]], return_index=True)
        texts = (cells.texts[text] for text in cells.places[filled][first].tolist())
        found[title] = dict(zip(nodes.tolist(), texts, strict=True)) | found.get(title, {})
    for title, known in found.items():
        graph.describe_all(title, known, typed(list(known.values())))
    name = headers.name_column(list(found))
    if may_name and name is not None and all(isinstance(label, int) for label in graph.places):
        graph.names.update(list(found.values())[name])
