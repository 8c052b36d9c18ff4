"""Setting up a run of one's own."""

from dataclasses import replace
from typing import Any

import streamlit as st

from netbuild.algorithms.catalog import ALGORITHMS
from netbuild.errors import InputError
from netbuild.experiments.plan import (
    Plan,
    algorithms_for,
    paper_plan,
    quick_plan,
    rules_for,
    sources_for,
    with_baseline,
    with_rules,
)
from netbuild.limits import MAX_SEED
from netbuild.sources import snap
from netbuild.sources.generators import MODELS
from netbuild.sources.recipes import TITLES
from netbuild.ui.experiments.live import Bench
from netbuild.ui.parts.picker import parameter_input
from netbuild.ui.state.links import MOST_TIME_LIMIT
from netbuild.ui.text import notice
from netbuild.ui.work.waiting import ASK_ABOVE
from netbuild.wording import duration

# Larger studies belong to `netbuild experiment`, which uses every core and survives a restart.
MOST_GRAPHS, MOST_NODES = 2000, 20_000
QUICK_SECONDS = 15


def show(number: int, bench: Bench) -> None:
    quick, rules = with_baseline(quick_plan(number)), rules_for(number)
    if rules:
        st.button(
            "Score my rules" if len(rules) > 1 else "Score my rule",
            type="primary",
            icon=":material/leaderboard:",
            on_click=lambda: bench.start(with_rules(paper_plan(number))),
            help="On the stored networks, against the stored optima.",
        )
    st.button(
        "Quick run",
        type="secondary" if rules else "primary",
        icon=":material/bolt:",
        on_click=bench.start,
        args=(quick,),
        help=f"Up to about {QUICK_SECONDS} s: {quick.describe()}.",
    )
    if st.button("Your own run", icon=":material/tune:"):
        _dialog(bench.run.plan if bench.run else with_rules(quick), bench)


@st.dialog("Run your own experiment", width="medium")
def _dialog(plan: Plan, bench: Bench) -> None:
    number = plan.experiment
    label = "Networks" if plan.on_real_networks else "Models"
    sources = st.multiselect(label, sources_for(number), plan.sources, TITLES.__getitem__, select_all=False)
    changes: dict[str, Any] = {"sources": tuple(sources), "parameters": {}}
    for model in () if plan.on_real_networks else sources:
        with st.container(horizontal=True):
            changes["parameters"][model] = {
                p.name: parameter_input(
                    replace(p, label=f"{TITLES[model]}: {p.label}"),
                    plan.parameters.get(model, {}).get(p.name, p.default),
                    f"plan-{model}-{p.name}",
                )
                for p in MODELS[model].parameters[1:]
            }
    with st.container(horizontal=True):
        if not plan.on_real_networks:
            changes["min_nodes"] = st.number_input("Fewest nodes", 4, MOST_NODES, plan.min_nodes)
            changes["max_nodes"] = st.number_input("Most nodes", 4, MOST_NODES, plan.max_nodes)
        if number != 3:
            changes["count"] = st.number_input("Seeds" if number == 5 else "Graphs a model", 1, MOST_GRAPHS, plan.count)
        changes["seed"] = st.number_input("Seed", 0, MAX_SEED, plan.seed)
        changes["time_limit"] = st.number_input("Seconds a proof", 0.0, MOST_TIME_LIMIT, plan.time_limit, 1.0, "%g")
    titles = {key: ALGORITHMS[key].title for key in algorithms_for(number)}
    algorithms = st.multiselect(
        "Algorithms", titles, [key for key in plan.algorithms if key in titles], titles.__getitem__
    )
    try:
        chosen = replace(plan, algorithms=tuple(algorithms), rules=(), **changes)
    except InputError as error:
        notice("error", str(error))
        return
    if (seconds := _expected_seconds(chosen)) > ASK_ABOVE:
        notice("warning", f"This may take about {duration(seconds)}. You can cancel and keep what is done.")
    if missing := [TITLES[key] for key in sources if key in snap.SNAP_NETWORKS and not snap.is_cached(key)]:
        notice("info", f"This downloads {', '.join(missing)} from SNAP.")
    if st.button("Start", type="primary"):
        bench.start(chosen)
        st.rerun()


def _expected_seconds(plan: Plan) -> float:
    """Scaled from the quick preset: by count, and by size, in which betweenness and proofs are quadratic."""

    def work(each: Plan) -> float:
        sizes = (
            [snap.SNAP_NETWORKS[key].nodes for key in each.sources]
            if each.on_real_networks
            else each.sizes * len(each.sources)
        )
        mean_work = sum(size * (size + 300) for size in sizes) / len(sizes)
        return each.count * len(each.sources) * len(each.algorithms) * mean_work

    return QUICK_SECONDS * work(plan) / work(quick_plan(plan.experiment))
