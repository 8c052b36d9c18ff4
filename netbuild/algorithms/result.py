"""Running an algorithm to its end."""

from collections.abc import Hashable
from contextlib import closing
from dataclasses import dataclass

from netbuild.algorithms.catalog import Algorithm
from netbuild.algorithms.diameter import check_delta, default_delta
from netbuild.algorithms.steps import Goal, Settings, Step
from netbuild.algorithms.verdict import Verdict
from netbuild.display import Displayed
from netbuild.errors import InputError
from netbuild.graph.network import Network
from netbuild.kernels.clock import working_time
from netbuild.limits import DEFAULT_TIME_LIMIT, time_limit_of, whole_number
from netbuild.progress import checkpoint
from netbuild.wording import count

LONGEST_TIMER = 1e6  # seconds; far longer ones overflow


@dataclass(frozen=True, eq=False, repr=False)
class Result(Displayed):
    """What `netbuild.solve` gives: a run of one `algorithm` with its `settings` on a `network`.

    ties: their labels, in the order chosen.
    steps: what the algorithm did, one `Step` at a time.
    verdict: what the ties achieve.
    optimal, lower_bound: what is proven of the fewest ties. A heuristic proves nothing: False and None.
    seconds: the time of the run, without the verdict.

    >>> import netbuild
    >>> result = netbuild.solve(netbuild.read("karate"), "exact-broker")
    >>> len(result.ties), result.optimal, result.verdict.in_center
    (2, True, True)
    """

    network: Network
    algorithm: Algorithm
    settings: Settings
    steps: tuple[Step, ...]
    verdict: Verdict
    lower_bound: int | None
    seconds: float

    def __repr__(self) -> str:
        return f"<Result of {self.algorithm.title}: {self.summary}>"

    @property
    def ties(self) -> list[Hashable]:
        """Labels, in the order chosen."""
        return self.network.labels_of(self.verdict.tied)

    @property
    def size(self) -> int:
        return len(self.verdict.tied)

    @property
    def optimal(self) -> bool:
        """True only when it is proven that no smaller set meets the goal."""
        return self.lower_bound == self.size

    @property
    def delta(self) -> int | None:
        return self.settings.delta

    @property
    def summary(self) -> str:
        ties = count(self.size, "tie")
        if self.lower_bound is None:
            return ties
        if self.optimal:
            return f"{ties}, proven fewest"
        return f"{ties}; at least {self.lower_bound:,} {'is' if self.lower_bound == 1 else 'are'} needed"

    def as_dict(self, *, quick: bool = False) -> dict[str, object]:
        """One flat object, with the verdict. `quick` skips slow measures that the algorithm's goals do not need."""
        for goal in self.algorithm.goals:
            self.verdict.meets(goal, self.delta)
        return {
            "algorithm": self.algorithm.key,
            "delta": self.delta,
            "seed": self.settings.seed if self.algorithm.random or self.algorithm.rule else None,
            "ties": self.ties,
            "optimal": self.optimal,
            "lower_bound": self.lower_bound,
            **self.verdict.as_dict(quick=quick),
        }


def settings_for(
    network: Network,
    algorithm: Algorithm,
    delta: int | None = None,
    seed: int | None = None,
    time_limit: float | None = None,
) -> Settings:
    """Checked settings, with defaults filled in and what the algorithm does not use left at its default."""
    network.require_one_piece(f"The algorithm “{algorithm.key}”")
    delta = None if delta is None else whole_number(delta, "The target diameter")
    seed = 0 if seed is None else whole_number(seed, "The seed")
    time_limit = time_limit_of(time_limit)
    if algorithm.goal != Goal.DIAMETER:
        delta = None
    elif algorithm.keeps_diameter:
        if delta not in (None, network.diameter):
            raise InputError(
                f"{algorithm.title} keeps the diameter, so its target must be {network.diameter}, not {delta}."
            )
        delta = network.diameter
    else:
        delta = default_delta(network) if delta is None else delta
        check_delta(network, delta)
    if algorithm.rule:
        # Its limit is for each tie. A limit of 0 asks for no proof, and not for no rule.
        return Settings(delta, seed, min(time_limit or DEFAULT_TIME_LIMIT, LONGEST_TIMER))
    seeded = algorithm.goal == Goal.DIAMETER and (algorithm.random or algorithm.exact)
    return Settings(delta, seed if seeded else 0, time_limit if algorithm.exact else DEFAULT_TIME_LIMIT)


def run(network: Network, algorithm: Algorithm, settings: Settings) -> Result:
    began = working_time()
    steps: list[Step] = []
    with closing(algorithm.run(network, settings)) as generator:
        while True:
            checkpoint()
            try:
                steps.append(next(generator))
            except StopIteration as end:
                lower_bound = end.value
                break
    verdict = Verdict(network, [node for step in steps for node in step.picked])
    return Result(network, algorithm, settings, tuple(steps), verdict, lower_bound, working_time() - began)
