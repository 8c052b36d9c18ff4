"""Taking the answer away."""

from collections.abc import Callable

import streamlit as st

from netbuild.algorithms.result import Result
from netbuild.algorithms.steps import Goal
from netbuild.algorithms.verdict import Verdict
from netbuild.views import exports
from netbuild.views.picture.pages import Look

Files = list[tuple[str, str, Callable[[], bytes]]]  # label, file name, content


def verdict_files(verdict: Verdict) -> Files:
    return [
        ("Ties (CSV)", "ties.csv", lambda: exports.ties_csv(verdict)),
        ("Joined network (GraphML)", "joined.graphml", lambda: exports.graphml(verdict)),
        ("Joined network (GEXF, for Gephi)", "joined.gexf", lambda: exports.gexf(verdict)),
    ]


def menu(result: Result, goal: Goal, network_title: str, look: Look) -> None:
    ties, *graphs = verdict_files(result.verdict)
    files: Files = [
        ties,
        ("Ties and verdict (JSON)", "ties.json", lambda: exports.ties_json(result)),
        ("Steps (CSV)", "steps.csv", lambda: exports.steps_csv(result)),
        ("Steps (JSON)", "steps.json", lambda: exports.steps_json(result)),
        *graphs,
        (
            "This run, to play offline (HTML)",
            "run.html",
            lambda: exports.offline_page(result, goal, network_title, look),
        ),
    ]
    offer(files, result.algorithm.key)


def offer(files: Files, prefix: str) -> None:
    """Each file is made only when asked for."""
    with st.popover("Export", icon=":material/download:"), st.container(gap="xxsmall"):
        for label, name, content in files:
            st.download_button(label, content, f"netbuild-{prefix}-{name}", on_click="ignore", width="stretch")
        st.caption("For a picture of the step, use the menu at the picture's edge.")
