"""How sure an answer is. A proof is about the file, and files miss ties; so drop some, and ask again."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import asdict, dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from netbuild.advice.question import ONE_PIECE, WITH_BUDGET, Question
from netbuild.graph.csr import Csr, node_array
from netbuild.graph.details import Details
from netbuild.graph.network import Network
from netbuild.graph.search import distances
from netbuild.kernels.compiling import Array
from netbuild.progress import checkpoint, quietly, report
from netbuild.search import goals
from netbuild.search.goals.totals import Closeness
from netbuild.search.situation import Situation

TRIALS = 20
DROPPED = 0.1  # the chance of each tied pair
LEAST_SECONDS, TIES_PER_SECOND = 0.2, 100_000  # for the search of one trial
MOST_PAIRED = 30  # of the people who were missed in one trial, those for whom it is said who came in


@dataclass(frozen=True)
class Choice:
    """How one person of the answer fared."""

    good: int  # the trials in which they were named again, or would have done as well
    replaced_by: dict[Hashable, int]  # who came in for them in the others, and how often; the most often first


@dataclass(frozen=True)
class Stability:
    """What came of asking the same question again, with each tie `dropped` by that chance.

    people: a `Choice` for each tie of the answer.
    met: the trials in which the answer still met the goal. With a budget: still reached all whom it must.
    shortfall: with a budget, the mean share by which the answer fell short of the trial's best, over those trials.
    """

    trials: int
    dropped: float
    people: dict[Hashable, Choice]
    met: int
    shortfall: float | None

    def as_dict(self) -> dict[str, Any]:
        """With names as text, for JSON."""
        people = {
            str(label): {"good": choice.good, "replaced_by": {str(other): n for other, n in choice.replaced_by.items()}}
            for label, choice in self.people.items()
        }
        return asdict(replace(self, people={})) | {"people": people}


class _Outcome(NamedTuple):
    """Of one trial, in the whole network's node numbers."""

    good: set[int]
    came: set[int]
    met: bool
    shortfall: float | None


def stability(question: Question, tied: tuple[int, ...], trials: int = TRIALS) -> Stability:
    outcomes, network = [], question.network
    for trial in range(trials):
        report(f"Trial {trial + 1} of {trials}", trial / trials)
        with quietly():
            outcomes.append(_outcome(*trial_of(question, trial), tied))
    replaced_by = {tie: Counter[int]() for tie in tied}
    for outcome in outcomes:
        for missed, other in _paired(network.graph, [tie for tie in tied if tie not in outcome.good], outcome.came):
            replaced_by[missed][other] += 1
    people = {
        network.labels[tie]: Choice(
            sum(tie in outcome.good for outcome in outcomes),
            {network.labels[other]: times for other, times in replaced_by[tie].most_common()},
        )
        for tie in tied
    }
    shortfalls = [outcome.shortfall for outcome in outcomes if outcome.shortfall is not None]
    shortfall = math.fsum(shortfalls) / len(shortfalls) if shortfalls else None
    return Stability(trials, DROPPED, people, sum(outcome.met for outcome in outcomes), shortfall)


def trial_of(question: Question, trial: int) -> tuple[Question, Array]:
    """The question on a thinned network; and which nodes of the whole network that has."""
    situation, member = question.situation, question.situation.member
    network = _thinned(question.network, member, np.random.default_rng([question.seed, trial]))
    nodes = np.arange(network.node_count)
    if question.goal in ONE_PIECE:
        rank = 0 if member is None else int(network.pieces[member])
        network, nodes = network.piece(rank), network.piece_nodes(rank)

    def among(people: Iterable[int]) -> Array:
        return np.flatnonzero(np.isin(nodes, list(people)))

    subject = None if member is None else int(among([member])[0])
    costs, targets = situation.costs[nodes], np.flatnonzero(situation.is_target[nodes])
    known, avoid = among(situation.known), among(situation.avoid)
    thinned = Situation(network, subject, known, avoid, costs, targets, situation.measure)
    keep = tuple(tie for tie in among(question.keep).tolist() if thinned.allowed[tie])
    seconds = max(min(network.edge_count / TIES_PER_SECOND, question.time_limit), LEAST_SECONDS)
    return replace(question, situation=thinned, keep=keep, time_limit=seconds), nodes


def _thinned(network: Network, member: int | None, random: np.random.Generator) -> Network:
    graph, rows = network.graph, network.details.edges
    sources, targets = graph.edges()
    stays = (random.random(len(sources)) >= DROPPED) | (sources == member) | (targets == member)
    if rows:
        slot_stays = np.zeros(len(graph.indices), np.bool_)
        slot_stays[graph.slots(sources, targets)] = stays
        rows = rows.only((slot_stays | slot_stays[graph.mirrors()])[graph.slots(rows.sources, rows.targets)])
    return Network(network.labels, Csr.from_edges(graph.size, sources[stays], targets[stays]), (), Details({}, rows))


def _outcome(question: Question, nodes: Array, tied: tuple[int, ...]) -> _Outcome:
    situation, goal, limit = question.rest
    if situation.graph.size < 2:
        return _Outcome(set(), set(), False, None)
    aim, found = goals.aim_for(situation, goal, limit), question.search()
    inside = np.flatnonzero(np.isin(nodes, tied))
    ours = node_array(inside[situation.allowed[inside]])
    # A tie may have become needless to make, since thinning moves the ranks of strength.
    settled = set(np.setdiff1d(inside, ours).tolist())
    value = aim.value(situation, ours) if aim.is_met(ours) else math.inf
    best = ours.tolist() if value <= found.value and value < math.inf else list(found.ties or ())
    good = settled | set(best) | set(aim.standing_in(best, np.setdiff1d(ours, best)))
    shortfall = None
    if goal in WITH_BUDGET and value < math.inf:
        worth = [value, min(value, found.value)]
        mine, least = (Closeness.closeness_at(situation, each) for each in worth) if goal == "closeness" else worth
        shortfall = abs(mine - least) / least if least else 0.0
    good, came = (set(nodes[sorted(some)].tolist()) for some in (good, set(best) - set(ours.tolist())))
    return _Outcome(good, came, value < math.inf, shortfall)


def _paired(graph: Csr, missed: list[int], came: set[int]) -> list[tuple[int, int]]:
    """Each who was missed with someone who came in, the nearest pairs first."""
    apart = []
    for tie in missed[:MOST_PAIRED] if came else ():
        checkpoint()
        hops = distances(graph, tie)
        apart += [(int(hops[other]), tie, other) for other in came]
    pairs: dict[int, int] = {}
    for _, tie, other in sorted(apart):
        if tie not in pairs and other not in pairs.values():
            pairs[tie] = other
    return list(pairs.items())
