"""From a file, a model or a program's own graph to a Network."""

import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import replace
from numbers import Integral
from typing import Any, Literal

import networkx as nx

from netbuild.errors import InputError
from netbuild.graph.draft import Draft
from netbuild.graph.network import Network
from netbuild.sources import frames, snap
from netbuild.sources.files import ReadOptions, read_path
from netbuild.sources.files.tables.roles import TWO_KINDS
from netbuild.sources.generators import generate_draft
from netbuild.sources.samples import SAMPLES
from netbuild.sources.selection import EVERYTHING, Selection, two_kinds

PathLike = str | os.PathLike[str]
Component = int | Literal["all"]


def read(
    path: PathLike,
    *,
    node_table: PathLike | None = None,
    component: Component = 1,
    min_weight: float | None = None,
    types: str | Iterable[str] | None = None,
    mutual: bool = False,
    negative_ties: bool = False,
    where: Mapping[str, object] | None = None,
    project: bool | str = False,
    label: str | Iterable[str] | None = None,
    merge_names: bool = False,
    **options: Any,
) -> Network:
    """Read the file at `path`, or a sample or SNAP network by name. `network.notes` says what was guessed or dropped.

    What to keep:
        node_table: a file with a row for each node, which gives names and attributes.
        component: which connected piece to work on, counted from the largest; "all" keeps every node.
        min_weight: only the edges of at least this weight.
        types: only the edges of this relation type, or of these.
        mutual: only the pairs that have a row each way.
        negative_ties: count rows with a negative weight or sign, and rejections, as ties too.
        where: only the nodes with these attribute values, as in {"Team": ["Lab", "Sales"]}.
        project: of people and events, keep the people and tie those who share one. A kind's name keeps that kind.
        label: the attribute to name the nodes by; or several, as in ["First name", "Last name"].
        merge_names: merge names that differ only in case, spacing, width or a final full stop.

    `options` overrule the reader's guesses. A column is given by its title, or by its number from 1; "5-9" is a range.

    The roles of a table's columns. Each takes one column or several, and False for none:
        person: whose row it is; or, beside an event, those who share it.
        names: the columns in which the person names others, one a cell or in lists.
        rejects: likewise, for those whom the person rejects.
        roster: the columns whose titles are people, and whose cells are answers about them.
        event: the paper, meeting or club.
        weight: one column of weights, answers, or yes and no, in which 0 means no tie.
        sign: one column in which a minus means a rejection.
        relation: one column of relation types.
        group: the class, school or respondent within which ids count.
        attributes, ignore: the columns that describe the people; those to leave out.

    The others:
        scale: the answers from the lowest, which is no tie, upward; or a mapping from answers to weights.
        shape: what a table holds: "edges", "nominations", "lists", "matrix" or "two-kinds".
        columns: in place of the first five roles, the two columns of nodes; or the person's, then those of names.
        separator: what splits a list in a cell, such as ";"; or several of them; [] for none.
        missing: the texts that stand for nobody, such as ["NA"]; [] for none.
        header, delimiter, encoding: whether the first row is one; the sign between cells; the text's encoding.
        member: the file in an archive, or the sheet in a workbook.

    Raises InputError, with the cause, if the file cannot be read or if only you can say how.

    >>> read("karate", where={"club": "Officer"}, min_weight=3)
    <Network of 14 nodes and 20 edges>
    """
    kept = {"min_weight": min_weight, "types": types, "where": where, "project": project, "label": label}
    kept |= {"mutual": mutual, "negative_ties": negative_ties, "merge_names": merge_names}
    return chosen_component(read_draft(path, node_table, **kept, **options), component)


def chosen_component(draft: Draft, component: Component) -> Network:
    """Users count components from 1."""
    if isinstance(component, Integral):
        return draft.network(int(component) - 1)
    if component != "all":
        raise InputError(f'The component must be a number, counted from the largest, or "all", not {component!r}.')
    return draft.network("all")


def read_draft(path: PathLike, node_table: PathLike | None = None, **options: Any) -> Draft:
    """As `read`, with all the components."""
    selection = _taken_selection(options)
    return selection.apply(_draft(path, node_table, _read_options(options), bool(selection.project)))


def _taken_selection(options: dict[str, Any]) -> Selection:
    """Takes its keywords out of `options`."""
    return Selection.of(**{name: options.pop(name) for name in Selection.__annotations__ if name in options})


def _read_options(options: dict[str, Any]) -> ReadOptions:
    if unknown := options.keys() - ReadOptions.__annotations__:
        raise TypeError(f"There is no reading option {min(unknown)!r}; help(netbuild.read) lists them.")
    return ReadOptions(**options)


def _draft(path: PathLike, node_table: PathLike | None, options: ReadOptions, project: bool) -> Draft:
    if isinstance(path, str) and not os.path.isfile(path):
        if path in SAMPLES:
            return SAMPLES[path].load()
        if path in snap.SNAP_NETWORKS:
            return snap.load(path)
    reading = read_path(path, options, node_table)
    if project and not two_kinds(reading.draft) and any(way.title == TWO_KINDS for way in reading.ways):
        reading = read_path(path, replace(options, shape=options.shape or "two-kinds"), node_table)
    return reading.draft


def generate(model: str, *, seed: int = 0, **parameters: float) -> Network:
    """The largest component of a generated graph.

    model, and its `parameters`: "ba" (n, m), "nws" (n, k, p), "er" (n, c: the mean degree), "regular" (n, d),
        "tree" (n), "grid" (rows, columns), "path" (n), "cycle" (n) or
        "org" (n, departments, span, informal, across). Each parameter has a default.
    seed: the same seed gives the same graph.

    >>> generate("grid", rows=3, columns=4).diameter
    5
    """
    return generate_draft(model, parameters, seed).network()


def as_network(graph: Any, *, component: Component | None = None, **options: Any) -> Network:
    """A graph that a program holds, with its attributes and weights.

    graph: one of
        a NetworkX graph, whose own node objects become the labels;
        a pandas DataFrame with an edge in each row, or any other table that `read` takes;
        a square SciPy sparse matrix, whose nodes are 0 to n−1.
    component: as in `read`. By default the largest, but a Network stays as it is.
    options: what to keep, such as `mutual` and `min_weight`, as in `read`. For a DataFrame also the roles
        of its columns, and `scale`, `shape`, `columns`, `separator` and `missing`.

    >>> import pandas as pd
    >>> as_network(pd.DataFrame({"source": ["Ann", "Bo"], "target": ["Bo", "Cy"]})).center
    ['Bo']
    """
    selection = _taken_selection(options)
    if isinstance(graph, Network):
        if not options and selection == EVERYTHING and component in (None, "all"):
            return graph
        component = "all" if component is None and not graph.is_connected else component
    return chosen_component(selection.apply(_held_draft(graph, options)), 1 if component is None else component)


def _held_draft(graph: Any, options: dict[str, Any]) -> Draft:
    # Whoever holds such an object has imported its library.
    pandas, sparse = sys.modules.get("pandas"), sys.modules.get("scipy.sparse")
    if pandas and isinstance(graph, pandas.DataFrame):
        return frames.from_frame(graph, _read_options({"header": True, "missing": ()} | options))
    if options:
        raise InputError(f"The option {min(options)} is for a DataFrame, not for a {type(graph).__name__}.")
    if isinstance(graph, Network):
        return Draft(graph.labels, graph.graph, graph.notes, graph.details)
    if isinstance(graph, nx.Graph):
        return Draft.from_networkx(graph)
    if sparse and sparse.issparse(graph):
        return frames.from_sparse(graph)
    raise InputError(
        "Expected a netbuild.Network, a networkx.Graph, a pandas DataFrame or a SciPy sparse matrix, "
        f"not {type(graph).__name__}."
    )
