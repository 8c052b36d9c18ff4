"""What an experiment will run. The same plan always gives the same tasks."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import NamedTuple

from netbuild.algorithms.catalog import heuristics_for, lookup
from netbuild.algorithms.steps import DEFAULT_TIME_LIMIT, Goal
from netbuild.errors import InputError
from netbuild.experiments import TITLES
from netbuild.limits import MAX_NODES
from netbuild.sources.generators import MODELS, SEED, Parameter
from netbuild.sources.recipes import Recipe
from netbuild.sources.snap import SNAP_NETWORKS

RANDOM_MODELS = tuple(key for key, model in MODELS.items() if model.random)
SIZES_IN_A_PLAN = 10
BASELINE = "greedy"

_NUMBERS = (
    Parameter("count", "The number of graphs", 1, 1, 100_000),
    Parameter("min_nodes", "The smallest size", 100, 4, MAX_NODES),
    Parameter("max_nodes", "The largest size", 1000, 4, MAX_NODES),
    Parameter("time_limit", "The time limit", DEFAULT_TIME_LIMIT, 0.0, 3600.0),
    SEED,
)


class Trial(NamedTuple):
    """One row of the results."""

    algorithm: str
    cut: int = 1  # for the diameter goal, Δ = diam − cut
    seed: int = 0


class Task(NamedTuple):
    """The unit of work: its rows are written together."""

    number: int
    recipe: Recipe
    trials: tuple[Trial, ...]


@dataclass(frozen=True)
class Plan:
    experiment: int
    sources: tuple[str, ...]  # random models, or SNAP networks
    algorithms: tuple[str, ...]
    count: int = 1  # graphs a model; in Experiment 5, seeds a random algorithm
    min_nodes: int = 100
    max_nodes: int = 1000
    parameters: Mapping[str, Mapping[str, float]] = field(default_factory=dict)  # by model
    seed: int = 0
    time_limit: float = DEFAULT_TIME_LIMIT

    def __post_init__(self) -> None:
        offered_sources, offered = sources_for(self.experiment), algorithms_for(self.experiment)
        for what, chosen, choices in (
            ("network", self.sources, offered_sources),
            ("algorithm", self.algorithms, offered),
        ):
            if not chosen or len(set(chosen)) < len(chosen) or not set(chosen) <= set(choices):
                raise InputError(
                    f"Experiment {self.experiment} needs at least one {what}, each once, from {', '.join(choices)}."
                )
        for parameter in _NUMBERS:
            object.__setattr__(self, parameter.name, parameter.check(getattr(self, parameter.name)))
        if self.min_nodes > self.max_nodes:
            raise InputError(f"The smallest size, {self.min_nodes}, is above the largest, {self.max_nodes}.")
        if unused := sorted(set(self.parameters) - set(self.sources)):
            raise InputError(f"Parameters are given for {unused[0]}, which is not one of the models.")
        for model in () if self.on_real_networks else self.sources:
            for size in self.sizes:
                self._recipe(model, size, 0)

    @property
    def on_real_networks(self) -> bool:
        return self.experiment in (3, 5)

    @property
    def sizes(self) -> list[int]:
        steps = min(SIZES_IN_A_PLAN, max(self.count // 4, 2), self.count) - 1
        span = self.max_nodes - self.min_nodes
        return sorted({self.min_nodes + round(span * place / max(steps, 1)) for place in range(steps + 1)})

    def tasks(self) -> list[Task]:
        work = list(self._real_work() if self.on_real_networks else self._random_work())
        # The paper's tasks come first, and so keep their numbers whatever is added.
        work.sort(key=lambda task: not any(lookup(trial.algorithm).in_paper for trial in task[1]))
        return [Task(number, recipe, trials) for number, (recipe, trials) in enumerate(work)]

    def _recipe(self, model: str, size: int, seed: int) -> Recipe:
        values = {**self.parameters.get(model, {}), "n": size}
        if model == "regular" and size % 2:
            values["n"] = size + 1  # an odd degree needs an even size
        return Recipe.of(model, values, seed)

    def _random_work(self) -> Iterator[tuple[Recipe, tuple[Trial, ...]]]:
        # Models and sizes take turns, so that a run cut short still spans them all.
        sizes = self.sizes
        for place in range(self.count):
            for model in self.sources:
                seed = _derived_seed(self.seed, model, place)
                trials = tuple(Trial(key, seed=seed) for key in self.algorithms)
                yield self._recipe(model, sizes[place % len(sizes)], seed), trials

    def _real_work(self) -> Iterator[tuple[Recipe, tuple[Trial, ...]]]:
        for network in self.sources:
            cuts = (1,) if self.experiment == 3 else (1, 2) if network == "facebook" else (1, 2, 3, 4)
            for cut in cuts:
                for key in self.algorithms:
                    repeats = range(self.count if lookup(key).random else 1)
                    seeds = [_derived_seed(self.seed, network, place) for place in repeats]
                    yield Recipe(network), tuple(Trial(key, cut, seed) for seed in seeds)

    def to_json(self) -> str:
        return json.dumps(asdict(self), separators=(",", ":"), sort_keys=True)

    @classmethod
    def from_json(cls, text: str) -> "Plan":
        try:
            fields = json.loads(text)
            return cls(**fields | {name: tuple(fields[name]) for name in ("sources", "algorithms")})
        except InputError:
            raise
        except (ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
            raise InputError("The plan column does not hold an experiment's settings.") from error

    def describe(self) -> str:
        limit = f"seed {self.seed}, {self.time_limit:g} s a proof"
        if self.on_real_networks:
            repeats = f", {self.count} seeds a random algorithm" if self.experiment == 5 else ""
            return f"{', '.join(SNAP_NETWORKS[key].title for key in self.sources)}{repeats}, {limit}"
        models = [
            f"{MODELS[key].title} ({values})" if values else MODELS[key].title
            for key in self.sources
            for values in [", ".join(self._recipe(key, self.max_nodes, 0).parameters.split()[1:])]
        ]
        sizes = f"{self.min_nodes:,} to {self.max_nodes:,} nodes"
        return f"{self.count:,} graphs each of {' and '.join(models)}, {sizes}, {limit}"


def _derived_seed(*parts: object) -> int:
    return int.from_bytes(hashlib.sha256(repr(parts).encode()).digest()[:4], "big")


def sources_for(experiment: int) -> tuple[str, ...]:
    if experiment not in TITLES:
        raise InputError(f"There is no experiment {experiment!r}. Choose from 1 to {len(TITLES)}.")
    return tuple(SNAP_NETWORKS) if experiment in (3, 5) else RANDOM_MODELS


def algorithms_for(experiment: int) -> tuple[str, ...]:
    if experiment in (4, 5):
        return (*(entry.key for entry in heuristics_for(Goal.DIAMETER)), "exact-diameter")
    return (*(entry.key for entry in heuristics_for(Goal.COVER)), "exact-cover", "exact-broker")


def paper_plan(experiment: int) -> Plan:
    """The paper's scale. It gives no sizes for Experiment 2; its brute force suggests small ones."""
    sources = sources_for(experiment)
    algorithms = tuple(key for key in algorithms_for(experiment) if lookup(key).in_paper)
    return {
        1: lambda: Plan(1, ("ba", "nws"), algorithms[:-1], 300),
        2: lambda: Plan(2, ("ba", "nws"), algorithms, 300, 10, 55),
        3: lambda: Plan(3, sources, algorithms),
        4: lambda: Plan(4, ("ba", "nws"), algorithms, 350),
        5: lambda: Plan(5, ("col1", "col2", "facebook"), algorithms, 10),
    }[experiment]()


def with_baseline(plan: Plan) -> Plan:
    """With the textbook's greedy rule too, where it applies."""
    applies = BASELINE in algorithms_for(plan.experiment) and BASELINE not in plan.algorithms
    return replace(plan, algorithms=(*plan.algorithms, BASELINE)) if applies else plan


def quick_plan(experiment: int) -> Plan:
    """Up to about 15 seconds on one core."""
    plan = paper_plan(experiment)
    return {
        1: lambda: replace(plan, count=60, time_limit=1.0),
        2: lambda: replace(plan, count=250, time_limit=1.0),
        3: lambda: replace(plan, sources=("facebook", "col1", "col2")),
        4: lambda: replace(plan, count=32, max_nodes=300, time_limit=1.0),
        5: lambda: replace(plan, count=8),
    }[experiment]()
