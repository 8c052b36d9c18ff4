"""The experiments' charts. Every point is an estimate with its count and 95% interval."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from netbuild.algorithms.catalog import Algorithm, exact_for
from netbuild.algorithms.steps import Goal
from netbuild.experiments.results import OWN_NETWORK, Results
from netbuild.experiments.statistics import (
    against_optimum,
    algorithms_in,
    by_seed,
    heuristics,
    mean,
    of_the_paper,
    paired_difference,
    rate,
    summarise,
)
from netbuild.sources.generators import MODELS
from netbuild.sources.recipes import TITLES
from netbuild.sources.snap import SNAP_NETWORKS
from netbuild.views.charts import Chart, as_text, line_style, styled, whole_ticks
from netbuild.wording import count, listing

NETWORK_TITLES = TITLES | {OWN_NETWORK: "Your network"}
MOST_TOLD = 3  # of the algorithms that are not the paper's, in a reading
AXES = {
    "size_class": "Nodes",
    "radius": "Radius (hops)",
    "ratio": "Radius ÷ diameter",
    "delta": "Target diameter Δ (hops)",
}


class Panel(NamedTuple):
    chart: Chart
    table: pd.DataFrame  # the estimates drawn; `worst` is a row of the results' table


def panels(results: Results, goal: Goal, shown: Sequence[str] = ()) -> list[Panel]:
    """`shown` narrows the heuristics that are drawn."""
    rows = against_optimum(results.table, goal)
    if shown:
        rows = rows[rows.algorithm.isin([*shown, exact_for(goal).key])]
    if rows.empty:
        return []
    sizes = np.array(results.plan.sizes)
    rows = rows.assign(
        # A model that keeps only its largest component gives graphs of odd sizes: they join the nearest.
        size_class=sizes[np.abs(rows.nodes.to_numpy()[:, None] - sizes).argmin(axis=1)],
        ratio=(rows.radius / rows.diameter * 20).round() / 20,
    )
    build = {1: _output_sizes, 2: _optimality, 3: _real_networks, 4: _diameter, 5: _real_diameters}
    return [panel for panel in build[results.plan.experiment](rows, goal) if panel]


def unproven_note(results: Results, goal: Goal) -> str:
    table = results.table
    solved = table[table.algorithm == exact_for(goal).key]
    if solved.empty:
        return f"This run has no results of {exact_for(goal).title}, so no optimum is known."
    total, unproven = len(solved), int((~solved.optimal).sum())
    if not unproven:
        return f"The optimum was proven in all {count(total, 'case')}."
    return (
        f"In {unproven:,} of {count(total, 'case')} the optimum was not proven in time. They count toward the "
        "heuristics' sizes, but not toward the optimum, gaps or optimality rates. They tend to be the hardest."
    )


def table_one(results: Results) -> pd.DataFrame:
    rows = []
    for row in results.table.drop_duplicates("network").itertuples():
        paper = SNAP_NETWORKS.get(row.network)
        facts = {fact: getattr(row, fact) for fact in ("nodes", "edges", "radius", "diameter")}
        agrees = paper and all(getattr(paper, fact) == value for fact, value in facts.items())
        verdict = "not in the paper" if paper is None else "agrees" if agrees else "differs"
        rows.append((NETWORK_TITLES[row.network], *facts.values(), verdict))
    return pd.DataFrame(rows, columns=["Network", "Nodes", "Ties", "Radius", "Diameter", "Table 1"])


def _output_sizes(rows: pd.DataFrame, goal: Goal) -> Iterator[Panel | None]:
    yield _panel("Ties by number of nodes", rows, "size_class", "size", _fewest(rows))
    yield _panel("Ties by radius", rows, "radius", "size", _trend(rows, "radius", "ties", "radius"))


def _optimality(rows: pd.DataFrame, goal: Goal) -> Iterator[Panel | None]:
    rows = rows[rows.algorithm != exact_for(goal).key]
    if rows.empty:
        return
    smallest = "a smallest cover" if goal == Goal.COVER else "a smallest set that reaches the center"
    if rows.hit.notna().any():
        yield _panel(f"How often the answer is {smallest}", rows, None, "hit", _best_rate(rows, "hit"))
        yield _panel(
            "The same, by number of nodes", rows, "size_class", "hit", _trend(rows, "size_class", "hit", "size")
        )
    yield _panel(
        "How often the newcomer really reaches the center", rows, None, "in_center", _best_rate(rows, "in_center")
    )


def _real_networks(rows: pd.DataFrame, goal: Goal) -> Iterator[Panel | None]:
    yield _panel("Ties on each network", rows, None, "size", _fewest(rows))


def _diameter(rows: pd.DataFrame, goal: Goal) -> Iterator[Panel | None]:
    yield _panel("Ties for Δ = diameter − 1, by number of nodes", rows, "size_class", "size", _fewest(rows))
    yield _panel("By radius", rows, "radius", "size", _trend(rows, "radius", "ties", "radius"))
    yield _panel("By the ratio of radius to diameter", rows, "ratio", "size", _trend(rows, "ratio", "ties", "ratio"))


def _real_diameters(rows: pd.DataFrame, goal: Goal) -> Iterator[Panel | None]:
    deepest = rows[rows.delta == rows.groupby("network").delta.transform("min")]
    yield _panel(
        "Ties by target diameter", rows, "delta", "size", _fewest(deepest, "The paper's best at the deepest cut")
    )


def _heuristics(rows: pd.DataFrame) -> pd.DataFrame:
    """A chart's reading sets the paper's heuristics apart from the others."""
    return heuristics(of_the_paper(rows))


def _reading(parts: list[str]) -> str:
    return " ".join(parts) or "None of the paper's heuristics was run."


def _beyond_the_paper(rows: pd.DataFrame, column: str) -> str:
    others = heuristics(rows).drop(_heuristics(rows).index).dropna(subset=column)
    form, parts = "{:.3g}" if column == "ties" else "{:.0%}", []
    best_first = others.groupby("algorithm")[column].mean().sort_values(ascending=column == "ties", kind="stable")
    for key in best_first.index[:MOST_TOLD]:
        means = others[others.algorithm == key].groupby("network", sort=False)[column].mean()
        parts.append(f"{algorithms_in(others)[key].title}, {listing([form.format(value) for value in means])}")
    return f" Not in the paper: {'; '.join(parts)}." if parts else ""


def _fewest(rows: pd.DataFrame, opening: str = "The paper's best") -> str:
    parts = []
    for network, group in _heuristics(rows).groupby("network", sort=False):
        means = group.groupby("algorithm").ties.mean()
        best = means.index[means == means.min()]
        estimate = mean(group[group.algorithm == best[0]].ties)
        value = estimate.text() if estimate.n > 1 else f"{estimate.value:.0f}"
        titles = listing([algorithms_in(group)[key].title for key in best], 4)
        parts.append(f"{opening} on {NETWORK_TITLES[network]}: {titles}, with {value}{_rivals(group, best, 'ties')}.")
    return _reading(parts) + _beyond_the_paper(rows, "ties")


def _best_rate(rows: pd.DataFrame, column: str) -> str:
    parts = []
    for network, group in _heuristics(rows).dropna(subset=column).groupby("network", sort=False):
        best = group.groupby("algorithm")[column].mean().idxmax()
        estimate = rate(group[group.algorithm == best][column])
        leader = f"{algorithms_in(group)[best].title}, {estimate.text(percent=True)}"
        parts.append(f"The paper's best on {NETWORK_TITLES[network]}: {leader}{_rivals(group, [best], column)}.")
    return _reading(parts) + _beyond_the_paper(rows, column)


def _rivals(rows: pd.DataFrame, best: Sequence[str], column: str) -> str:
    """Names those that the paired interval does not tell apart from the best, on one model or network."""
    entries = algorithms_in(rows)
    if rows.network.iloc[0] not in MODELS:
        if not any(entry.random for entry in entries.values()):
            return ""  # nothing was drawn by chance
        rows = by_seed(rows)
    leads = {key: paired_difference(rows, best[0], key, column) for key in entries if key not in best}
    close = [entries[key].title for key, lead in leads.items() if not (lead.is_above() or lead.is_below())]
    return f"; too close to call against {listing(close, 4)}" if close else ""


def _trend(rows: pd.DataFrame, axis: str, column: str, noun: str) -> str:
    """Graphs are the unit here: the heuristics' rows on one graph are not independent."""
    parts, as_rate = [], column == "hit"
    for network, group in _heuristics(rows).dropna(subset=column).groupby("network", sort=False):
        graphs = group.groupby("graph")[[axis, column]].mean()
        counts = graphs[axis].value_counts()
        solid = counts.index[counts >= min(10, counts.max())]  # a lone graph at an extreme says little
        ends = sorted({solid.min(), solid.max()})
        texts = [f"{mean(graphs[graphs[axis] == end][column]).text(as_rate)} at {noun} {end:g}" for end in ends]
        parts.append(f"On {NETWORK_TITLES[network]} the paper's heuristics average {' and '.join(texts)}.")
    return _reading(parts)


def _panel(title: str, rows: pd.DataFrame, axis: str | None, column: str, reading: str) -> Panel:
    """Lines along `axis`, or one bar an algorithm; a plot a network."""
    as_rate = column != "size"
    table = summarise(rows, ["network", "algorithm", *([axis] if axis else [])], column, as_rate=as_rate)
    networks, entries = list(dict.fromkeys(rows.network)), algorithms_in(rows)
    figure = make_subplots(
        cols=len(networks),
        shared_yaxes=as_rate or axis is None,
        subplot_titles=[NETWORK_TITLES[network] for network in networks],
        horizontal_spacing=0.05,
    )
    listed: set[str] = set()
    for place, network in enumerate(networks, 1):
        for key, entry in entries.items():
            points = table[(table.network == network) & (table.algorithm == key)]
            if len(points):
                trace = _trace(points, entry, axis, as_rate)
                figure.add_trace(trace.update(showlegend=bool(axis) and key not in listed), row=1, col=place)
                listed.add(key)
    measure = "Share of graphs (%)" if as_rate else "Ties" if table.n.max() <= 1 else "Ties (mean)"
    if axis is None:
        styled(figure, measure, "Algorithm", max(350, 110 + 24 * len(entries))).update_yaxes(autorange="reversed")
        figure.update_xaxes(range=[0, 104] if as_rate else [0, 1.2 * table[["value", "high"]].max(axis=None)])
    else:
        styled(figure, AXES[axis], measure, 400)
        for place, network in enumerate(networks, 1):
            # The interval of two or three graphs can be so wide that it would flatten every line.
            own = table[table.network == network]
            top = 104 if as_rate else min(1.5 * own.value.max(), 1.06 * own[["value", "high"]].max(axis=None))
            figure.update_yaxes(range=[0, top], col=place)
        if axis in ("radius", "delta"):
            figure.update_xaxes(whole_ticks(rows.groupby("network")[axis].agg(np.ptp).max()))
        if axis == "delta":
            figure.update_xaxes(autorange="reversed")
    figure.update_annotations(font_size=13).update_layout(barmode="overlay", clickmode="event+select")
    return Panel(Chart(title, figure, reading), table)


def _trace(points: pd.DataFrame, algorithm: Algorithm, axis: str | None, as_rate: bool) -> go.Bar | go.Scatter:
    factor = 100 if as_rate else 1
    name = "Optimum" if algorithm.exact else as_text(algorithm.title)
    value, low, high = (factor * points[part] for part in ("value", "low", "high"))
    errors = {"array": high - value, "arrayminus": value - low, "thickness": 1.2, "width": 0 if axis else 3}
    hover = [
        f"{name}: {v:.3g}{'%' * as_rate}<br>"
        + ("" if np.isnan(lo) else f"95% interval {lo:.3g} to {hi:.3g}, ")
        + f"n = {n}"
        + (f"<br>{unproven} more without a proven optimum" if unproven else "")
        for v, lo, hi, n, unproven in zip(value, low, high, points.n, points.unproven, strict=True)
    ]
    common = {"customdata": points[["worst"]].to_numpy().tolist(), "hovertext": hover, "hoverinfo": "text"}
    if axis:
        style = line_style(algorithm) | {"name": name}
        return go.Scatter(x=points[axis], y=value, error_y=errors | {"color": algorithm.colour}, **style, **common)
    labels = (
        {"text": value, "textposition": "outside", "cliponaxis": False} if points.n.max() <= 1 and not as_rate else {}
    )
    return go.Bar(
        y=[name], x=value, orientation="h", error_x=errors | {"color": "#8892a4"}, marker_color=algorithm.colour,
        **labels, **common,
    )  # fmt: skip
