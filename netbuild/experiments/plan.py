"""What an experiment will run. The same plan always gives the same tasks."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import NamedTuple

from netbuild.algorithms.catalog import BUILT_IN, Algorithm, heuristics_for, lookup
from netbuild.algorithms.own.entries import entry_of
from netbuild.algorithms.own.rule import Rule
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
    rules: tuple[Rule, ...] = ()  # of its users' algorithms; by default as they are when the plan is made

    def __post_init__(self) -> None:
        offered_sources, given = sources_for(self.experiment), {rule.key: rule for rule in self.rules}
        offered = dict.fromkeys([*algorithms_for(self.experiment), *given])
        for what, chosen, choices in (
            ("network", self.sources, offered_sources),
            ("algorithm", self.algorithms, offered),
        ):
            if not chosen or len(set(chosen)) < len(chosen) or not set(chosen) <= set(choices):
                raise InputError(
                    f"Experiment {self.experiment} needs at least one {what}, each once, from {', '.join(choices)}."
                )
        rules = tuple(given.get(key) or lookup(key).rule for key in self.algorithms if key not in BUILT_IN)
        object.__setattr__(self, "rules", rules)
        for parameter in _NUMBERS:
            object.__setattr__(self, parameter.name, parameter.check(getattr(self, parameter.name)))
        if self.min_nodes > self.max_nodes:
            raise InputError(f"The smallest size, {self.min_nodes}, is above the largest, {self.max_nodes}.")
        if unused := sorted(set(self.parameters) - set(self.sources)):
            raise InputError(f"Parameters are given for {unused[0]}, which is not one of the models.")
        for model in () if self.on_real_networks else self.sources:
            for size in self.sizes:
                self._recipe(model, size, 0)

    @cached_property
    def entries(self) -> dict[str, Algorithm]:
        """The built-in algorithms and its own rules, whatever has become of their files."""
        return BUILT_IN | {rule.key: entry_of(rule) for rule in self.rules}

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
        work.sort(key=lambda task: not any(self.entries[trial.algorithm].in_paper for trial in task[1]))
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
                    repeats = range(self.count if self.entries[key].random else 1)
                    seeds = [_derived_seed(self.seed, network, place) for place in repeats]
                    yield Recipe(network), tuple(Trial(key, cut, seed) for seed in seeds)

    def to_json(self) -> str:
        """Of a rule it holds the version and never the code, so nothing in a results file can be run."""
        settings = {each.name: getattr(self, each.name) for each in fields(self) if each.name != "rules"}
        if self.rules:
            settings["rules"] = [[rule.key, rule.version, rule.random] for rule in self.rules]
        return json.dumps(settings, separators=(",", ":"), sort_keys=True)

    @classmethod
    def from_json(cls, text: str) -> "Plan":
        try:
            settings = json.loads(text)
            goal = goal_of(settings["experiment"]).value
            rules = [Rule(key, str(version), goal, bool(random)) for key, version, random in settings.get("rules", ())]
            lists = {"sources": settings["sources"], "algorithms": settings["algorithms"], "rules": rules}
            return cls(**settings | {name: tuple(values) for name, values in lists.items()})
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


def goal_of(experiment: int, against_brokers: bool = False) -> Goal:
    return Goal.DIAMETER if experiment in (4, 5) else Goal.CENTER if against_brokers else Goal.COVER


def algorithms_for(experiment: int) -> tuple[str, ...]:
    goal = goal_of(experiment)
    solvers = ["exact-diameter"] if goal == Goal.DIAMETER else ["exact-cover", "exact-broker"]
    return (*(entry.key for entry in heuristics_for(goal)), *solvers)


def rules_for(experiment: int) -> tuple[str, ...]:
    return tuple(key for key in algorithms_for(experiment) if key not in BUILT_IN)


def paper_plan(experiment: int) -> Plan:
    """The paper's scale. It gives no sizes for Experiment 2; its brute force suggests small ones."""
    sources = sources_for(experiment)
    algorithms = tuple(key for key in algorithms_for(experiment) if key in BUILT_IN and BUILT_IN[key].in_paper)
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


def with_rules(plan: Plan) -> Plan:
    """With the baseline, and every loaded rule that has the experiment's goal, as it is now."""
    keys = dict.fromkeys([*with_baseline(plan).algorithms, *rules_for(plan.experiment)])
    return replace(plan, algorithms=tuple(keys), rules=())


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
