"""Whom should I get to know, and why? The answer first, and the situation in plain words above it."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from netbuild.advice.answer import Advice, curve
from netbuild.advice.inputs import MissingCosts
from netbuild.advice.question import ONE_PIECE, WITH_BUDGET, Question
from netbuild.graph.network import Network
from netbuild.ui.advice import answer, controls
from netbuild.ui.advice.clicks import Clicks
from netbuild.ui.advice.roster import Roster
from netbuild.ui.network import choosing
from netbuild.ui.parts import picker, player, sheet, widgets
from netbuild.ui.state.network_requests import Loaded
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.text import lead, notice, small
from netbuild.ui.work import waiting
from netbuild.ui.work.cached_runs import picture_of
from netbuild.views import sheet as html
from netbuild.views.advice import files, parts
from netbuild.views.graph_files import save_network
from netbuild.views.picture import Packet, Picture, stills
from netbuild.wording import listing

CURVE_SECONDS = 0.4  # for each of its points
CURVE_DELAY = 1.0  # seconds in which the answer has the machine to itself, and the user may change their mind


def show(space: Workspace) -> None:
    lead("Whom should I get to know?")
    bar, second_bar, messages = widgets.toolbar(), widgets.toolbar(), st.container()
    with messages:
        everyone = picker.everyone(space)
    with bar:
        picker.source(space)
    if everyone is None:
        return
    roster = _roster(everyone)
    with messages:
        choosing.offers(space)
        network = _piece(space, roster) if space.wishes.goal in ONE_PIECE else everyone
    with bar:
        controls.who_and_what(space, roster, network)
    with second_bar:
        controls.circumstances(space, roster)
    with messages:
        question = _question(space, roster, network) if network else None
    if network is None or question is None:
        waiting.release("advice")
        return
    if st.session_state.get("advice-question") != (key := question.key):
        st.session_state["advice-question"] = key
        waiting.release(answer.SLOT)  # the work for the last answer would slow down this one
    with st.container(key="advice-stage"):
        left, right = st.columns([1, 1.7])
    with left, st.container(key="advice-answer", gap="xsmall"):
        shown = answer.show(space, roster, question)
    with right:
        still = shown.still if shown else stills.answer(question.situation, ())
        graph = _picture(Clicks(space, network), still)
    if space.current:
        with bar:
            _downloads(space, roster, space.current, shown, graph)
    with st.container(key="advice-curve"):
        if shown:
            _curve(space, roster, shown.advice)
    picker.about_network(space, everyone, "person")


def _roster(network: Network) -> Roster:
    roster = st.session_state.get("roster")
    if roster is None or roster.network is not network:
        roster = st.session_state["roster"] = Roster(network)
    return roster


def _piece(space: Workspace, roster: Roster) -> Network | None:
    wishes = space.wishes
    piece = picker.one_piece(space, roster.network, roster.member(wishes), needs_diameter=wishes.goal == "diameter")
    if piece and (outside := roster.outside(wishes, piece)):
        as_newcomer = ", so you are advised as a newcomer to it" * (wishes.member in outside)
        notice("info", f"{listing(outside)} {'are' if outside[1:] else 'is'} not in this piece{as_newcomer}.")
    return piece


def _question(space: Workspace, roster: Roster, network: Network) -> Question | None:
    wishes = space.wishes
    if complaint := st.session_state.get(controls.COMPLAINT):
        with st.container(horizontal=True, vertical_alignment="center"):
            notice("error", complaint)
            st.button(
                "Dismiss", key="dismiss-complaint", on_click=st.session_state.pop, args=(controls.COMPLAINT, None)
            )
    if absent := roster.absent(wishes):
        with st.container(horizontal=True, vertical_alignment="center"):
            notice("warning", f"Not in this network, and so left out of your situation: {listing(absent)}.")
            st.button("Forget them", on_click=lambda: space.wish(**vars(roster.without_absent(space.wishes))))
    try:
        return roster.question(wishes, space.time_limit, network)
    except MissingCosts as error:
        notice("warning", f"{str(error).replace('cost', 'effort', 1)} Fill in the table under Effort, or:")
        avoid = (*wishes.avoid, (wishes.effort, ""))
        st.button("Leave out everyone without a value", type="primary", on_click=lambda: space.wish(avoid=avoid))
        return None


def _picture(clicks: Clicks, still: Packet) -> Picture | None:
    network = clicks.network
    key, work = ("drawing", network.fingerprint), lambda: picture_of(network)
    graph = waiting.wait_for("advice/picture", key, work, "Drawing the network")
    if graph:
        options: dict[str, Any] = {"selected": clicks.selected, "on_select": clicks.select}
        player.show("advice", graph, [still], node_actions=clicks.on_card, **options)
    return graph


def _downloads(
    space: Workspace, roster: Roster, loaded: Loaded, shown: answer.Shown | None, graph: Picture | None
) -> None:
    """Each file is made only when asked for."""
    situation, look = space.wishes.saved(), player.look("advice", graph.network) if graph else None
    wording = roster.wording(space.wishes)
    report = shown and partial(
        files.report, shown.advice, loaded.title, graph, look, wording, shown.stability, shown.by_hops
    )
    people = shown and partial(files.people_csv, shown.advice, shown.stability)
    _download("Report", report, "advice.html", "description", "One page to read offline or print.")
    _download("List", people, "advice.csv", "table", "The people and the reasons, as CSV.")
    saved = partial(save_network, loaded.draft, situation)
    _download("Save", saved, "network.json", "download", "The network with your situation, to open here again.")


def _download(label: str, content: Callable[[], bytes] | None, name: str, icon: str, hint: str) -> None:
    icon = f":material/{icon}:"
    st.download_button(label, content or b"", name, icon=icon, help=hint, on_click="ignore", disabled=not content)


def _curve(space: Workspace, roster: Roster, advice: Advice) -> None:
    goal = advice.goal if advice.goal in WITH_BUDGET else "closeness"
    question = roster.question(replace(space.wishes, goal=goal, budget=1), CURVE_SECONDS)
    if not question.situation.allowed.any():
        return

    def work() -> list[html.Point]:
        time.sleep(CURVE_DELAY)
        return parts.points(curve(question, CURVE_SECONDS))

    key = ("budgets", question.key)
    st.subheader("What does one more tie buy?", anchor=False)
    points = waiting.wait_for(f"{answer.SLOT}/curve", key, work, "Trying 1 to 10 ties", patience=0.01)
    if points == []:
        small("Ten ties are too few to reach everyone, so there is nothing to compare.")
    elif points:
        sheet.show(
            "curve",
            parts.curve(points, question, advice),
            on_action=lambda _, budget: space.wish(goal=goal, budget=max(budget, 1)),
        )
