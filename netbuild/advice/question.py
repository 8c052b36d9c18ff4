"""All that is asked, checked: a situation, a goal and its limit."""

import hashlib
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from netbuild.advice.inputs import costs_of, nearest_names, node_of, nodes_of
from netbuild.algorithms.diameter import default_delta
from netbuild.errors import InputError
from netbuild.graph.network import Network
from netbuild.graph.ways.measure import Measure
from netbuild.limits import DEFAULT_TIME_LIMIT, MAX_SEED, time_limit_of, whole_number
from netbuild.progress import Found
from netbuild.search import goals
from netbuild.search.situation import Situation
from netbuild.sources.files.labels import quoted
from netbuild.wording import count, listing

WITH_BUDGET = ("farthest", "average", "closeness")
WITH_TARGETS = ("reach", *WITH_BUDGET)
ONE_PIECE = ("center", "cover", "diameter")  # the paper's goals, which also count hops and nothing else
LIMIT_NAMES = {"diameter": "delta", "reach": "hops"} | dict.fromkeys(WITH_BUDGET, "budget")


@dataclass(frozen=True, eq=False)
class Question:
    """Nodes are numbers here."""

    situation: Situation
    goal: str
    limit: int | None = None  # the goal's hops, delta or budget
    keep: tuple[int, ...] = ()  # new ties that are settled already
    time_limit: float = DEFAULT_TIME_LIMIT
    seed: int = 0

    @classmethod
    def of(
        cls,
        network: Network,
        goal: str,
        *,
        member: Any = None,
        known: Any = None,
        avoid: Any = None,
        keep: Any = None,
        costs: Any = None,
        targets: Any = None,
        lengths: Any = None,
        direction: Any = None,
        time_limit: Any = None,
        seed: Any = None,
        **limits: Any,
    ) -> "Question":
        """From the keywords of `netbuild.advise`."""
        goal = _goal(goal)
        if goal in ONE_PIECE:
            _check_as_in_the_paper(network, goal, lengths, direction)
        measure, limit = Measure.of(network, lengths, direction), _limit(network, goal, limits)
        wanted = nodes_of(network, targets) if goal in WITH_TARGETS and targets is not None else None
        if wanted == []:
            raise InputError("targets names nobody. Leave it out to reach everyone.")
        subject = None if member is None else node_of(network, member)
        people = (network, subject, nodes_of(network, known), nodes_of(network, avoid))
        situation = Situation(*people, None, wanted, measure)
        if costs is not None:
            situation = Situation(*people, costs_of(network, costs, situation.allowed), wanted, measure)
        kept = nodes_of(network, keep)
        if clash := np.intersect1d(kept, situation.avoid).tolist():
            raise InputError(f"{quoted(network.name(int(clash[0])))} cannot be both kept and avoided.")
        kept = [node for node in kept if situation.allowed[node]]
        if goal in WITH_BUDGET and limit is not None and limit < len(kept):
            raise InputError(f"A budget of {limit} is too small to keep {count(len(kept), 'tie')}.")
        seed = 0 if seed is None else whole_number(seed, "The seed") % (MAX_SEED + 1)
        return cls(situation, goal, limit, tuple(kept), time_limit_of(time_limit), seed)

    @property
    def network(self) -> Network:
        return self.situation.network

    @property
    def measure(self) -> Measure:
        return self.situation.measure

    @property
    def key(self) -> Hashable:
        """Equal for equal questions."""
        situation = self.situation
        parts = (situation.known, situation.avoid, situation.costs, situation.is_target)
        people = tuple(hashlib.sha256(part.tobytes()).digest() for part in parts)
        settings = (self.goal, self.limit, self.measure, self.keep, self.time_limit, self.seed)
        return "advice", self.network.fingerprint, situation.member, people, settings

    @cached_property
    def rest(self) -> tuple[Situation, str, int | None]:
        """The situation, goal and limit that are left to the search, which takes the kept ties as known."""
        spent = len(self.keep) if self.goal in WITH_BUDGET else 0
        situation = self.situation.knowing(self.keep) if self.keep else self.situation
        return situation, self.goal, self.limit and self.limit - spent

    def search(self) -> Found:
        """The ties to add to those that are kept."""
        return goals.find(*self.rest, self.time_limit, self.seed)


def _check_as_in_the_paper(network: Network, goal: str, lengths: object, direction: object) -> None:
    given = "lengths" if lengths is not None else "direction" if direction not in (None, "both") else None
    if given:
        others = listing(WITH_TARGETS, last="or")
        raise InputError(f"The goal {quoted(goal)} counts hops, both ways, so it cannot take {given}. Use {others}.")
    network.require_one_piece(f"The goal {quoted(goal)}")
    if network.node_count < 2:
        raise InputError(f"The goal {quoted(goal)} needs at least 2 people, and {quoted(network.name(0))} is alone.")


def _goal(goal: object) -> str:
    if isinstance(goal, str) and goal in goals.GOALS:
        return str(goal)
    near = nearest_names(str(goal), list(goals.GOALS))
    guess = f" Did you mean {quoted(near[0])}?" if near else ""
    raise InputError(f"There is no goal {quoted(goal)}.{guess} Choose from {', '.join(goals.GOALS)}.")


def _limit(network: Network, goal: str, limits: dict[str, Any]) -> int | None:
    name = LIMIT_NAMES.get(goal)
    if name is None:
        return None
    if limits.get(name) is not None:
        return whole_number(limits[name], name, least=0 if name == "budget" else 1)
    if name == "delta":
        return default_delta(network)
    meaning = "the most new ties to make" if name == "budget" else "the most hops to anyone who has to be reached"
    raise InputError(f"The goal {goal} needs {name}: {meaning}.")
