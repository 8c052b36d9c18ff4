"""Plotly figures of one network and of runs on it."""

import html
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from netbuild.algorithms.catalog import Algorithm
from netbuild.algorithms.result import Result
from netbuild.graph.network import Network
from netbuild.kernels.compiling import Array
from netbuild.views.picture.frames import current_graph
from netbuild.wording import count, listing

BLUE = "#3f7df5"
_SYMBOLS = {"max": "circle", "btw": "square", "ml": "diamond", "center": "triangle-up", "periphery": "cross", "cp": "x"}
_RULES_SYMBOLS = ("hexagram", "hourglass", "bowtie", "pentagon", "triangle-down")


class Chart(NamedTuple):
    title: str
    figure: go.Figure
    reading: str  # one line, computed from the data


def as_text(label: str) -> str:
    """Plotly reads tags and entities in labels, and typesets what stands between dollar signs."""
    return html.escape(label, quote=False).replace("$", "&#36;")


def styled(figure: go.Figure, x: str, y: str, height: int = 340) -> go.Figure:
    figure.update_layout(
        height=height,
        margin={"l": 8, "r": 8, "t": 30, "b": 8},
        legend={"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom", "x": 0},
        barcornerradius=3,
        hovermode="closest",
    )
    figure.update_xaxes(title_text=x, automargin=True)
    figure.update_yaxes(automargin=True)
    return figure.update_layout(yaxis_title_text=y)


def line_style(algorithm: Algorithm) -> dict[str, Any]:
    """Colour is never the only sign: a pair shares a marker, and its unsimplified member is dashed."""
    family = algorithm.key.removeprefix("s-").removeprefix("imp-")
    plain = algorithm.deletes_covered or algorithm.key == "center"
    symbol = _SYMBOLS.get(family, "star") + ("-open" if plain else "")
    if algorithm.rule:
        symbol = _RULES_SYMBOLS[sum(algorithm.key.encode()) % len(_RULES_SYMBOLS)]
    return {
        "name": as_text(algorithm.title),
        "legendgroup": algorithm.key,
        "mode": "lines+markers",
        "line": {
            "color": algorithm.colour,
            "width": 2,
            "dash": "dot" if algorithm.exact else "dash" if plain else "solid",
        },
        "marker": {"color": algorithm.colour, "symbol": symbol, "size": 8},
    }


def whole_ticks(most: float) -> dict[str, Any]:
    return {"dtick": 1} if most <= 12 else {}


def degree_chart(network: Network) -> Chart:
    degrees, nodes = np.unique(network.degrees, return_counts=True)
    wide = degrees.max() > 60
    trace = go.Scatter(x=degrees, y=nodes, mode="markers") if wide else go.Bar(x=degrees, y=nodes, width=0.8)
    figure = go.Figure(trace.update(marker_color=BLUE, hovertemplate="%{y:,} of degree %{x:,}<extra></extra>"))
    scale = " (log scale)" if wide else ""
    styled(figure, f"Degree: number of ties{scale}", f"People{scale}", 280)
    figure.update_xaxes({"type": "log", "dtick": 1} if wide else whole_ticks(np.ptp(degrees)))
    figure.update_yaxes({"type": "log", "dtick": 1} if wide else whole_ticks(nodes.max()))
    hub, median = network.name(int(network.degrees.argmax())), np.median(network.degrees)
    lone = "" if degrees[0] else f" Without any tie: {count(nodes[0], 'person')}."
    reading = f"The median degree is {median:g}; the highest is {degrees.max():,}, at {hub}.{lone}"
    return Chart("Degrees", figure, reading)


def eccentricity_chart(network: Network) -> Chart:
    values, nodes = np.unique(network.piece().eccentricities.all(), return_counts=True)
    colours = np.select([values == values.min(), values == values.max()], ["#e6b422", "#d6403a"], "#7c8aa3")
    hover = "%{y:,} of eccentricity %{x}<extra></extra>"
    trace = go.Bar(x=values, y=nodes, width=0.8, marker_color=colours, hovertemplate=hover)
    if len(values) > 200:
        stride = len(values) // 200
        trace = go.Scatter(x=values[::stride], y=nodes[::stride], line_color=BLUE, hovertemplate=hover)
    figure = styled(go.Figure(trace), "Eccentricity: hops to the farthest person", "People", 280)
    figure.update_xaxes(whole_ticks(np.ptp(values))).update_yaxes(whole_ticks(nodes.max()))
    reading = f"The center has {count(nodes[0], 'person')} and the periphery {nodes[-1]:,}."
    title = "Eccentricities" if network.is_connected else "Eccentricities in the largest piece"
    return Chart(title, figure, reading if len(values) > 1 else "Everyone is equally central.")


def progress_curve(result: Result) -> tuple[Array, Array]:
    """Ties made, against the share covered or, for the diameter goal, the diameter."""
    network, ties = result.network, 0
    curve = {0: 0.0 if result.delta is None else network.diameter}
    covered = 0
    for step in result.steps:
        ties, covered = ties + len(step.picked), covered + len(step.covered)
        if result.delta is None:
            curve[ties] = 100 * covered / network.node_count
        elif step.picked:
            curve[ties] = step.diameter or current_graph(network, result.verdict.tied[:ties])[1].diameter()
    return np.array(list(curve)), np.array(list(curve.values()))


def progress_chart(results: Sequence[Result], curves: Sequence[tuple[Array, Array]]) -> Chart:
    figure, delta = go.Figure(), results[0].delta
    for result, (ties, values) in zip(results, curves, strict=True):
        hover = "%{y:.1f}% covered" if delta is None else "diameter %{y}"
        style = line_style(result.algorithm)
        figure.add_scatter(x=ties, y=values, hovertemplate=hover + " with %{x} ties", showlegend=True, **style)
    styled(figure, "Ties made", "Covered (% of nodes)" if delta is None else "Diameter (hops)", 400)
    figure.update_xaxes(whole_ticks(max(result.size for result in results)))
    if delta is not None:
        figure.update_traces(line_shape="hv").update_yaxes(whole_ticks(results[0].network.diameter - delta))
    sizes = [result.size for result in results]
    first = listing([result.algorithm.title for result in results if result.size == min(sizes)])
    reading = f"The fewest ties: {first}, with {min(sizes):,}. The most: {max(sizes):,}."
    if min(sizes) == max(sizes):
        reading = f"Each ends after {count(sizes[0], 'tie')}."
    return Chart("Coverage by tie" if delta is None else "Diameter by tie", figure, reading)


def agreement_chart(results: Sequence[Result], most: int = 14) -> Chart:
    network = results[0].network
    votes = np.bincount(np.concatenate([result.verdict.tied for result in results]))
    nodes = [node for node in np.argsort(-votes, kind="stable")[:most].tolist() if votes[node]]
    figure = go.Figure()
    for result in results:
        places = [place for place, node in enumerate(nodes) if node in result.verdict.tied]
        figure.add_scatter(
            x=places,
            y=[as_text(result.algorithm.title)] * len(places),
            text=[as_text(network.name(nodes[place])) for place in places],
            hovertemplate="%{y} picks %{text}<extra></extra>",
            mode="markers",
            marker={"color": result.algorithm.colour, "size": 14},
            showlegend=False,
        )
    names = [as_text(name if len(name) <= 16 else name[:15] + "…") for name in network.names(nodes)]
    styled(figure, "Node, most often picked first", "Algorithm", 400)
    figure.update_xaxes(tickvals=list(range(len(nodes))), ticktext=names, zeroline=False)
    figure.update_yaxes(autorange="reversed")
    shown = f" The chart shows {len(nodes)} of the {np.count_nonzero(votes):,} picked nodes."
    reading = f"{network.name(nodes[0])} is picked by {votes.max()} of {count(len(results), 'algorithm')}."
    return Chart("Where they agree", figure, reading + shown * bool(np.count_nonzero(votes) > most))


def spread_chart(spreads: dict[Algorithm, list[int]]) -> Chart:
    figure = go.Figure()
    for algorithm, sizes in spreads.items():
        values, seeds = np.unique(sizes, return_counts=True)
        name, hover = as_text(algorithm.title), "%{y} seeds give %{x} ties"
        figure.add_bar(x=values, y=seeds, name=name, marker_color=algorithm.colour, hovertemplate=hover)
    styled(figure, "Ties", "Seeds", 280).update_layout(showlegend=True)
    figure.update_xaxes(whole_ticks(np.ptp(np.concatenate(list(spreads.values())))))
    spans = [
        f"{a.title} needs {min(sizes)} to {max(sizes)} ties over {len(sizes)} seeds" for a, sizes in spreads.items()
    ]
    return Chart("Spread over seeds", figure, "; ".join(spans) + ".")
