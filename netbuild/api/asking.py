"""The questions that a program can ask of a network."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import networkx as nx

from netbuild.advice.answer import Advice
from netbuild.advice.question import Question
from netbuild.algorithms.catalog import lookup
from netbuild.algorithms.result import Result, run, settings_for
from netbuild.algorithms.verdict import Verdict
from netbuild.api.reading import as_network
from netbuild.errors import InputError
from netbuild.graph.draft import Draft
from netbuild.graph.network import Network

if TYPE_CHECKING:
    from netbuild.merging.merger import Merger


def solve(
    network: Network | nx.Graph,
    algorithm: str,
    *,
    delta: int | None = None,
    seed: int | None = None,
    time_limit: float | None = None,
) -> Result:
    """Choose the newcomer's ties. An algorithm ignores the settings that it has no use for.

    network: a Network, or anything that `as_network` takes.
    algorithm: a key of `ALGORITHMS`, such as "s-max" or "exact-broker".
    delta: the target diameter; by default one less than now, and at least 2.
    seed: for the random algorithms, 0 by default.
    time_limit: seconds for an exact algorithm, 10 by default. After that, the best set found comes with a bound.

    Raises InputError for an algorithm or setting that cannot be used.

    >>> result = solve(nx.path_graph(6), "btw")
    >>> result.ties, result.verdict.covers, result.verdict.in_center
    ([2, 5], True, False)
    """
    entry, network = lookup(algorithm), as_network(network)
    return run(network, entry, settings_for(network, entry, delta, seed, time_limit))


def advise(
    network: Network | nx.Graph,
    goal: str,
    *,
    member: Hashable | None = None,
    known: Iterable[Hashable] | None = None,
    avoid: Iterable[Hashable] | None = None,
    keep: Iterable[Hashable] | None = None,
    costs: Mapping[Any, float] | str | None = None,
    targets: Iterable[Hashable] | None = None,
    hops: int | None = None,
    delta: int | None = None,
    budget: int | None = None,
    lengths: str | Mapping[str, int | tuple[int, int]] | None = None,
    direction: str | None = None,
    time_limit: float | None = None,
    seed: int | None = None,
) -> Advice:
    """Whom someone in this `network` should get to know. A goal ignores the limits that it has no use for.

    network: a Network, or anything that `as_network` takes; for "closeness", with all its pieces.
    goal: the cheapest new ties such that
        "center": nobody reaches everyone in fewer hops than the subject;
        "cover": everyone is within the network's radius of the subject;
        "diameter": everyone is within `delta` of everyone (by default one less than now, and at least 2);
        "reach": every target is within `hops` of the subject;
      or at most `budget` new ties, whatever they cost, that make least
        "farthest": the hops to the farthest target;
        "average": the total hops to the targets;
        "closeness": minus the sum of 1/distance over the targets, in which the far and the unreachable count little.
      The first three need one piece, and count hops both ways.
    member: the subject, who keeps their ties. By default a newcomer.
    known: further ties that the subject has already. They are free.
    avoid: no new tie goes to these. Paths still run through them, and they still have to be reached.
    keep: new ties that the answer must hold.
    costs: an attribute's name, or a mapping from nodes to numbers above 0. Anyone left out costs 1.
    targets: for the other four goals, only these have to be close. By default everyone.
    lengths: for those goals, how long a tie is; by default 1. With lengths, "hops" are distances.
        "strength": 1, 2, 4 or 8, as its pair is among the strongest 5%, 20%, 50% or not, by the sum of its weights;
        "weight": its weight, a whole number from 1 to 100;
        {type: length}, or {type: (along, against)}: by its type; 1 for a type that is not named.
    direction: a path may follow a tie "both" ways (the default), only "along" the way it runs, or only "against" it.
    time_limit: seconds for the search, 10 by default. After that, the best answer found comes with a bound.
    seed: for the search's random choices, 0 by default.

    Raises InputError for a goal, name, cost or number that cannot be used. An impossible goal is no error.

    >>> from netbuild import read
    >>> florence = read("florentine")
    >>> advice = advise(florence, "reach", hops=3, member="Pazzi", avoid=["Medici"])
    >>> len(advice.ties), advice.optimal
    (2, True)
    >>> advise(florence, "reach", hops=2, avoid=["Pazzi", "Salviati"]).cause
    'Pazzi can be reached in 2 hops only through people you avoid.'
    """
    people = {"member": member, "known": known, "avoid": avoid, "keep": keep, "costs": costs, "targets": targets}
    limits = {"hops": hops, "delta": delta, "budget": budget, "time_limit": time_limit, "seed": seed}
    network = as_network(network, component="all") if goal == "closeness" else as_network(network)
    question = Question.of(network, goal, lengths=lengths, direction=direction, **people, **limits)
    return Advice(question, question.search())


def judge(network: Network | nx.Graph, ties: Iterable[Hashable]) -> Verdict:
    """What the newcomer achieves by ties of your own choice.

    network: a Network, or anything that `as_network` takes.
    ties: the labels of one or more nodes.

    >>> judge(nx.path_graph(6), [1, 3]).in_center
    True
    """
    network = as_network(network)
    network.require_one_piece("A verdict")
    tied = list(dict.fromkeys(network.number_of(label) for label in ties))
    if not tied:
        raise InputError("The newcomer needs at least one tie.")
    return Verdict(network, tied)


def merge(
    a: Any,
    b: Any,
    *,
    delta: int | None = None,
    algorithm: str = "exact",
    existing: Iterable[tuple[Hashable, Hashable]] | None = None,
    per_person: int | None = None,
    same_people: bool = False,
    time_limit: float | None = None,
    seed: int | None = None,
) -> "Merger":
    """The fewest new ties between two networks that put everybody within `delta` hops of everybody.

    a, b: the two sides, each a Network or anything that `as_network` takes.
    delta: 2 or more. By default the larger side's diameter, so that nobody ends up farther apart than anyone was.
    algorithm: "exact", or one of the quick rules "greedy", "centers" and "farthest".
    existing: the ties that cross already, as (label in a, label in b).
    per_person: the most new ties that one person takes.
    same_people: whether a label on both sides is one person.
    time_limit, seed: for "exact". After `time_limit` seconds, 10 by default, it gives its best answer and a bound.

    Returns a Merger. Raises InputError, with the cause, for a value that cannot be used. The problem is Moskvina and
    Liu's: see "Integrating Networks of Equipotent Nodes", doi 10.1007/978-3-319-42345-6_4.

    >>> merger = merge(nx.path_graph("abc"), nx.path_graph("xyz"), delta=3)
    >>> merger.ties, merger.diameter_after, merger.optimal
    ([('b', 'y')], 3, True)
    """
    from netbuild.merging.merger import method_of, run, terms_for
    from netbuild.merging.sides import Sides

    sides = Sides(_side(a), _side(b), () if existing is None else existing, bool(same_people))
    return run(sides, method_of(algorithm), terms_for(sides, delta, per_person, seed, time_limit))


def _side(graph: Any) -> Network:
    """Unlike other networks, a side may be a single person."""
    if isinstance(graph, nx.Graph) and len(graph) == 1:
        draft = Draft.from_networkx(graph)
        return Network(draft.labels, draft.graph, draft.notes, draft.details)
    return as_network(graph)


def split(
    network: Network | nx.Graph, attribute: str, values: Iterable[object] | None = None
) -> tuple[Network, Network, list[tuple[Hashable, Hashable]]]:
    """Two sides for `merge` out of one network, and the ties that cross between them.

    attribute: the one that says who is on which side.
    values: two of its values, by default the most common. Of a side in pieces, the largest piece is kept.

    >>> from netbuild import read
    >>> a, b, existing = split(read("karate"), "club")
    >>> len(existing), merge(a, b).size, merge(a, b, existing=existing).size
    (11, 3, 2)
    """
    from netbuild.merging.dividing import by_attribute

    if isinstance(network, nx.Graph):
        draft = Draft.from_networkx(network)
    else:
        network = as_network(network)
        draft = Draft(network.labels, network.graph, network.notes, network.details)
    sides = by_attribute(draft, attribute, values)
    a, b = sides.networks
    a = Network(a.labels, a.graph, sides.notes, a.details)
    return a, b, [(sides.label(one), sides.label(other)) for one, other in sides.existing]
