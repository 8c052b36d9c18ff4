"""Try it yourself: tie and untie, and see the verdict change."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from netbuild.algorithms.hints import Hint, hint, toggled
from netbuild.algorithms.verdict import Verdict
from netbuild.errors import InputError
from netbuild.graph.network import Network
from netbuild.sources.files import parse_label
from netbuild.ui.explore import downloads
from netbuild.ui.parts import leaderboard, player, widgets
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.work import slow_measures
from netbuild.ui.work.cached_runs import picture_of, verdict_of
from netbuild.views.picture import Mode, Packet, Picture, mode_for, stills
from netbuild.views.verdict_text import against_best

LISTED_UP_TO = 5000  # nodes; past this, a name is typed


@dataclass
class Attempt:
    network: Network
    hint_for: object = None  # the position in which a hint was asked for
    revealed: bool = False
    complaint: str = ""


def show(space: Workspace, network: Network, bar: DeltaGenerator, stage: DeltaGenerator, below: DeltaGenerator) -> None:
    attempt = _attempt(space, network)
    ties, goal, delta = tuple(space.ties), space.goal, space.delta_for(network)
    mode, best_run = mode_for(network, space.show_map), space.best_run(network)
    position = (ties, best_run.key)
    hinting, revealed = attempt.hint_for == position, attempt.revealed

    def toggle(node: int) -> None:
        space.ties = toggled(space.ties, node)
        attempt.complaint = ""

    def judge() -> list[Verdict]:
        return [verdict_of(network, ties)] if ties else []

    def work() -> tuple[Picture, Packet, Verdict | None, Hint, str]:
        verdict = verdict_of(network, ties) if ties else None
        advice = hint(ties, best_run.result()) if hinting else Hint("")
        standing = ""
        if verdict and revealed:
            standing = against_best(len(ties), verdict.meets(goal, delta), best_run.result())
        idea = "click a node to tie or untie" if mode != Mode.SUMMARY else "name a node above to tie or untie"
        packet = stills.attempt(network, verdict, goal, delta, mode, advice.node, idea=idea)
        return picture_of(network, mode), packet, verdict, advice, standing

    with bar:
        if network.node_count <= LISTED_UP_TO:
            options = {"options": range(network.node_count), "format_func": network.name, "wrap": False}
            store = partial(setattr, space, "ties")
            widgets.bound(
                st.multiselect,
                "Your ties",
                f"ties-{network.fingerprint}",
                list(ties),
                store,
                select_all=False,
                **options,
            )
        else:
            st.text_input("Tie or untie, by name", key="tie-name", on_change=_toggle_by_name, args=(attempt, toggle))
        st.button("Hint", on_click=setattr, args=(attempt, "hint_for", position))
    with stage:
        key = ("try", position, mode, hinting, revealed)
        ready = slow_measures.wait_for_answer("try", key, judge, work, "Judging your ties", below)
        if ready is None:
            return
        graph, packet, verdict, advice, standing = ready
        best = {"text": standing, "action": None if revealed else "How did I do?"}
        reveal = partial(setattr, attempt, "revealed", True)
        note = attempt.complaint or advice.text
        player.show("explore", graph, [packet], on_node=toggle, on_action=reveal, best=best, note=note)
    with below:
        with st.container(horizontal=True, vertical_alignment="center"):
            widgets.field(st.toggle, "Show my count beside the algorithms'", attempt, "revealed")
            st.button("Untie all", on_click=setattr, args=(space, "ties", []), disabled=not ties)
            if verdict:
                downloads.offer(downloads.verdict_files(verdict), "own")
        if revealed:
            leaderboard.show(leaderboard.start(space, network), goal, verdict)


def _attempt(space: Workspace, network: Network) -> Attempt:
    """Ties follow their nodes through an edit of the network, and end with it."""
    attempt = st.session_state.setdefault("attempt", Attempt(network))
    if attempt.network.fingerprint != network.fingerprint:
        known = set(network.labels) if space.recipe is None else set()
        labels = attempt.network.labels_of(n for n in space.ties if n < attempt.network.node_count)
        space.ties = [network.number_of(label) for label in labels if label in known]
        attempt = st.session_state.attempt = Attempt(network)
    if any(node >= network.node_count for node in space.ties):
        attempt.complaint = f"The link names ties that this network of {network.node_count:,} nodes does not have."
        space.ties = [node for node in space.ties if node < network.node_count]
    return attempt


def _toggle_by_name(attempt: Attempt, toggle: Callable[[int], None]) -> None:
    name, st.session_state["tie-name"] = st.session_state["tie-name"], ""
    if not name:
        return
    try:
        toggle(attempt.network.number_of(parse_label(name)))
    except InputError as error:
        attempt.complaint = str(error)
