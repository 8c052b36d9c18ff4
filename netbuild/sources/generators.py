"""Seeded graph models. One that NetworkX has gives the graph that NetworkX gives for the same seed."""

import random
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import networkx as nx
import numpy as np

from netbuild.errors import InputError
from netbuild.graph.draft import Draft
from netbuild.limits import MAX_NODES, MAX_SEED, check_size
from netbuild.progress import checkpoint, report
from netbuild.sources.organisation import DEPARTMENTS, organisation

# NetworkX holds about 300 bytes an edge while it builds a graph.
MAX_RANDOM_EDGES = 6_000_000


@dataclass(frozen=True)
class Parameter:
    name: str
    label: str
    default: float  # an int here makes the parameter whole
    least: float
    most: float

    @property
    def whole(self) -> bool:
        return isinstance(self.default, int)

    def check(self, value: Any) -> float:
        number = isinstance(value, int | float | np.integer) and self.least <= value <= self.most
        if not number or (self.whole and value % 1):
            kind = "a whole number" if self.whole else "a number"
            raise InputError(f"{self.label} must be {kind} from {self.least:,} to {self.most:,}, not {value}.")
        return int(value) if self.whole else float(value)


@dataclass(frozen=True)
class Model:
    title: str
    blurb: str
    parameters: tuple[Parameter, ...]
    size: Callable[..., tuple[float, float]]  # nodes and edges to expect; raises if the values do not fit
    build: Callable[..., nx.Graph | Draft]
    random: bool = True

    def check(self, values: Mapping[str, object]) -> dict[str, float]:
        """All parameters, with defaults filled in, or an error before anything is built."""
        names = [parameter.name for parameter in self.parameters]
        if unknown := sorted(set(values) - set(names)):
            raise InputError(f"{self.title} has no parameter {unknown[0]!r}; it has {', '.join(names)}.")
        checked = {p.name: p.check(values.get(p.name, p.default)) for p in self.parameters}
        nodes, edges = self.size(**checked)
        check_size(int(nodes), int(edges))
        _need(nodes >= 2, "A network needs at least 2 nodes.")
        _need(
            not self.random or edges <= MAX_RANDOM_EDGES,
            f"That is about {edges:,.0f} ties; a random model may have up to {MAX_RANDOM_EDGES:,}.",
        )
        return checked


def _need(condition: bool, message: str) -> None:
    if not condition:
        raise InputError(message)


def _below_n(value: float, n: int, what: str) -> float:
    _need(value < n, f"{what} ({value:g}) must be less than the number of nodes ({n}).")
    return value


def _regular_size(n: int, d: int) -> tuple[float, float]:
    _need(n * d % 2 == 0, f"{n} nodes cannot all have {d} ties: one of the two numbers must be even.")
    return n, n * _below_n(d, n, "The degree d") / 2


def _regular(n: int, d: int, seed: random.Random) -> nx.Graph:
    # Pairing at random rarely succeeds for a dense graph, but does for its complement.
    if 2 * d > n:
        return nx.complement(nx.random_regular_graph(n - 1 - d, n, seed))
    return nx.random_regular_graph(d, n, seed)


def _grid(rows: int, columns: int) -> Draft:
    cell = np.arange(rows * columns).reshape(rows, columns)
    sources = np.concatenate([cell[:, :-1].ravel(), cell[:-1].ravel()])
    targets = np.concatenate([cell[:, 1:].ravel(), cell[1:].ravel()])
    return Draft.from_edges(range(rows * columns), sources, targets)


def _nodes(default: int, least: int = 2) -> Parameter:
    return Parameter("n", "Nodes (n)", default, least, MAX_NODES)


MODELS = {
    "ba": Model(
        "Barabási-Albert",
        "Each new node ties to m others and prefers the popular ones, so hubs arise.",
        (_nodes(60), Parameter("m", "Ties of each new node (m)", 2, 1, 1000)),
        lambda n, m: (n, n * _below_n(m, n, "m")),
        lambda n, m, seed: nx.barabasi_albert_graph(n, m, seed),
    ),
    "nws": Model(
        "Newman-Watts-Strogatz",
        "A ring of neighbours with a few random shortcuts: a small world.",
        (
            _nodes(60, 3),
            Parameter("k", "Ring neighbours (k)", 4, 2, 1000),
            Parameter("p", "Chance of a shortcut (p)", 0.1, 0.0, 1.0),
        ),
        lambda n, k, p: (n, n * _below_n(k, n, "k") / 2 * (1 + p)),
        lambda n, k, p, seed: nx.newman_watts_strogatz_graph(n, k, p, seed),
    ),
    "er": Model(
        "Erdős-Rényi",
        "Every pair is tied with the same chance, c/(n−1). The largest piece is kept.",
        (_nodes(60), Parameter("c", "Mean degree (c)", 3.0, 0.1, 1000.0)),
        lambda n, c: (n, n * _below_n(c, n, "The mean degree c") / 2),
        lambda n, c, seed: nx.fast_gnp_random_graph(n, c / (n - 1), seed),
    ),
    "regular": Model(
        "Random regular",
        "Everyone has exactly d ties, so degree says nothing about whom to pick.",
        (_nodes(40, 3), Parameter("d", "Degree (d)", 3, 2, 100)),
        _regular_size,
        _regular,
    ),
    "tree": Model(
        "Random tree",
        "One path between any two nodes, so every new tie is a real shortcut.",
        (_nodes(40),),
        lambda n: (n, n - 1),
        lambda n, seed: nx.random_labeled_tree(n, seed=seed),
    ),
    "org": Model(
        "Organisation",
        "Departments under a chart of who reports to whom, with informal ties that mostly stay within a department.",
        (
            _nodes(60),
            Parameter("departments", "Departments", 5, 1, len(DEPARTMENTS)),
            Parameter("span", "Reports of each manager", 4, 2, 100),
            Parameter("informal", "Informal ties of each person, on average", 2.0, 0.0, 100.0),
            Parameter("across", "Share of them between departments", 0.15, 0.0, 1.0),
        ),
        lambda n, informal, **_: (n, n * (1 + informal / 2)),
        organisation,
    ),
    "grid": Model(
        "Grid",
        "City blocks: no hubs and no shortcuts.",
        (Parameter("rows", "Rows", 5, 1, MAX_NODES), Parameter("columns", "Columns", 8, 1, MAX_NODES)),
        lambda rows, columns: (rows * columns, 2 * rows * columns),
        _grid,
        random=False,
    ),
    "path": Model(
        "Path",
        "A line. With six nodes, it is the smallest network where covering can miss the center.",
        (_nodes(6),),
        lambda n: (n, n - 1),
        lambda n: _grid(1, n),
        random=False,
    ),
    "cycle": Model(
        "Cycle",
        "A ring, in which every node is equally central.",
        (_nodes(12, 3),),
        lambda n: (n, n),
        lambda n: Draft.from_edges(range(n), np.arange(n), np.roll(np.arange(n), 1)),
        random=False,
    ),
}

SEED = Parameter("seed", "Seed", 0, 0, MAX_SEED)


class _CancellableRandom(random.Random):
    """Draws the usual numbers. A draw is the only place where a NetworkX generator can be stopped."""

    draws = 0

    def _count(self) -> None:
        self.draws += 1
        if not self.draws % 4096:
            checkpoint()

    def random(self) -> float:
        self._count()
        return super().random()

    def getrandbits(self, k: int, /) -> int:
        self._count()
        return super().getrandbits(k)


def lookup_model(key: str) -> Model:
    if key not in MODELS:
        raise InputError(f"There is no graph model {key!r}. Choose from {', '.join(MODELS)}.")
    return MODELS[key]


def generate_draft(model: str, values: Mapping[str, object], seed: int = 0) -> Draft:
    entry = lookup_model(model)
    checked = entry.check(values)
    report(f"Generating the {entry.title} graph")
    if not entry.random:
        return entry.build(**checked)
    return Draft.from_networkx(entry.build(**checked, seed=_CancellableRandom(SEED.check(seed))))
