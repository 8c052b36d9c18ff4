"""The lessons' live pictures. All are computed by the same code as on the other pages."""

from collections.abc import Callable
from functools import cache, partial

import networkx as nx
import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from netbuild.advice.answer import Advice
from netbuild.advice.question import Question
from netbuild.algorithms import hardness
from netbuild.algorithms.hints import Hint, hint, toggled
from netbuild.algorithms.steps import Goal
from netbuild.algorithms.verdict import Verdict
from netbuild.api import as_network, read
from netbuild.experiments.counterexamples import Hunt
from netbuild.graph.network import Network
from netbuild.progress import quietly
from netbuild.sources.files import ReadOptions, read_bytes
from netbuild.sources.organisation import REPORTS_TO
from netbuild.sources.recipes import Recipe
from netbuild.ui.compare import breaking
from netbuild.ui.parts import player, sheet, widgets
from netbuild.ui.text import notice
from netbuild.ui.work import waiting
from netbuild.ui.work.cached_runs import Run, picture_of, side_by_side
from netbuild.views.advice import parts, words
from netbuild.views.picture import Mode, Packet, Picture, layout, picture, stills
from netbuild.views.sheet import Html, changes, joined
from netbuild.views.verdict_text import counterexample_text
from netbuild.wording import count, listing

# A made-up route map.
_ROUTES = (
    "Lisbon-Madrid Madrid-Paris Madrid-Rome Paris-London London-Dublin Paris-Berlin Paris-Rome London-Berlin "
    "Berlin-Oslo Oslo-Helsinki Berlin-Vienna Vienna-Rome Vienna-Athens Athens-Nicosia Vienna-Warsaw Warsaw-Berlin"
)
_CITIES = ("Lisbon", "Paris", "Berlin", "Warsaw", "Vienna", "Athens", "Rome", "Madrid")
_SMALL_GRAPHS: dict[str, Callable[[], nx.Graph]] = {
    "A ring of six": partial(nx.cycle_graph, 6),
    "A path of seven": partial(nx.path_graph, 7),
    "A house": nx.house_graph,
    "A cube": nx.cubical_graph,
    "The Petersen graph": nx.petersen_graph,
}
_TYPED = "Your own"


@cache
def _sample(key: str) -> Network:
    return Recipe.of(key).load().network()


def _play(network: Network, keys: list[str], goal: Goal, delta: int | None = None) -> None:
    runs = [Run.of(network, key, delta) for key in keys]
    story = tuple(run.key for run in runs)
    if ready := waiting.wait_for("learn", ("lesson", story), lambda: side_by_side(runs, goal), "Preparing the lesson"):
        graph, packets, parting = ready
        player.show("learn", graph, packets, parting=parting, story=str(story))


def rings(controls: DeltaGenerator) -> None:
    network = _sample("florentine")
    node = st.session_state.setdefault("rings-node", network.number_of("Medici"))
    choose = partial(st.session_state.__setitem__, "rings-node")
    with controls:
        options = {"options": range(network.node_count), "format_func": network.name}
        widgets.bound(st.selectbox, "Or choose a node", "rings-choice", node, choose, **options)
    player.show("learn", picture_of(network, Mode.DRAWN), [stills.rings(network, node)], on_node=choose)


def florence(controls: DeltaGenerator) -> None:
    network, state = _sample("florentine"), st.session_state
    ties = state.setdefault("florence-ties", [])
    store = partial(state.__setitem__, "florence-ties")
    with controls, widgets.toolbar():
        options = {"options": range(network.node_count), "format_func": network.name, "select_all": False}
        widgets.bound(st.multiselect, "Or choose your ties", "florence-choice", ties, store, **options)
        advice = hint(ties, Run.of(network, "exact-broker").result()) if st.button("Hint") else Hint("")
    verdict = Verdict(network, ties) if ties else None
    packet = stills.attempt(network, verdict, Goal.CENTER, None, Mode.DRAWN, advice.node)
    graph = picture_of(network, Mode.DRAWN)
    player.show(
        "learn",
        graph,
        [packet],
        note=advice.text,
        on_node=lambda node: store(toggled(state["florence-ties"], node)),
    )


def figure_one(controls: DeltaGenerator) -> None:
    _play(_sample("figure-1"), ["max", "s-max"], Goal.COVER)


def figure_two(controls: DeltaGenerator) -> None:
    _play(_sample("figure-2"), ["center", "imp-center"], Goal.COVER)


def path_of_six(controls: DeltaGenerator) -> None:
    _play(_sample("path"), ["btw", "exact-broker"], Goal.CENTER)


def three_layers(controls: DeltaGenerator) -> None:
    graphs = [*_SMALL_GRAPHS, _TYPED]
    with controls:
        choice = widgets.kept(
            st.selectbox, "The original graph", "original", graphs[0], options=graphs, filter_mode=None
        )
        typed = ""
        if choice == _TYPED:
            example = "a b\nb c\nc d\nd e\nb f"
            typed = widgets.kept(st.text_area, "Its ties, one to a line", "original-edges", example, max_chars=2000)

    def work() -> tuple[list[tuple[Picture, Packet]], str]:
        if choice == _TYPED:
            return _reduction(
                read_bytes(typed.encode("utf-8", "replace"), "", ReadOptions(header=False)).draft.network()
            )
        return _reduction(as_network(nx.relabel_nodes(_SMALL_GRAPHS[choice](), "abcdefghij".__getitem__)))

    if ready := waiting.wait_for("learn", ("three-layers", choice, typed), work, "Building the three layers"):
        notice("info", ready[1])
        for place, (column, (graph, packet)) in enumerate(zip(st.columns([2, 3]), ready[0], strict=True)):
            with column:
                player.show(f"layers-{place}", graph, [packet], bare=True, keys=False)


def _reduction(original: Network) -> tuple[list[tuple[Picture, Packet]], str]:
    layered = hardness.three_layers(original)
    dominating = hardness.smallest_dominating_set(original)
    brokers = Run.of(layered, "exact-broker").result()
    # Each layer is an ellipse, so that the chains stand upright.
    angles = 2 * np.pi * (np.arange(original.node_count) + 0.25) / original.node_count
    points = np.zeros((layered.node_count, 2))
    for node, angle in enumerate(angles):
        for layer in (1, 2, 3):
            place = layered.number_of(hardness.layer_label(original, node, layer))
            points[place] = -2.1 * np.cos(angle), 1.25 * layer - 0.4 * np.sin(angle)
    text = f"A smallest dominating set: {listing(original.names(dominating))}."
    left = stills.marked(original, "The original", dominating, "dominating set", text)
    right = stills.attempt(layered, brokers.verdict, Goal.CENTER, None, Mode.DRAWN, title="Its three layers")
    finding = (
        f"The smallest dominating set has {count(len(dominating), 'node')}. "
        f"The smallest broker set of the three layers has {brokers.summary}."
    )
    return [
        (picture(original, Mode.DRAWN), left),
        (picture(layered, Mode.DRAWN, layout.framed(points, roomy=True)), right),
    ], finding


def airline(controls: DeltaGenerator) -> None:
    routes = nx.Graph(route.split("-") for route in _ROUTES.split())
    cases = {
        "(a) Hubs": (routes, "preserve"),
        "(b) Complete": (nx.complete_graph(_CITIES[:5]), "preserve"),
        "(c) Ring": (nx.cycle_graph(_CITIES), "preserve"),
        "Shrink": (routes, "exact-diameter"),
    }
    with controls:
        options = {"options": list(cases), "required": True, "wrap": True}
        case = widgets.kept(st.segmented_control, "A made-up route map", "route-map", "(a) Hubs", **options)
    graph, key = cases[case]
    _play(as_network(graph), [key], Goal.DIAMETER)


def pazzi(controls: DeltaGenerator) -> None:
    network = _sample("florentine")
    with controls, widgets.toolbar():
        hops = widgets.kept(st.number_input, "Hops, at most", "pazzi-hops", 3, min_value=1, max_value=5, width=120)
        options = {"options": [name for name in network.labels if name != "Pazzi"], "select_all": False}
        avoid = widgets.kept(st.multiselect, "They can't approach", "pazzi-avoid", ["Medici"], **options)
    _advise(Question.of(network, "reach", member="Pazzi", avoid=avoid, hops=hops), partial(picture_of, network))


def _advise(question: Question, draw: Callable[[], Picture], with_figures: bool = True) -> None:
    def work() -> tuple[Html, Picture, Packet]:
        with quietly():  # a lesson has no use for an answer that is stopped early
            advice = Advice(question, question.search())
        figures = changes(words.all_figures(advice)) if with_figures else None
        return joined([parts.heading(advice, words.outcome(advice)), figures]), draw(), parts.still(advice)

    if ready := waiting.wait_for("learn", ("lesson", question.key), work, "Preparing the lesson"):
        sheet.show("learn", ready[0])
        player.show("learn", ready[1], [ready[2]])


def greedy(controls: DeltaGenerator) -> None:
    answers = {"Always best": "A fair guess, but no.", "Not always": "Right."}
    with controls:
        guess = widgets.kept(st.segmented_control, "Your guess", "greedy-guess", None, options=list(answers))
    if guess is None:
        _play(_sample("karate"), ["max", "greedy"], Goal.COVER)
        return
    ready = waiting.wait_for("learn", ("lesson", "greedy"), partial(breaking.find, Hunt("greedy")), "Searching")
    if ready and (shown := ready[1]):
        finding = counterexample_text(shown.results, False, shown.parting)
        notice("info", f"{answers[guess]} {finding} {ready[0].account}")
        end = {"step": -1, "token": "greedy"}
        player.show("learn", shown.graph, shown.packets, parting=shown.parting, story="greedy", start=end)


@cache
def new_hire_questions() -> dict[str, Question]:
    ask = partial(Question.of, goal="closeness", budget=3, known=["Engineering manager 1"])
    return {
        "The chart alone": ask(read("organisation", types=[REPORTS_TO])),
        "With informal ties": ask(_sample("organisation")),
        "The way up is long": ask(_sample("organisation"), lengths={REPORTS_TO: (4, 1)}),
    }


def new_hire(controls: DeltaGenerator) -> None:
    questions = new_hire_questions()
    first = next(iter(questions))
    with controls:
        question = questions[widgets.kept(st.radio, "What counts", "new-hire", first, options=list(questions))]

    def draw() -> Picture:
        """Everyone stays in their place on the chart."""
        return picture(question.network, Mode.DRAWN, layout.layout(questions[first].network))

    _advise(question, draw, with_figures=False)
