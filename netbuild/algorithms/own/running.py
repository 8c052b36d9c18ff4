"""A rule as an algorithm: netbuild does the covering and the steps, and asks the rule for each tie."""

import ctypes
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial

import numpy as np

from netbuild.algorithms.coverage import Coverage, closing_step
from netbuild.algorithms.diameter import Joining, opening_step
from netbuild.algorithms.own import processes
from netbuild.algorithms.own.rule import Mistake, Overdue, Rule, RuleError, line_in, overdue
from netbuild.algorithms.own.state import Ask, State, asking
from netbuild.algorithms.steps import Settings, Step, Steps
from netbuild.graph.network import Network
from netbuild.kernels.clock import STOPPED
from netbuild.kernels.compiling import Array
from netbuild.limits import DEFAULT_TIME_LIMIT

PSEUDOCODE = {
    "cover": (
        "S ← ∅;  U ← all nodes of G",
        "while U is not empty:",
        "  add to S the node that the rule names",
        "  drop from U all within r−1 hops in G",
        "return S",
    ),
    "diameter": (
        "S ← ∅",
        "until S ≠ ∅ and the diameter ≤ Δ:",
        "  add to S the node that the rule names",
        "return S",
    ),
}


def steps_of(rule: Rule, network: Network, settings: Settings) -> Steps:
    if not (rule.source or rule.function):
        raise RuleError(f"The rule “{rule.key}” is not loaded. Name its file with --algorithms.")
    done = ties = 0
    try:
        with (_in_a_child if rule.source else _here)(rule, network, settings) as ask:
            for step in (_cover if rule.goal == "cover" else _shrink)(ask, network, settings):
                done, ties = done + 1, ties + len(step.picked)
                yield step
    except Mistake as mistake:
        when = [f"step {done} (tie {ties + 1})"] if done else []
        raise mistake.placed(rule.path, *when) from mistake.__cause__
    return None


def _cover(ask: Ask, network: Network, settings: Settings) -> Iterator[Step]:
    coverage = Coverage(network)
    yield coverage.begin()
    while coverage.left:
        node, reason = ask(coverage.ties, coverage.nodes().tolist())
        yield Step(2, reason or f"The rule picks {network.name(node)}.", picked=(node,))
        yield coverage.cover_from(node, line=3)
    yield coverage.end(line=4)


def _shrink(ask: Ask, network: Network, settings: Settings) -> Iterator[Step]:
    joining = Joining(network)
    yield opening_step(network, settings.target)
    while len(stranded := _stranded(joining, settings.target)):
        node, reason = ask(joining.ties, stranded.tolist())
        yield joining.tie(np.array([node]), 2, reason or f"The rule picks {network.name(node)}.")
    yield closing_step(network, joining.ties, line=3)


def _stranded(joining: Joining, delta: int) -> Array:
    """The untied nodes that are more than Δ hops from someone. Of two such nodes one is untied, so none means done."""
    far = joining.untied(joining.measures.above(delta))
    # Even where nobody is too far, the newcomer needs a tie.
    return far if len(far) or joining.ties else np.arange(joining.network.node_count)


@contextmanager
def _in_a_child(rule: Rule, network: Network, settings: Settings) -> Iterator[Ask]:
    with processes.borrowed() as child:
        situation = network.to_networkx(), network.radius, settings.delta, settings.seed
        with STOPPED:
            child.call(
                rule.path, max(settings.time_limit, DEFAULT_TIME_LIMIT), "begin", rule.source, rule.key, *situation
            )
        yield partial(child.call, rule.path, settings.time_limit, "ask")


@contextmanager
def _here(rule: Rule, network: Network, settings: Settings) -> Iterator[Ask]:
    """For a function of the calling program, such as a notebook's, which may use all that the program holds."""
    ask = asking(rule, State(network.to_networkx(), network.radius, settings.delta, settings.seed))

    def ask_in_time(ties: Sequence[int], uncovered: Sequence[int]) -> tuple[int, str]:
        try:
            with _interrupted_after(settings.time_limit):
                return ask(ties, uncovered)
        except Overdue as stop:
            raise Mistake(overdue(settings.time_limit), line_in(rule.path, stop)) from None

    yield ask_in_time


@contextmanager
def _interrupted_after(seconds: float) -> Iterator[None]:
    """Raises Overdue in this thread, at its next line of Python. Unlike a signal, it works in any thread."""
    thread, once = ctypes.c_ulong(threading.get_ident()), threading.Lock()

    def interrupt() -> None:
        if once.acquire(blocking=False):
            ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(Overdue))

    timer = threading.Timer(seconds, interrupt)
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        if not once.acquire(blocking=False):
            timer.join()  # so that Overdue arrives here, and no later
