"""Two to four algorithms side by side, and all of them in a table."""

from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from netbuild.algorithms.catalog import Algorithm, algorithms_for
from netbuild.algorithms.result import run
from netbuild.algorithms.steps import Goal, Settings
from netbuild.graph.network import Network
from netbuild.progress import quietly, report
from netbuild.sources.recipes import Recipe
from netbuild.ui.compare import breaking
from netbuild.ui.parts import browser, leaderboard, own_rules, picker, player, widgets
from netbuild.ui.state import links
from netbuild.ui.state.workspace import MOST_COMPARED, Workspace
from netbuild.ui.text import lead, notice, small
from netbuild.ui.work import slow_measures, waiting
from netbuild.ui.work.cached_runs import side_by_side
from netbuild.views import charts
from netbuild.views.verdict_text import hops_note

SEEDS = 20
FIGURES = {"Fig. 1": ("figure-1", ["max", "s-max"]), "Fig. 2": ("figure-2", ["center", "imp-center"])}


def show(space: Workspace) -> None:
    if space.hunt:
        breaking.show(space, space.hunt)
        return
    waiting.release("hunt")
    lead("Same network, different rules: where do the algorithms part ways?")
    bar, messages, stage, below = widgets.toolbar(), *(st.container() for _ in range(3))
    with messages:
        own_rules.show_news()
        network = picker.current_network(space)
    with bar:
        picker.source(space)
        widgets.goal_picker(space)
        titles = {entry.key: entry.title for entry in algorithms_for(space.goal)}
        options = {"options": list(titles), "format_func": titles.get, "max_selections": MOST_COMPARED}
        widgets.field(st.multiselect, "Algorithms (two to four)", space, "compared", select_all=False, **options)
        widgets.delta_picker(space, network)
        widgets.map_switch(space, network)
        for label, (key, compared) in FIGURES.items():
            st.button(label, on_click=_open_figure, args=(space, key, compared))
        st.button("Where does it break?", icon=":material/search:", on_click=breaking.begin, args=(space,))
        with st.popover("Settings"):
            widgets.solver_settings(space)
    if network is None:
        return
    if note := hops_note(network):
        with messages:
            small(note)
    with stage:
        _players(space, network, below)
    picker.about_network(space, network)
    with st.container():
        if browser.has_painted():
            _leaderboard(space, network)


def _open_figure(space: Workspace, key: str, compared: list[str]) -> None:
    space.open(Recipe(key))
    space.set_goal(Goal.COVER)
    space.compared = list(compared)
    space.go_to_step(0)


def _players(space: Workspace, network: Network, below: DeltaGenerator) -> None:
    if len(space.compared) < 2:
        notice("info", "Choose at least two algorithms to watch side by side.")
        return
    runs, goal, want_map = [space.run(network, key) for key in space.compared], space.goal, space.show_map
    story = tuple(each.key for each in runs)
    ready = slow_measures.wait_for_answer(
        "compare/players",
        ("compare", story, goal, want_map),
        lambda: [each.result().verdict for each in runs],
        lambda: side_by_side(runs, goal, want_map),
        "Running the algorithms",
        below,
        sum(each.expected_seconds for each in runs),
    )
    if ready:
        graph, packets, parting = ready
        options: dict[str, Any] = {
            "story": str(story),
            "start": space.start,
            "link": links.query_of(space, "compare"),
            "parting": parting,
        }
        player.show("compare", graph, packets, **options)
        if parting is None:
            small("They never part: all make the same picks in the same order.")


def _leaderboard(space: Workspace, network: Network) -> None:
    st.header("Every algorithm for this goal", anchor=False)
    entries = leaderboard.start(space, network)
    with st.container():
        leaderboard.show(entries, space.goal)
    if not (done := leaderboard.finished(entries)):
        return
    done = _charted(done, space.compared)
    results = [each.result for each in done]
    left, right = st.columns(2, gap="large")
    with left:
        widgets.chart(charts.progress_chart(results, [each.curve for each in done]), "progress")
    with right:
        widgets.chart(charts.agreement_chart(results), "agreement")
    if random := [result for result in results if result.algorithm.random]:
        algorithms, delta = [result.algorithm for result in random], random[0].delta
        spreads = waiting.wait_for(
            "compare/spread",
            ("spread", network.fingerprint, delta, *(algorithm.identity for algorithm in algorithms)),
            lambda: _spreads(network, algorithms, delta),
            f"Trying {SEEDS} seeds",
            SEEDS * sum(result.seconds for result in random),
            patience=0.2,
        )
        if spreads:
            widgets.chart(charts.spread_chart(spreads), "spread")


def _charted(done: list[leaderboard.Finished], compared: list[str]) -> list[leaderboard.Finished]:
    """Of users' rules, those in the players and then the best."""
    rules = [each for each in done if each.result.algorithm.rule]
    rules.sort(key=lambda each: (each.result.algorithm.key not in compared, each.result.size))
    return [each for each in done if not each.result.algorithm.rule] + rules[: own_rules.MOST_CHARTED]


def _spreads(network: Network, algorithms: list[Algorithm], delta: int | None) -> dict[Algorithm, list[int]]:
    spreads: dict[Algorithm, list[int]] = {algorithm: [] for algorithm in algorithms}
    for seed in range(SEEDS):
        report(f"Seed {seed}", seed / SEEDS)
        with quietly():
            for algorithm, sizes in spreads.items():
                sizes.append(run(network, algorithm, Settings(delta, seed)).size)
    return spreads
