"""The algorithms, and running one to its end."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass

from netbuild.algorithms.steps import Step
from netbuild.display import Displayed
from netbuild.errors import InputError
from netbuild.kernels.clock import working_time
from netbuild.limits import time_limit_of, whole_number
from netbuild.merging import exact, rules
from netbuild.merging.sides import Sides
from netbuild.merging.whole import Terms, Whole
from netbuild.progress import checkpoint
from netbuild.wording import count


@dataclass(frozen=True)
class Method:
    key: str
    title: str
    idea: str  # a few plain words
    run: Callable[[Sides, Terms], rules.Steps]
    pseudocode: tuple[str, ...]
    exact: bool = False


_ENTRIES = (
    Method("exact", "Exact", "the fewest ties, with proof", exact.exact, exact.PSEUDOCODE, exact=True),
    Method("greedy", "Greedy", "the tie that helps most, each time", rules.greedy, rules.GREEDY),
    Method("centers", "Centers", "the two centers, then the outskirts", rules.centers, rules.CENTERS),
    Method("farthest", "Farthest", "tie up the farthest pair", rules.farthest, rules.FARTHEST),
)
METHODS = {method.key: method for method in _ENTRIES}


def method_of(key: object) -> Method:
    if not isinstance(key, str) or key not in METHODS:
        raise InputError(f"There is no merging algorithm {key!r}. Choose from {', '.join(METHODS)}.")
    return METHODS[key]


@dataclass(frozen=True, eq=False, repr=False)
class Merger(Displayed):
    """What `netbuild.merge` found.

    ties: the new ones, as (label in a, label in b); none if there is no answer.
    feasible: True; False when it is proven that no ties can do it; None when none were found, with no such proof.
    diameter_before, diameter_after: of the whole. None while the sides are apart, and without an answer.
    optimal: True only when it is proven that fewer ties will not do.
    lower_bound: the fewest ties that an answer can have, as far as proven. None for a rule, and if there is no answer.
    steps: what the algorithm did. `bridges` are a step's ties; a's nodes are numbered first, then b's.
    delta, per_person: as asked, with the default filled in.
    notes: what was guessed or left out.
    sides, algorithm, terms, whole, bound, seconds: what it is made of, with nodes as numbers; `merge` fills them in.

    >>> import netbuild
    >>> netbuild.merge(netbuild.read("karate"), netbuild.read("florentine"), delta=6).lower_bound
    2
    """

    sides: Sides
    algorithm: Method
    terms: Terms
    steps: tuple[Step, ...]
    whole: Whole | None
    bound: float | None  # infinite if there is no answer
    seconds: float

    def __repr__(self) -> str:
        return f"<Merger by {self.algorithm.title} for Δ = {self.delta}: {self.summary}>"

    @property
    def ties(self) -> list[tuple[Hashable, Hashable]]:
        return [(self.sides.label(a), self.sides.label(b)) for a, b in (self.whole.ties if self.whole else ())]

    @property
    def size(self) -> int:
        return len(self.whole.ties) if self.whole else 0

    @property
    def feasible(self) -> bool | None:
        return True if self.whole else False if self.bound == math.inf else None

    @property
    def lower_bound(self) -> int | None:
        return None if self.bound is None or self.bound == math.inf else int(self.bound)

    @property
    def optimal(self) -> bool:
        return self.whole is not None and self.lower_bound == self.size

    @property
    def delta(self) -> int:
        return self.terms.delta

    @property
    def per_person(self) -> int | None:
        return self.terms.per_person

    @property
    def diameter_before(self) -> int | None:
        return self.steps[0].diameter

    @property
    def diameter_after(self) -> int | None:
        return self.whole.diameter if self.whole else None

    @property
    def notes(self) -> tuple[str, ...]:
        return self.sides.notes

    @property
    def summary(self) -> str:
        if self.feasible is False:
            return f"impossible with at most {count(self.per_person or 0, 'new tie')} a person"
        found = count(self.size, "tie") if self.whole else "no answer found"
        if self.lower_bound is None:
            return found
        if self.optimal:
            return f"{found}, proven fewest"
        return f"{found}; at least {self.lower_bound:,} {'is' if self.lower_bound == 1 else 'are'} needed"

    def as_dict(self) -> dict[str, object]:
        """One flat object."""
        fields = "delta per_person feasible ties optimal lower_bound diameter_before diameter_after"
        return {"algorithm": self.algorithm.key} | {name: getattr(self, name) for name in fields.split()}


def terms_for(
    sides: Sides, delta: object = None, per_person: object = None, seed: object = None, time_limit: object = None
) -> Terms:
    """Checked, with the defaults filled in."""
    target = sides.default_delta if delta is None else whole_number(delta, "The target diameter")
    if target < 2:
        loosest = useful_deltas(sides)[-1]
        enough = "one tie is enough" if sides.are_apart else "no tie is needed"
        raise InputError(f"The target diameter must be 2 or more, not {target}. From {loosest} up, {enough}.")
    return Terms(
        target,
        None if per_person is None else whole_number(per_person, "The limit of new ties a person", least=1),
        0 if seed is None else whole_number(seed, "The seed"),
        time_limit_of(time_limit),
    )


def useful_deltas(sides: Sides) -> range:
    """A looser target than the last needs no fewer ties."""
    diameter = Whole(sides, [sides.centers] * sides.are_apart).diameter
    return range(2, max(diameter or 0, sides.default_delta) + 1)


def run(sides: Sides, method: Method, terms: Terms) -> Merger:
    began, steps, generator = working_time(), [], method.run(sides, terms)
    while True:
        checkpoint()
        try:
            steps.append(next(generator))
        except StopIteration as end:
            whole, bound = end.value
            return Merger(sides, method, terms, tuple(steps), whole, bound, working_time() - began)
