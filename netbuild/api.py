"""The functions that programs call."""

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import networkx as nx

from netbuild.algorithms.catalog import lookup
from netbuild.algorithms.result import Result, run, settings_for
from netbuild.algorithms.verdict import Verdict
from netbuild.errors import InputError
from netbuild.graph.draft import Draft
from netbuild.graph.network import Network
from netbuild.sources import snap
from netbuild.sources.files import ReadOptions, read_path
from netbuild.sources.generators import generate_draft
from netbuild.sources.samples import SAMPLES
from netbuild.sources.selection import Selection

PathLike = str | os.PathLike[str]


def read(
    path: PathLike,
    *,
    node_table: PathLike | None = None,
    component: int = 1,
    min_weight: float | None = None,
    types: str | Iterable[str] | None = None,
    where: Mapping[str, object] | None = None,
    project: bool | str = False,
    label: str | None = None,
    merge_names: bool = False,
    **options: Any,
) -> Network:
    """Read a file, or a sample or SNAP network by name, and keep one component, counted from the largest.

    `options` overrule the reader's guesses: columns, header, delimiter, encoding, shape and member.
    `network.notes` says what was guessed or dropped.
    """
    selection = Selection.of(
        min_weight=min_weight, types=types, where=where, project=project, label=label, merge_names=merge_names
    )
    return selection.apply(_draft(path, node_table, options)).network(component - 1)


def _draft(path: PathLike, node_table: PathLike | None, options: dict[str, Any]) -> Draft:
    if isinstance(path, str) and not os.path.isfile(path):
        if path in SAMPLES:
            return SAMPLES[path].load()
        if path in snap.SNAP_NETWORKS:
            return snap.load(path)
    return read_path(path, ReadOptions(**options), node_table).draft


def generate(model: str, *, seed: int = 0, **parameters: float) -> Network:
    """The largest component of a generated graph: ba, nws, er, regular, tree, grid, path or cycle.

    >>> generate("grid", rows=3, columns=4).diameter
    5
    """
    return generate_draft(model, parameters, seed).network()


def as_network(graph: Network | nx.Graph) -> Network:
    """A NetworkX graph's largest component, with its own node objects as labels."""
    if isinstance(graph, Network):
        return graph
    if not isinstance(graph, nx.Graph):
        raise InputError(f"Expected a netbuild.Network or a networkx.Graph, not {type(graph).__name__}.")
    return Draft.from_networkx(graph).network()


def solve(
    network: Network | nx.Graph,
    algorithm: str,
    *,
    delta: int | None = None,
    seed: int | None = None,
    time_limit: float | None = None,
) -> Result:
    """Choose the newcomer's ties. An algorithm ignores the settings that it has no use for.

    >>> result = solve(nx.path_graph(6), "btw")
    >>> result.ties, result.verdict.covers, result.verdict.in_center
    ([2, 5], True, False)
    """
    entry, network = lookup(algorithm), as_network(network)
    return run(network, entry, settings_for(network, entry, delta, seed, time_limit))


def judge(network: Network | nx.Graph, ties: Iterable[Hashable]) -> Verdict:
    """What the newcomer achieves by tying to these nodes.

    >>> judge(nx.path_graph(6), [1, 3]).in_center
    True
    """
    network = as_network(network)
    tied = list(dict.fromkeys(network.number_of(label) for label in ties))
    if not tied:
        raise InputError("The newcomer needs at least one tie.")
    return Verdict(network, tied)
