"""Verdicts in plain words, for the player and the command line."""

from collections.abc import Sequence
from typing import NamedTuple

from netbuild.algorithms.result import Result
from netbuild.algorithms.steps import Goal
from netbuild.algorithms.verdict import Verdict
from netbuild.graph.eccentricity import Span
from netbuild.graph.network import Network
from netbuild.wording import count

GOAL_TITLES = {
    Goal.CENTER: "Reach the center",
    Goal.COVER: "Be close to everyone",
    Goal.DIAMETER: "Shrink the diameter",
}
GOAL_MEANINGS = {
    Goal.CENTER: "nobody is more central than the newcomer",
    Goal.COVER: "nobody is farther from the newcomer than the old radius (a cover)",
    Goal.DIAMETER: "everybody is within Δ hops of everybody",
}


class VerdictText(NamedTuple):
    met: bool
    headline: str
    checks: list[tuple[bool | None, str]]  # whether it holds (None for a plain fact), and the sentence


def describe(verdict: Verdict, goal: Goal, delta: int | None) -> VerdictText:
    """Waits for the goal's own verdict. Other measures that are slow stand as their bounds."""
    met, ties = verdict.meets(goal, delta), count(len(verdict.tied), "tie")
    far, radius = count(verdict.newcomer_eccentricity, "hop"), verdict.radius_before
    bounds = verdict.unsettled()
    radius_after, before, after = (
        bounds.get(name) or getattr(verdict, name) for name in ("radius_after", "diameter_before", "diameter_after")
    )
    if verdict.covers:
        cover = f"Everyone is covered: at most {far} from the newcomer."
    else:
        cover = f"Not a cover: someone is {far} away, past the old radius of {radius}."
    in_center = None if "radius_after" in bounds else verdict.in_center
    if in_center is None:
        center = "Whether the newcomer is in the center is not known yet."
    elif in_center:
        center = "In the center: nobody is more central."
    else:
        center = (
            f"Not in the center: {verdict.more_central} reaches everyone in "
            f"{count(verdict.radius_after, 'hop')}, the newcomer in {verdict.newcomer_eccentricity}."
        )
    change = f"Radius {radius} → {_so_far(radius_after)}; diameter {_so_far(before)} → {_so_far(after)}."
    if goal == Goal.DIAMETER:
        outcome = "on target" if met else f"above the target of {delta}"
        headline = f"With {ties}, the diameter is {_so_far(after)}: {outcome}."
        return VerdictText(met, headline, [(None, change), (None, cover), (None, center)])
    if goal == Goal.COVER:
        headline = f"With {ties}, the newcomer is {'' if met else 'not '}close to everyone."
    else:
        headline = f"With {ties}, the newcomer is {'' if met else 'not '}in the center."
    return VerdictText(met, headline, [(verdict.covers, cover), (in_center, center), (None, change)])


def _so_far(value: int | Span) -> str:
    return f"between {value.low} and {value.high}" if isinstance(value, Span) else str(value)


def counterexample_text(results: Sequence[Result], off_center: bool, parting: int | None) -> str:
    """The first result is of the algorithm in question, and the last is the best; between them, one that it beats."""
    first, beaten, best, verdict = results[0], results[1:-1], results[-1], results[0].verdict
    uses = f"{first.algorithm.title} uses {count(first.size, 'tie')}"
    if off_center:
        text = (
            f"{uses}, but node {verdict.more_central} then reaches everyone in {count(verdict.radius_after, 'hop')}, "
            f"and the newcomer in {verdict.newcomer_eccentricity}. The center can be reached with {best.size}."
        )
    elif beaten:
        text = f"{uses}, and {beaten[0].algorithm.title} {beaten[0].size}. The fewest possible is {best.size}."
    else:
        aim = "cover everyone" if first.delta is None else f"reach a diameter of {first.delta}"
        text = f"{uses} to {aim}, where {best.size} would do."
    return text if parting is None else f"{text} They part at step {parting}."


def hops_note(network: Network) -> str:
    """Empty unless the network has something that the paper's algorithms do not see."""
    rows = network.details.edges
    weighted, directed = (rows is not None and getattr(rows, name) is not None for name in ("weights", "one_way"))
    unseen = " and ".join(["whatever its weight"] * weighted + ["whichever way it is listed"] * directed)
    return unseen and f"The paper's algorithms count each tie as one hop, {unseen}."


def against_best(size: int, met: bool, best: Result) -> str:
    """How far an answer of `size` ties is from the exact solver's."""
    if not met:
        return f"This goal can be met with {best.summary}."
    if size == best.lower_bound:
        return f"{count(size, 'tie')}, proven fewest."
    if size <= best.size:
        return f"Nothing smaller was found; at least {best.lower_bound} are needed."
    return f"{size - best.size:,} more than the best{'' if best.optimal else ' found'}: {best.summary}."
