"""Three quick rules. Each looks at the farthest pair and adds a tie, until the diameter is at most Δ."""

from collections.abc import Callable, Generator, Sequence

import numpy as np

from netbuild.algorithms.steps import Step
from netbuild.graph.search import UNREACHED, distances
from netbuild.kernels.compiling import Array
from netbuild.merging.sides import Sides, Tie
from netbuild.merging.whole import Terms, Whole
from netbuild.merging.witnesses import ALL_UP_TO, FarPairs
from netbuild.progress import report
from netbuild.wording import count, listing

# An algorithm returns the whole that it ended with; the exact one also the lower bound that it proved.
Steps = Generator[Step, None, tuple[Whole | None, float | None]]
Choice = tuple[list[Tie], str]  # no ties if the rule is stuck; and the reason

CENTERS = (
    "T ← ∅",
    "while a farthest pair is beyond Δ:",
    "  tie the centers; then outer end to center",
    "return T",
)
FARTHEST = (
    "T ← ∅",
    "while a farthest pair is beyond Δ:",
    "  tie it, directly or through a center",
    "return T",
)
GREEDY = (
    "T ← ∅",
    "while some pairs are beyond Δ:",
    "  add the tie that saves them most hops",
    "return T",
)
LOOK, TIE, END = 1, 2, 3  # lines of each pseudocode


def centers(sides: Sides, terms: Terms) -> Steps:
    """CP's idea: the middle first, then the outskirts."""
    return _follow(_to_a_center, sides, terms)


def farthest(sides: Sides, terms: Terms) -> Steps:
    """Periphery's idea: mend the worst pair."""
    return _follow(_farthest_pair, sides, terms)


def greedy(sides: Sides, terms: Terms) -> Steps:
    return _follow(most_helpful, sides, terms)


def _follow(rule: Callable[[Whole, Terms], Choice], sides: Sides, terms: Terms) -> Steps:
    whole = Whole(sides)
    yield opening_step(whole, terms)
    while not whole.is_within(terms.delta):
        yield from look(whole)
        ties, reason = rule(whole, terms)
        if not ties:
            yield Step(END, "Everyone whom this rule would tie next has all the new ties allowed. It gives up.")
            return None, None
        yield tying_step(whole, whole := whole.plus(*ties), reason)
    yield closing_step(whole)
    return whole, None


def _to_a_center(whole: Whole, terms: Terms) -> Choice:
    sides = whole.sides
    hops = [distances(whole.graph, center) for center in reversed(sides.centers)]
    if not whole.ties and hops[0][sides.centers[0]] > 1:
        return [sides.centers], "First the two centers."
    end = max(_ends(whole), key=lambda end: hops[sides.side_of(end)][end])
    if hops[sides.side_of(end)][end] <= 1:
        return _farthest_pair(whole, terms)[0], "Both know the other side's center already."
    ties = _tie_near(whole, terms, end, sides.centers[1 - sides.side_of(end)])
    return ties, f"{sides.name(end)} is {count(hops[sides.side_of(end)][end], 'hop')} from the other side's center."


def _farthest_pair(whole: Whole, terms: Terms) -> Choice:
    sides, (one, other) = whole.sides, _ends(whole)
    if sides.opposite(one)[other]:
        reason = "They are on opposite sides." if whole.is_connected else "Start with an outermost person of each side."
        return _tie_near(whole, terms, one, other), reason
    hub = sides.centers[1 - sides.side_of(one)]
    ties: list[Tie] = []
    for end in (one, other):
        if hub not in whole.graph.neighbours(end):
            ties += _tie_near(whole.plus(*ties), terms, end, hub)
    return ties, "They are on one side, so they meet on the other."


def most_helpful(whole: Whole, terms: Terms) -> Choice:
    sides, far = whole.sides, FarPairs.of(whole, terms)
    if sides.size <= ALL_UP_TO:
        starts = min(sides.nodes, key=len).tolist()
    else:
        starts = [*sides.centers, int(whole.loads.argmax()), *far.witnesses[:4].tolist()]
    if tie := far.best_tie(starts):
        which = "" if sides.size <= ALL_UP_TO else " in a sample"
        return [tie], f"{count(len(far), 'pair')}{which} {'is' if len(far) == 1 else 'are'} too far apart."
    return _farthest_pair(whole, terms)[0], "No single tie helps, so the farthest pair is tied up."


def _ends(whole: Whole) -> Sequence[int]:
    if whole.is_connected:
        return whole.longest_path[0], whole.longest_path[-1]
    sides = zip(whole.sides.nodes, whole.sides.networks, strict=True)
    return [int(nodes[network.eccentricities.periphery()[0]]) for nodes, network in sides]


def _tie_near(whole: Whole, terms: Terms, one: int, other: int) -> list[Tie]:
    """A tie between these two. The nearest person of the same side stands in for one who can take no more."""
    sides, has_room = whole.sides, whole.has_room(terms)

    def nearest(node: int, allowed: Array) -> int | None:
        hops = np.where(allowed & has_room, distances(sides.graph, node), UNREACHED)
        best = np.flatnonzero(hops == hops.min())
        return int(best[sides.degrees[best].argmax()]) if hops.min() < UNREACHED else None

    if (first := nearest(one, sides.on_side[sides.side_of(one)])) is None:
        return []
    strangers = sides.opposite(first)
    strangers[first] = strangers[whole.graph.neighbours(first)] = False
    return [] if (second := nearest(other, strangers)) is None else [sides.tie(first, second)]


def opening_step(whole: Whole, terms: Terms) -> Step:
    now = f"The diameter is {whole.diameter}." if whole.is_connected else "No tie joins the two sides yet."
    limit = f", with at most {count(terms.per_person, 'new tie')} a person" if terms.per_person else ""
    reason = f"{now} The target Δ is {terms.delta}: everybody within {terms.delta} hops of everybody{limit}."
    return Step(0, reason, diameter=whole.diameter)


def look(whole: Whole) -> list[Step]:
    """The step that shows the farthest pair, once there is one."""
    return [_showing_farthest(whole, LOOK, "")] if whole.is_connected else []


def closing_step(whole: Whole) -> Step:
    return _showing_farthest(whole, END, f"Done, with {count(len(whole.ties), 'new tie')}. ")


def _showing_farthest(whole: Whole, line: int, lead: str) -> Step:
    path = whole.longest_path
    one, other = (whole.sides.name(end) for end in _ends(whole))
    reason = f"{lead}No pair is farther apart than {one} and {other}: {count(len(path) - 1, 'hop')}."
    return Step(line, reason, looked_at=np.array(_ends(whole)), path=path)


def tying_step(before: Whole, after: Whole, reason: str = "") -> Step:
    ties, name = after.ties[len(before.ties) :], after.sides.name
    old, new = before.diameter, after.diameter
    report(f"Diameter {new}, with {count(len(after.ties), 'tie')}")
    change = "is now" if old is None else "stays at" if new == old else "falls to"
    introduced = listing([f"{name(a)} to {name(b)}" for a, b in ties], 3)
    return Step(
        TIE, f"{reason} Introduce {introduced}. The diameter {change} {new}.".strip(), bridges=ties, diameter=new
    )
