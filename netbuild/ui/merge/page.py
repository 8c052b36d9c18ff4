"""Two networks, and the fewest new ties that make them one."""

from functools import partial
from typing import Any
from uuid import uuid4

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from netbuild.merging.merger import METHODS, Merger
from netbuild.merging.whole import Terms
from netbuild.progress import Found
from netbuild.ui.explore import downloads
from netbuild.ui.merge import choosing, runs
from netbuild.ui.merge.runs import Prepared, Run
from netbuild.ui.parts import browser, leaderboard, player, sheet, widgets
from netbuild.ui.state import links
from netbuild.ui.state.network_requests import Loaded
from netbuild.ui.state.plan import FIRST_RECIPES, Plan
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.text import lead, notice, small
from netbuild.ui.work import waiting
from netbuild.views import merging
from netbuild.views import sheet as html
from netbuild.views.picture import Picture
from netbuild.wording import Caution, count, listing


def show(space: Workspace) -> None:
    heading, bar, second_bar = st.empty(), widgets.toolbar(), widgets.toolbar()
    messages, stage, below = (st.container() for _ in range(3))
    with messages:
        sources = choosing.load(space)
    with heading:
        _lead(space)
    with messages:
        prepared = _sides(space, sources, bar)
    shown = None
    if prepared:
        with second_bar:
            terms = _terms(space, prepared)
        with messages:
            choosing.ask_about_namesakes(space.plan, prepared.sides, second_bar)
        with messages:
            run, is_final = _so_far(_run(prepared, space.plan.algorithm, terms))
        with stage:
            shown = run and _play(space, prepared, run)
    if shown is None or not is_final:
        waiting.release("merge/answer/curve" if prepared else "merge/answer")
        waiting.release(leaderboard.SLOT)
    if prepared is None or shown is None:
        return
    with heading:
        _lead(space, _outcome(prepared, shown[0]))
    with second_bar:
        _downloads(*shown)
        waiting.offer_to_go_on(Run.of(prepared.sides, "exact", terms).key)
    if is_final:  # the work below would slow the search down
        with below:
            _details(space.plan, prepared, terms, shown[0])


def _lead(space: Workspace, line: str = "") -> None:
    plan, question = space.plan, "Two networks merge. How few new ties keep everybody close?"
    if plan.way == "attribute" and space.sides[0].recipe == FIRST_RECIPES[0] and not plan.keeps_ties:
        question = "The karate club split in two. How few friendships would reunite it?"
    lead(question, line or "\N{NO-BREAK SPACE}")  # the line keeps its room, so that nothing moves when it comes


def _outcome(prepared: Prepared, merger: Merger) -> str:
    if prepared.dropped is None:
        return f"{merging.headline(merger)} {merging.certainty(merger)}"
    ties, diameter = prepared.dropped
    real = f"The two sides really had {count(ties, 'tie')} between them, which left some people {diameter} hops apart."
    return f"{merging.headline(merger)} {real}"


def _sides(space: Workspace, sources: list[Loaded] | None, bar: DeltaGenerator) -> Prepared | None:
    with bar:
        choosing.network_pickers(space)
        choice = choosing.choice(space.plan, sources) if sources else None
    if isinstance(choice, str):
        notice("info", choice)
    if not sources or not isinstance(choice, choosing.Choice):
        return None
    if ignored := merging.what_is_ignored([each.network for each in sources if each.network and not each.recipe]):
        small(ignored)
    work = partial(Prepared.of, choice)
    prepared = waiting.wait_for("merge/sides", ("sides", choice.source), work, "Measuring the sides")
    if prepared and (warnings := [note for note in prepared.sides.notes if isinstance(note, Caution)]):
        notice("warning", "Check the sides before you rely on the answer.", warnings)
    return prepared


def _terms(space: Workspace, prepared: Prepared) -> Terms:
    plan, deltas = space.plan, prepared.deltas
    delta = min(plan.delta or prepared.sides.default_delta, deltas[-1])
    titles = {key: f"{method.title}: {method.idea}" for key, method in METHODS.items()}
    options = {"options": list(titles), "format_func": titles.get, "filter_mode": None, "width": 330}
    widgets.field(st.selectbox, "Algorithm", plan, "algorithm", help=merging.CREDIT, **options)
    about = "The most hops allowed between any two people. It starts at the larger side's diameter."
    limits = {"min_value": deltas[0], "max_value": deltas[-1], "width": 130, "help": about}
    widgets.bound(st.number_input, "Target Δ", f"delta-{deltas}", delta, partial(setattr, plan, "delta"), **limits)
    loads = sorted({1, 2, 3, 4, 5, 10, 20, plan.per_person or 1})
    about = "A best answer often loads all the new ties on one hub."
    options = {"options": [0, *loads], "format_func": lambda most: f"at most {most}" if most else "any number"}
    widgets.bound(
        st.selectbox,
        "New ties a person",
        "per-person",
        plan.per_person or 0,
        lambda most: setattr(plan, "per_person", most or None),
        **options | {"filter_mode": None, "width": 150, "help": about},
    )
    with st.popover("Settings"):
        widgets.solver_settings(space)
    return Terms(delta, plan.per_person, space.seed, space.time_limit)


def _run(prepared: Prepared, key: str, terms: Terms) -> Run:
    """A search that the user has stopped stays where it stood."""
    run = Run.of(prepared.sides, key, terms)
    return run.stopped_at(waiting.kept(run.key))


def _so_far(run: Run) -> tuple[Run | None, bool]:
    """While a search goes on, a run that tells its best answer; and whether nothing better is to come."""
    slot = "merge/answer/search"
    if not run.algorithm.exact or run.terms.kept:
        waiting.release(slot)
        return run, True
    match waiting.best_so_far(slot, ("search", run.key), run.result, "Looking for the fewest ties"):
        case Found() as found, _:
            return run.stopped_at(found), False
        case None:
            return None, False
    return run, True


def _play(space: Workspace, prepared: Prepared, run: Run) -> tuple[Merger, Picture] | None:
    plan = space.plan
    ready = waiting.wait_for(
        "merge/answer/run",
        ("merge", run.key),
        lambda: (merger := run.result(), prepared.picture(), merging.packet(merger)),
        f"Running {run.algorithm.title}",
        run.expected_seconds,
    )
    if ready is None:
        return None
    merger, graph, packet = ready
    if plan.shown is None or plan.shown[0] != run.key:
        plan.shown, plan.step = (run.key, {"step": plan.step, "token": uuid4().hex}), -1
    link = links.query_of(space, "merge")
    player.show("merge", graph, [packet], story=str(hash(run.key)), start=plan.shown[1], link=link, leave=44)
    return merger, graph


def _downloads(merger: Merger, graph: Picture) -> None:
    look = player.look("merge", graph.network)
    files: downloads.Files = [
        ("Report (HTML)", "report.html", lambda: merging.merger_report(merger, graph, look)),
        ("Introductions (CSV)", "ties.csv", lambda: merging.ties_csv(merger)),
        ("Merged network (GraphML)", "merged.graphml", lambda: merging.graphml(merger)),
        ("Merged network (GEXF, for Gephi)", "merged.gexf", lambda: merging.gexf(merger)),
    ]
    downloads.offer(files, "merge")


def _details(plan: Plan, prepared: Prepared, terms: Terms, merger: Merger) -> None:
    small(" ".join(note for note in prepared.sides.notes if not isinstance(note, Caution)), prepared.about)
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader("Whom to introduce", anchor=False)
        sheet.show("introductions", merging.introductions(merger) or html.tag("p", merging.headline(merger)))
    with right:
        st.subheader("The fewest ties for each target", anchor=False)
        _curve(plan, prepared, terms, merger)
    st.subheader("Every algorithm", anchor=False)
    small(merging.CREDIT)
    with st.container():
        if browser.has_painted():
            entries = leaderboard.watch_all([_run(prepared, key, terms) for key in METHODS], Run.result)
            leaderboard.show_rows(entries, lambda: _rows(leaderboard.finished(entries)))


def _curve(plan: Plan, prepared: Prepared, terms: Terms, shown: Merger) -> None:
    sides, deltas = prepared.sides, runs.curve_deltas(prepared, terms.delta)
    key = "merger curve", sides.fingerprint, deltas, terms.per_person
    work = partial(runs.curve, sides, terms, deltas)
    if mergers := waiting.wait_for("merge/answer/curve", key, work, "Trying each target", patience=0.05):
        points = merging.points([*mergers, shown], terms.delta)
        hollow = "" if all(point.proven for point in points) else " A hollow one is not proven after a short search."
        sheet.show(
            "merge-curve",
            html.curve(points),
            html.tag("p.small", f"Click a point to make it the target.{hollow}"),
            on_action=lambda _, delta: setattr(plan, "delta", max(delta, 2)),
        )


def _rows(mergers: list[Merger]) -> list[dict[str, Any]]:
    best = next((merger for merger in mergers if merger.algorithm.exact), None)
    return [
        {
            "Algorithm": merger.algorithm.title,
            "Ties": merger.size if merger.feasible else None,
            "Gap to the optimum": leaderboard.gap(merger.size, best) if merger.feasible else merger.summary,
            "Most for one person": int(merger.whole.loads.max()) if merger.whole else None,
            "Diameter after": merger.diameter_after,
            "Time": leaderboard.time_taken(merger.seconds),
            "Whom": listing([f"{a} – {b}" for a, b in merger.ties], 4),
        }
        for merger in sorted(mergers, key=lambda merger: (not merger.feasible, merger.size))
    ]
