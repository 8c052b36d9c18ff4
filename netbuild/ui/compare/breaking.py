"""Where does it break? A small network on which an algorithm goes wrong, in place of the user's own."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from netbuild.algorithms.catalog import ALGORITHMS, exact_for, heuristics_for
from netbuild.algorithms.result import Result
from netbuild.algorithms.steps import Goal
from netbuild.experiments.counterexamples import BEATS, MISSES_CENTER, NOT_FEWEST, Hunt, Outcome, can_race, ties_text
from netbuild.experiments.nearest_best import nearest_best
from netbuild.graph.network import Network
from netbuild.ui.parts import leaderboard, own_rules, player, widgets
from netbuild.ui.state import hunt_link
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.text import lead, notice, small
from netbuild.ui.work import waiting
from netbuild.ui.work.cached_runs import Run, side_by_side
from netbuild.views.picture import Packet, Picture
from netbuild.views.picture.frames import parting_round
from netbuild.views.verdict_text import counterexample_text
from netbuild.wording import count

KINDS = {NOT_FEWEST: "Uses more ties than needed", MISSES_CENTER: "Misses the center", BEATS: "Beats another"}


class Shown(NamedTuple):
    graph: Picture
    packets: list[Packet]
    results: list[Result]  # the algorithm's, the other's if any, and the best
    parting: int | None  # of the first two


def begin(space: Workspace) -> None:
    suspects = [key for key in space.compared if not ALGORITHMS[key].exact] or [heuristics_for(space.goal)[0].key]
    _ask(space, Hunt(suspects[0], seed=space.seed))


def _ask(space: Workspace, hunt: Hunt | None) -> None:
    space.hunt, space.start = hunt, None


def show(space: Workspace, hunt: Hunt) -> None:
    waiting.release("compare")
    waiting.release(leaderboard.SLOT)
    lead("Where does it break?")
    with widgets.toolbar():
        _controls(space, hunt)
    with st.container():
        own_rules.show_news()
    key = ("hunt", hunt, *(entry.identity for entry in hunt.algorithms))
    ready = waiting.wait_for("hunt", key, partial(find, hunt), "Looking for a network")
    if ready is None:
        return
    outcome, shown = ready
    if outcome.network is None or shown is None:
        notice("info", outcome.account)
        return
    finding = counterexample_text(shown.results, hunt.kind == MISSES_CENTER, shown.parting)
    notice("info", f"{finding} {outcome.account}")
    start = space.start if space.start and space.start["step"] else {"step": shown.parting or 0, "token": str(key)}
    link = hunt_link.query_of(hunt)
    player.show("compare", shown.graph, shown.packets, story=str(key), start=start, link=link, parting=shown.parting)
    size = f"{count(outcome.network.node_count, 'node')}, {count(outcome.network.edge_count, 'tie')}:"
    small(ties_text(outcome.network), size)


def find(hunt: Hunt) -> tuple[Outcome, Shown | None]:
    outcome = hunt.search()
    return outcome, _beside_the_best(hunt, outcome.network) if outcome.network else None


def _beside_the_best(hunt: Hunt, network: Network) -> Shown:
    entries = (*hunt.algorithms, exact_for(hunt.goal))
    *runs, exact = (Run.of(network, entry, hunt.delta_on(network), hunt.seed) for entry in entries)
    runs.append(exact._replace(algorithm=nearest_best(runs[0].result(), exact.result())))
    results = [run.result() for run in runs]
    return Shown(*side_by_side(runs, hunt.goal)[:2], results, parting_round(results[:2]))


def _controls(space: Workspace, hunt: Hunt) -> None:
    def change(name: str, value: str) -> None:
        _ask(space, changed(hunt, name, value, space.compared))

    def choose(label: str, name: str, keys: list[str]) -> None:
        titles = {key: ALGORITHMS[key].title for key in (*keys, getattr(hunt, name))}
        options = {"options": list(titles), "format_func": titles.get, "width": 200}
        widgets.bound(st.selectbox, label, f"hunt-{name}", getattr(hunt, name), partial(change, name), **options)

    choose("Algorithm", "algorithm", [entry.key for entry in ALGORITHMS.entries() if not entry.exact])
    options = {"options": _kinds(hunt.algorithm), "format_func": KINDS.get, "required": True}
    options["label_visibility"] = "collapsed"
    widgets.bound(st.segmented_control, "What goes wrong", "hunt-kind", hunt.kind, partial(change, "kind"), **options)
    if hunt.other:
        choose("The other", "other", _rivals(hunt.algorithm))
    st.space("stretch")
    st.button("Back to my network", icon=":material/arrow_back:", on_click=_ask, args=(space, None))


def changed(hunt: Hunt, name: str, value: str, compared: list[str]) -> Hunt:
    """With one choice changed, and the others made to fit. The one to beat is one of the `compared`, if possible."""
    algorithm, kind, other = ((vars(hunt) | {name: value})[each] for each in ("algorithm", "kind", "other"))
    kind, rivals = kind if kind in _kinds(algorithm) else NOT_FEWEST, _rivals(algorithm)
    other = next(key for key in (other, *compared, *rivals) if key in rivals) if kind == BEATS else None
    return replace(hunt, algorithm=algorithm, kind=kind, other=other)


def _kinds(key: str) -> list[str]:
    return [kind for kind in KINDS if kind != MISSES_CENTER or ALGORITHMS[key].goal != Goal.DIAMETER]


def _rivals(key: str) -> list[str]:
    return [entry.key for entry in ALGORITHMS.entries() if not entry.exact and can_race(ALGORITHMS[key], entry)]
