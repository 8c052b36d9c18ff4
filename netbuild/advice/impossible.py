"""Why a goal cannot be met, and the nearest one that can."""

from typing import NamedTuple

import numpy as np

from netbuild.advice.nearness import knows_anyone
from netbuild.advice.question import WITH_BUDGET, Question
from netbuild.graph.search import UNREACHED
from netbuild.search import goals
from netbuild.wording import count


class Fallback(NamedTuple):
    goal: str
    limit: int


def _has_no_way_in(question: Question) -> bool:
    return not (question.situation.allowed.any() or knows_anyone(question.situation, ()))


def cause(question: Question) -> str:
    """For a goal that is proven impossible."""
    situation, goal, network = question.situation, question.goal, question.network
    if _has_no_way_in(question):
        return "You know nobody yet, and there is nobody whom you may approach."
    if cut_off := goals.obstacle(situation, "reach", UNREACHED):
        return f"No path leads to {network.name(cut_off[0])} from you, or from anyone whom you may approach."
    if goal in WITH_BUDGET and not question.limit and not knows_anyone(situation, ()):
        return "A newcomer needs at least one tie to reach anybody."
    if goal in WITH_BUDGET:
        why = "no path joins the network's pieces" if situation.ways.is_symmetric else "paths follow the ties one way"
        return f"With {count(question.limit or 0, 'new tie')}, some people stay out of reach, because {why}."
    nodes = list(goals.obstacle(situation, goal, question.limit))
    if goal == "center" and nodes:
        least = count(int(situation.hops(np.flatnonzero(situation.allowed))[nodes[0]]), "hop")
        return (
            f"Without the people you avoid, {network.name(nodes[0])} stays {least} from you, "
            "and someone else reaches everyone in fewer."
        )
    if goal == "center":
        kept = "With those you keep, whomever else" if question.keep else "Whomever"
        return f"{kept} you approach, someone still reaches everyone in fewer hops than you."
    limit = question.limit or network.radius
    within, hops = ("within", f"a distance of {limit}") if question.measure.lengths else ("in", count(limit, "hop"))
    if len(nodes) == 2 and situation.subject not in nodes:
        first, second = network.names(nodes)
        return f"{first} and {second} stay more than {hops} apart, even if you get to know everyone you may."
    name = network.name(next(node for node in nodes if node != situation.subject))
    if limit == 1:
        return f"{name} would have to be {hops} from you, but is among the people you avoid."
    return f"{name} can be reached {within} {hops} only through people you avoid."


def nearest(question: Question) -> Fallback | None:
    """Ties to everyone allowed bring every distance as low as it can go."""
    situation = question.situation
    if _has_no_way_in(question) or goals.obstacle(situation, "reach", UNREACHED):
        return None
    if question.goal in WITH_BUDGET:
        return Fallback(question.goal, len(question.keep) + goals.least_budget(question.rest[0], question.time_limit))
    everyone = np.flatnonzero(situation.allowed)
    if question.goal == "diameter":
        return Fallback("diameter", situation.measures(everyone).diameter())
    return Fallback("reach", int(situation.hops(everyone)[situation.is_target].max()))
