"""One experiment's charts, claims and graphs."""

import pandas as pd
import streamlit as st

from netbuild.algorithms.catalog import ALGORITHMS, exact_for, heuristics_for
from netbuild.algorithms.steps import Goal
from netbuild.errors import InputError
from netbuild.experiments import claims
from netbuild.experiments.measure import Row, measure
from netbuild.experiments.plan import Trial, algorithms_for
from netbuild.experiments.results import OWN_NETWORK, Results, recipe_of
from netbuild.experiments.statistics import against_optimum
from netbuild.ui import shell
from netbuild.ui.experiments.live import Bench
from netbuild.ui.parts import widgets
from netbuild.ui.state.links import MOST_TIME_LIMIT
from netbuild.ui.state.workspace import Workspace, settle
from netbuild.ui.text import notice, small
from netbuild.ui.work import waiting
from netbuild.views import dashboards
from netbuild.views.dashboards import AXES, NETWORK_TITLES, Panel

_PAIRS = {"Max": ("max", "s-max"), "Btw": ("btw", "s-btw"), "ML": ("ml", "s-ml"), "Center": ("center", "imp-center")}
_FINDINGS = {claims.HOLDS: ":green-badge[✓ {}]", claims.FAILS: ":red-badge[✗ {}]"}


def show(space: Workspace, results: Results, bench: Bench) -> None:
    number = results.plan.experiment
    with st.container(horizontal=True, vertical_alignment="center"):
        shown, against_brokers = _view_options(number)
        goal = dashboards.goal_of(number, against_brokers)
        small(
            f"{dashboards.unproven_note(results, goal)} Whiskers are 95% intervals. "
            "Click a point or bar to open its worst graph."
        )
    with st.container():
        if number == 3:
            st.dataframe(dashboards.table_one(results), hide_index=True, alt="Table 1, recomputed")
            _own_network(space, bench)
    for place, panel in enumerate(dashboards.panels(results, goal, shown)):
        with st.container(border=True, gap="xsmall"):
            _panel(space, results, bench, panel, f"{number}-{bench.source}-{goal}-{shown}-{place}", goal)
    st.header("The paper's claims, beside what was measured", anchor=False)
    if not results.plan.on_real_networks:
        small(
            "BA is the Barabási-Albert model, NWS Newman-Watts-Strogatz. In brackets: the 95% interval and the count."
        )
    rows = [
        (c.paper, c.measured, _FINDINGS.get(c.finding, ":gray-badge[{}]").format(c.finding))
        for c in claims.claims(results)
    ]
    st.table(pd.DataFrame(rows, columns=["The paper", "Measured", "Finding"]), hide_index=True, border="horizontal")
    _graphs(space, results, bench, goal)


def _view_options(number: int) -> tuple[tuple[str, ...], bool]:
    def choose(label: str, choices: list[str]) -> str:
        options = {"options": choices, "required": True, "label_visibility": "collapsed"}
        return widgets.kept(st.segmented_control, label, label, choices[0], **options)

    if number == 1:
        return _PAIRS.get(choose("Algorithms drawn", ["All", *_PAIRS]), ()), False
    if number in (2, 3):
        choices = ["Against the smallest cover", "Against the smallest broker set"]
        return (), choose("Optimum", choices) == choices[1]
    return (), False


def _own_network(space: Workspace, bench: Bench) -> None:
    settle(space)
    loaded = space.current
    if loaded is None or loaded.network is None:
        return
    if not widgets.kept(st.toggle, "Add my current network", "add-own", False):
        if bench.own_rows:
            bench.own_rows = []
            st.rerun()
        return
    network = loaded.network.piece()
    small(loaded.title if loaded.network.is_connected else f"{loaded.title}, its largest piece", "Your network:")
    trials, limit = [Trial(key) for key in algorithms_for(3)], space.time_limit
    seconds = space.run(network, "s-btw").expected_seconds
    key = ("experiment-3", network.fingerprint, limit)
    rows = waiting.wait_for(
        "experiment/own", key, lambda: measure(network, trials, limit), "Running every algorithm", seconds
    )
    if (rows or []) != bench.own_rows:
        bench.own, bench.own_rows = loaded, rows or []
        st.rerun()


def _panel(space: Workspace, results: Results, bench: Bench, panel: Panel, key: str, goal: Goal) -> None:
    event = widgets.chart(panel.chart, f"chart-{key}", on_select="rerun", selection_mode="points")
    chosen = [point["customdata"] for point in event.selection.points if point.get("customdata")]
    worst = [value[0] if isinstance(value, list) else value["0"] for value in chosen]
    with st.expander("The numbers", type="compact"):
        table = panel.table.assign(
            network=panel.table.network.map(NETWORK_TITLES),
            algorithm=panel.table.algorithm.map(lambda name: ALGORITHMS[name].title),
        )
        names = {"value": "Estimate", "low": "95% from", "high": "95% to", "n": "Count", "unproven": "Not proven"}
        table = table.drop(columns="worst").rename(
            columns=names | AXES | {"network": "Network", "algorithm": "Algorithm"}
        )
        picked = st.dataframe(
            table.round(3),
            hide_index=True,
            key=f"numbers-{key}",
            on_select="rerun",
            selection_mode="single-row",
            placeholder="",
        )
        worst += [panel.table.worst.iloc[place] for place in picked.selection.rows if place < len(table)]
    if worst and worst[-1] < len(results.table):
        _offer_graph(space, results, bench, results.table.loc[worst[-1]].to_dict(), key, goal)


def _graphs(space: Workspace, results: Results, bench: Bench, goal: Goal) -> None:
    rows = against_optimum(results.table, goal)
    keys = [key for key in ALGORITHMS if key in set(rows.algorithm)]
    if not keys:
        return
    st.header("Graph by graph, worst first", anchor=False)
    name = f"graphs-{results.plan.experiment}-{bench.source}-{goal}"
    options = {"options": keys, "format_func": lambda key: ALGORITHMS[key].title, "width": 240}
    key = widgets.kept(st.selectbox, "Algorithm", f"{name}-{keys}", keys[0], **options)
    rows = rows[rows.algorithm == key].sort_values(["gap", "ties"], ascending=False, kind="stable")
    table = pd.DataFrame(
        {
            "Network": rows.network.map(NETWORK_TITLES),
            "Nodes": rows.nodes,
            "Radius": rows.radius,
            "Diameter": rows.diameter,
            **({"Target Δ": rows.delta} if goal == Goal.DIAMETER else {"In the center": rows.in_center}),
            "Ties": rows.ties,
            "Optimum": rows.optimum.map(lambda value: "not proven" if pd.isna(value) else f"{value:.0f}"),
            "Gap": rows.gap,
            "Seed": (rows.seed if results.plan.on_real_networks else rows.graph_seed).astype(str),
        }
    )
    picked = st.dataframe(
        table,
        hide_index=True,
        height=min(250, 38 + 35 * len(table)),
        column_config={column: st.column_config.TextColumn(alignment="right") for column in ("Optimum", "Seed")},
        key=f"{name}-{key}",
        on_select="rerun",
        selection_mode="single-row",
        placeholder="",
    )
    place = next((place for place in picked.selection.rows if place < len(rows)), 0)
    _offer_graph(space, results, bench, rows.iloc[place].to_dict(), name, goal)


def _offer_graph(space: Workspace, results: Results, bench: Bench, row: Row, key: str, goal: Goal) -> None:
    algorithm, own = ALGORITHMS[row["algorithm"]], row["network"] == OWN_NETWORK
    try:
        recipe = None if own else recipe_of(row)
    except InputError as error:
        notice("error", str(error))
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        clicked = st.button(
            "Open in Compare", key=f"open-{key}", icon=":material/compare_arrows:", disabled=own and not bench.own
        )
        small(f"{algorithm.title} needs {row['ties']} ties on {recipe.title if recipe else 'your network'}.")
    if not clicked:
        return
    if recipe:
        space.open(recipe)
    elif bench.own:
        space.adopt(bench.own)
    space.set_goal(goal)
    space.compared = [(heuristics_for(goal)[0] if algorithm.exact else algorithm).key, exact_for(goal).key]
    space.delta = None if pd.isna(row["delta"]) else int(row["delta"])
    space.seed, space.time_limit = int(row["seed"]), min(results.plan.time_limit, MOST_TIME_LIMIT)
    st.switch_page(shell.page("compare"))
