"""The paper's five experiments, as dashboards."""

import time

import streamlit as st

from netbuild.algorithms.catalog import ALGORITHMS
from netbuild.errors import InputError
from netbuild.experiments import TITLES
from netbuild.experiments.results import Results, from_csv, stored
from netbuild.ui.experiments import dashboard, live, plan_form
from netbuild.ui.experiments.live import Bench
from netbuild.ui.parts import own_rules, widgets
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.text import lead, notice, small
from netbuild.ui.work import waiting
from netbuild.ui.work.job_board import Job
from netbuild.wording import count, listing

QUESTIONS = {
    1: "How many ties does each heuristic need on random graphs, and does simplifying it help?",
    2: "How often does a heuristic find the fewest ties, and how often does it really reach the center?",
    3: "How many ties does it take on real networks with thousands of members?",
    4: "How many ties shrink a random graph's diameter by one?",
    5: "How many ties shrink a real network's diameter by up to four?",
}


def show(space: Workspace) -> None:
    number, bench = space.experiment, live.bench(space.experiment)
    lead("The paper's experiments, run again", QUESTIONS[number])
    with widgets.toolbar():
        options = {"options": list(TITLES), "format_func": lambda n: f"{n} · {TITLES[n]}", "required": True}
        widgets.field(
            st.segmented_control, "Experiment", space, "experiment", label_visibility="collapsed", wrap=True, **options
        )
        st.space("stretch")
        plan_form.show(number, bench)
        with st.popover("Open", icon=":material/upload:"):
            label = "A results CSV, from here or from netbuild experiment"
            widgets.file_input(label, "results-file", lambda file: _open(space, file.name, file.data))
    with st.container():
        own_rules.show_news()
        if bench.problem:
            notice("error", bench.problem)
    running = bench.is_running
    with st.container():
        _progress(bench, running)

    @st.fragment(run_every=bench.redraw_seconds if running else None)
    def body() -> None:
        began = time.monotonic()
        results = _choose_results(number, bench)
        with st.container():
            if bench.run and bench.source == live.OWN_RUN:
                _about_rules(bench.run)
        if results.rows:
            dashboard.show(space, results, bench)
        # Redraws must leave most of the time to the run and the user. A new pace takes a whole rerun.
        if running and (taken := time.monotonic() - began) > bench.redraw_seconds / 2:
            bench.redraw_seconds = 3 * taken
            st.rerun()

    body()


def _about_rules(run: live.LiveRun) -> None:
    if failures := list(run.failures.values()):
        notice("error", f"{count(len(failures), 'rule')} made a mistake:", failures)
    now = {entry.rule for entry in ALGORITHMS.entries()}
    if changed := [rule.title for rule in run.plan.rules if rule not in now]:
        notice(
            "info", f"These results are of {listing(changed)} before the last save. Start a new run to see the change."
        )


def _open(space: Workspace, name: str, data: bytes) -> None:
    try:
        results = from_csv(data)
    except InputError as error:
        live.bench(space.experiment).problem = f"{name} was not opened. {error}"
        return
    space.experiment = results.plan.experiment
    bench = live.bench(space.experiment)
    bench.opened, bench.source, bench.problem = results, live.OPENED, ""


def _progress(bench: Bench, running: bool) -> None:
    run = bench.run
    if run is None or run.job is None:
        return
    if running:
        with st.container(horizontal=True, vertical_alignment="center"):
            _progress_bar(bench, run.job)
            st.button("Cancel", key="cancel-run", on_click=run.stop, help="What is done is kept.")
    elif run.done < len(run.tasks):
        with st.container(horizontal=True, vertical_alignment="center"):
            why = "" if run.job.cancelled or not run.job.error else f" {run.job.error}"
            notice(
                "warning" if why else "info",
                f"Stopped after {run.done:,} of {len(run.tasks):,} tasks; those are kept.{why}",
            )
            st.button("Go on", on_click=run.start)


@st.fragment(run_every=waiting.POLL)
def _progress_bar(bench: Bench, job: Job[None]) -> None:
    """Cancel stands outside, since a click inside a fragment would queue behind a redraw."""
    if not bench.is_running:
        st.rerun()
    waiting.progress_bar(job, "Running")


def _choose_results(number: int, bench: Bench) -> Results:
    offered = {live.STORED: stored(number), live.OWN_RUN: bench.run and bench.run.results(), live.OPENED: bench.opened}
    sources = {name: results for name, results in offered.items() if results}
    results = bench.with_own_network(sources[bench.source])
    with st.container(horizontal=True, vertical_alignment="center"):
        if len(sources) > 1:
            options = {"options": list(sources), "required": True, "label_visibility": "collapsed"}
            widgets.field(st.segmented_control, "Results to show", bench, "source", **options)
        small(f"{results.plan.describe()}.", f"{bench.source}:")
        name = f"experiment-{number}.csv"
        st.download_button(
            "CSV", results.to_csv, name, icon=":material/download:", on_click="ignore", disabled=not results.rows
        )
    return results
