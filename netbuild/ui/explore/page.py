"""Watch one algorithm work, step by step."""

from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from netbuild.algorithms.catalog import ALGORITHMS, algorithms_for, exact_for
from netbuild.algorithms.result import Result
from netbuild.algorithms.steps import Goal
from netbuild.graph.network import Network
from netbuild.ui.explore import downloads, try_it
from netbuild.ui.parts import own_rules, picker, player, widgets
from netbuild.ui.state import links
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.text import lead, small
from netbuild.ui.work import slow_measures, waiting
from netbuild.ui.work.cached_runs import picture_of
from netbuild.views.picture import mode_for
from netbuild.views.verdict_text import against_best, hops_note


def show(space: Workspace) -> None:
    lead(
        "Whom should a newcomer befriend to reach the center of a network, "
        "or shrink its diameter, with the fewest ties?"
    )
    bar, messages, about, stage, below = widgets.toolbar(), *(st.container() for _ in range(4))
    with messages:
        own_rules.show_news()
        network = picker.current_network(space)
    with bar:
        picker.source(space)
        widgets.goal_picker(space)
        if not space.trying:
            _algorithm_picker(space)
        if space.trying or not ALGORITHMS[space.algorithm].keeps_diameter:
            widgets.delta_picker(space, network)
    if network is None:
        return
    with about, st.container(gap=None):
        picker.about_network(space, network)
        if note := hops_note(network):
            small(note)
    result = None
    if space.trying:
        waiting.release("explore")
        try_it.show(space, network, bar, stage, below)
    else:
        result = _watch(space, network, stage, below)
    with bar:
        widgets.field(st.toggle, "Try it yourself", space, "trying")
        widgets.map_switch(space, network)
        with st.popover("Settings"):
            widgets.solver_settings(space)
        if result and space.current:
            downloads.menu(result, space.goal, space.current.title, player.look("explore", result.network))


def _algorithm_picker(space: Workspace) -> None:
    titles = {entry.key: f"{entry.title}: {entry.idea}" for entry in algorithms_for(space.goal)}
    widgets.field(st.selectbox, "Algorithm", space, "algorithm", options=list(titles), format_func=titles.get)


def _watch(space: Workspace, network: Network, stage: DeltaGenerator, below: DeltaGenerator) -> Result | None:
    run, goal, mode = space.run(network, space.algorithm), space.goal, mode_for(network, space.show_map)
    with stage:
        ready = slow_measures.wait_for_answer(
            "explore/run",
            ("explore", run.key, goal, mode),
            lambda: [run.result().verdict],
            lambda: (run.result(), picture_of(network, mode), run.packet(goal, mode)),
            f"Running {run.algorithm.title}",
            below,
            run.expected_seconds,
        )
    if ready is None:
        return None
    result, graph, packet = ready
    with below:
        best = _beside_the_best(space, result)

    def show_best() -> None:
        space.algorithm = exact_for(goal).key
        if result.delta is not None:
            space.delta = result.delta
        space.go_to_step(-1)

    with stage:
        options: dict[str, Any] = {
            "story": str(run.key),
            "start": space.start,
            "link": links.query_of(space, "explore"),
            "best": best,
        }
        player.show("explore", graph, [packet], on_action=show_best, **options)
    return result


def _beside_the_best(space: Workspace, result: Result) -> dict[str, str | None]:
    run = space.run_to(result.network, exact_for(space.goal).key, result.delta)
    waiting.offer_to_go_on(run.stopped_at(None).key)
    if result.algorithm.exact:
        more = (
            "" if result.optimal or result.settings.kept else " A longer time limit, under Settings, may close the gap."
        )
        return {"text": f"{result.summary}.{more}"}
    doing = "Looking for the fewest ties"
    best = waiting.wait_for("explore/best", ("best", run.key), run.result, doing, run.expected_seconds, patience=0.3)
    if best is None:
        return {"text": "The fewest possible ties are not known yet: see below the player."}
    met = result.verdict.meets(space.goal, result.delta)
    action = "Show a set that reaches the center" if space.goal == Goal.CENTER and not met else "Show the best set"
    return {
        "text": against_best(result.size, met, best),
        "action": action if not met or best.size < result.size else None,
    }
