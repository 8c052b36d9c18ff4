"""All that is asked, checked: a situation, a goal and its limit."""

import hashlib
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np

from netbuild.advice.inputs import costs_of, nearest_names, node_of, nodes_of
from netbuild.algorithms.diameter import default_delta
from netbuild.errors import InputError
from netbuild.graph.network import Network
from netbuild.limits import DEFAULT_TIME_LIMIT, MAX_SEED, time_limit_of, whole_number
from netbuild.progress import Found
from netbuild.search import goals
from netbuild.search.situation import Situation
from netbuild.sources.files.labels import quoted
from netbuild.wording import count

LIMIT_NAMES = {"diameter": "delta", "reach": "hops", "farthest": "budget", "average": "budget"}
WITH_BUDGET = ("farthest", "average")
WITH_TARGETS = ("reach", *WITH_BUDGET)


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
        time_limit: Any = None,
        seed: Any = None,
        **limits: Any,
    ) -> "Question":
        """From the keywords of `netbuild.advise`."""
        goal = _goal(goal)
        limit = _limit(network, goal, limits)
        wanted = nodes_of(network, targets) if goal in WITH_TARGETS and targets is not None else None
        if wanted == []:
            raise InputError("targets names nobody. Leave it out to reach everyone.")
        subject = None if member is None else node_of(network, member)
        people = (network, subject, nodes_of(network, known), nodes_of(network, avoid))
        situation = Situation(*people, None, wanted)
        if costs is not None:
            situation = Situation(*people, costs_of(network, costs, situation.allowed), wanted)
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
    def key(self) -> Hashable:
        """Equal for equal questions."""
        situation = self.situation
        parts = (situation.known, situation.avoid, situation.costs, situation.is_target)
        people = tuple(hashlib.sha256(part.tobytes()).digest() for part in parts)
        settings = (self.goal, self.limit, self.keep, self.time_limit, self.seed)
        return "advice", self.network.fingerprint, situation.member, people, settings

    def search(self) -> Found:
        """The ties to add to those that are kept, which it takes as known."""
        situation, limit = self.situation, self.limit
        if self.keep:
            known, targets = np.append(situation.known, self.keep), np.flatnonzero(situation.is_target)
            situation = Situation(self.network, situation.member, known, situation.avoid, situation.costs, targets)
            if self.goal in WITH_BUDGET and limit is not None:
                limit -= len(self.keep)
        return goals.find(situation, self.goal, limit, self.time_limit, self.seed)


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
