"""One experiment's charts, claims and graphs."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from netbuild.algorithms.catalog import ALGORITHMS, BUILT_IN, exact_for, heuristics_for
from netbuild.algorithms.steps import Goal
from netbuild.errors import InputError
from netbuild.experiments import claims
from netbuild.experiments.measure import Failures, measure
from netbuild.experiments.plan import Plan, Trial, algorithms_for, goal_of
from netbuild.experiments.results import OWN_NETWORK, Results, Row, recipe_of
from netbuild.experiments.standings import Standing, standings
from netbuild.experiments.statistics import against_optimum, algorithms_in
from netbuild.ui import shell
from netbuild.ui.experiments.live import Bench
from netbuild.ui.parts import pieces, widgets
from netbuild.ui.parts.own_rules import MOST_CHARTED
from netbuild.ui.state.links import MOST_TIME_LIMIT
from netbuild.ui.state.workspace import Workspace, settle
from netbuild.ui.text import notice, small
from netbuild.ui.work import waiting
from netbuild.views import dashboards
from netbuild.views.dashboards import AXES, NETWORK_TITLES, Panel
from netbuild.wording import count

_PAIRS = {"Max": ("max", "s-max"), "Btw": ("btw", "s-btw"), "ML": ("ml", "s-ml"), "Center": ("center", "imp-center")}
_FINDINGS = {claims.HOLDS: ":green-badge[✓ {}]", claims.FAILS: ":red-badge[✗ {}]"}


def show(space: Workspace, results: Results, bench: Bench) -> None:
    number = results.plan.experiment
    with st.container(horizontal=True, vertical_alignment="center"):
        shown, against_brokers = _view_options(number)
        goal = goal_of(number, against_brokers)
        small(
            f"{dashboards.unproven_note(results, goal)} Whiskers are 95% intervals. "
            "Click a point or bar to open its worst graph."
        )
    with st.container():
        if number == 3:
            st.dataframe(dashboards.table_one(results), hide_index=True, alt="Table 1, recomputed")
            _own_network(space, bench, results.plan)
    ranked = standings(results, goal)
    with st.container():
        if results.plan.rules:
            _leaderboard(ranked)
    rules = [each.algorithm.key for each in ranked if each.algorithm.rule]
    for place, panel in enumerate(dashboards.panels(results, goal, shown or (*BUILT_IN, *rules[:MOST_CHARTED]))):
        with st.container(border=True, gap="xsmall"):
            _panel(space, results, bench, panel, f"{number}-{bench.source}-{goal}-{shown}-{place}", goal)
    with st.container():
        if not results.plan.rules:
            _leaderboard(ranked)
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


def _leaderboard(ranked: list[Standing]) -> None:
    if not ranked:
        return
    st.header("Leaderboard", anchor=False)
    small("Only the paper's own algorithms have a part in the verdicts on its claims.")
    table = pd.DataFrame(
        {
            "Algorithm": each.algorithm.title,
            "From": each.algorithm.origin,
            "Has the fewest ties": each.fewest.value if each.fewest.n else None,
            "95% interval": f"{each.fewest.low:.0%} to {each.fewest.high:.0%}" if each.fewest.n else "",
            "Mean ties": each.mean_ties,
            "Graphs": each.graphs,
        }
        for each in ranked
    )
    columns = {
        "Has the fewest ties": st.column_config.ProgressColumn(
            format="percent", min_value=0, max_value=1, step=0.01, color="blue"
        ),
        "Mean ties": st.column_config.NumberColumn(format="%.2f"),
    }
    tints = ["background-color: #3f7df522" if each.algorithm.rule else "" for each in ranked]
    tinted = table.style.apply(lambda _: tints)
    st.dataframe(tinted, hide_index=True, height="content", column_config=columns, placeholder="", alt="Leaderboard")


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


def _own_network(space: Workspace, bench: Bench, plan: Plan) -> None:
    settle(space)
    loaded = space.current
    if loaded is None or loaded.network is None:
        return
    if not widgets.kept(st.toggle, "Add my current network", "add-own", False):
        if bench.own_rows:
            bench.own_rows = []
            st.rerun()
        return
    small(loaded.title, "Your network:")
    if (network := pieces.chosen(space, loaded.network, noun="node")) is None:
        return
    plan = replace(plan, time_limit=space.time_limit)
    keys = [key for key in algorithms_for(3) if key in BUILT_IN] + [rule.key for rule in plan.rules if rule.source]

    def work() -> tuple[list[Row], Failures]:
        failures: Failures = {}
        return measure(plan, network, map(Trial, keys), "your network", failures), failures

    seconds = space.run(network, "s-btw").expected_seconds
    key = ("experiment-3", network.fingerprint, plan.time_limit, *(plan.entries[key].identity for key in keys))
    rows, failures = waiting.wait_for("experiment/own", key, work, "Running every algorithm", seconds) or ([], {})
    for failure in failures.values():
        notice("error", failure)
    if rows != bench.own_rows:
        bench.own, bench.own_piece, bench.own_rows = loaded, space.piece, rows
        st.rerun()


def _panel(space: Workspace, results: Results, bench: Bench, panel: Panel, key: str, goal: Goal) -> None:
    event = widgets.chart(panel.chart, f"chart-{key}", on_select="rerun", selection_mode="points")
    chosen = [point["customdata"] for point in event.selection.points if point.get("customdata")]
    worst = [value[0] if isinstance(value, list) else value["0"] for value in chosen]
    with st.expander("The numbers", type="compact"):
        table = panel.table.assign(
            network=panel.table.network.map(NETWORK_TITLES),
            algorithm=panel.table.algorithm.map(lambda name: results.plan.entries[name].title),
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
    titles = {key: entry.title for key, entry in algorithms_in(rows).items()}
    if not (keys := list(titles)):
        return
    st.header("Graph by graph, worst first", anchor=False)
    name = f"graphs-{results.plan.experiment}-{bench.source}-{goal}"
    options = {"options": keys, "format_func": titles.get, "width": 240}
    first = next((rule.key for rule in results.plan.rules if rule.key in titles), keys[0])
    key = widgets.kept(st.selectbox, "Algorithm", f"{name}-{keys}", first, **options)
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
    algorithm, own = row["entry"], row["network"] == OWN_NETWORK
    is_loaded = algorithm.key in ALGORITHMS and ALGORITHMS[algorithm.key].goals == algorithm.goals
    try:
        recipe = None if own else recipe_of(row)
    except InputError as error:
        notice("error", str(error))
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        clicked = st.button(
            "Open in Compare",
            key=f"open-{key}",
            icon=":material/compare_arrows:",
            disabled=not is_loaded or (own and not bench.own),
        )
        needs = f"{algorithm.title} needs {count(row['ties'], 'tie')} on {recipe.title if recipe else 'your network'}."
        small(needs if is_loaded else f"{needs} This rule is not loaded here.")
    if not clicked:
        return
    if recipe:
        space.open(recipe)
    elif bench.own:
        space.adopt(bench.own)
        space.piece, space.hunt = bench.own_piece, None
    space.set_goal(goal)
    space.compared = [(heuristics_for(goal)[0] if algorithm.exact else algorithm).key, exact_for(goal).key]
    space.delta = None if pd.isna(row["delta"]) else int(row["delta"])
    space.seed, space.time_limit = int(row["seed"]), min(results.plan.time_limit, MOST_TIME_LIMIT)
    st.switch_page(shell.page("compare"))
