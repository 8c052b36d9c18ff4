"""Running one task, to rows."""

from collections.abc import Iterable
from functools import cache, lru_cache

from netbuild.algorithms.own.rule import RuleError
from netbuild.algorithms.result import run, settings_for
from netbuild.algorithms.steps import Goal
from netbuild.errors import InputError
from netbuild.experiments.plan import Plan, Task, Trial
from netbuild.experiments.results import Row, stored
from netbuild.graph.network import Network
from netbuild.limits import DEFAULT_TIME_LIMIT
from netbuild.sources.recipes import Recipe

Failures = dict[str, str]  # by a rule's key, its first mistake


def run_task(plan: Plan, task: Task, failures: Failures | None = None) -> list[Row]:
    """A rule that makes a mistake joins the `failures`, and those are not run. Without them, its error is raised."""
    recipe, rows = task.recipe, []
    origin = {"task": task.number, "network": recipe.key, "parameters": recipe.parameters, "graph_seed": recipe.seed}
    network = None
    for trial in task.trials:
        if known := _stored_row(plan, recipe, trial):
            rows.append(known | origin)
        elif trial.algorithm not in (failures or ()):
            network = network or _network(plan, recipe)
            rows += [origin | row for row in measure(plan, network, [trial], recipe.title, failures)]
    return rows


def _stored_row(plan: Plan, recipe: Recipe, trial: Trial) -> Row | None:
    """Users' rules are scored against what is stored, as far as it goes. Any other run measures everything anew."""
    row = _stored_rows(plan.experiment).get((recipe, trial)) if plan.rules else None
    is_open = row and row["lower_bound"] is not None and not row["optimal"]
    return None if is_open and plan.time_limit > stored(plan.experiment).plan.time_limit else row


@cache
def _stored_rows(experiment: int) -> dict[tuple[Recipe, Trial], Row]:
    results = stored(experiment)
    trials = [(task.recipe, trial) for task in results.plan.tasks() for trial in task.trials]
    return dict(zip(trials, sorted(results.rows, key=lambda row: row["task"]), strict=True))


def _network(plan: Plan, recipe: Recipe) -> Network:
    try:
        return _real_network(recipe) if plan.on_real_networks else recipe.load().network()
    except InputError as error:
        raise InputError(f"{recipe.title}: {error}") from error


@lru_cache(maxsize=1)
def _real_network(recipe: Recipe) -> Network:
    return recipe.load().network()


def measure(plan: Plan, network: Network, trials: Iterable[Trial], title: str, failures: Failures | None) -> list[Row]:
    rows = []
    for trial in trials:
        try:
            rows.append(_row(plan, network, trial))
        except RuleError as error:
            if failures is None:
                raise
            failures[trial.algorithm] = f"{error} That was on {title}; “{trial.algorithm}” is left out from there on."
    return rows


def _row(plan: Plan, network: Network, trial: Trial) -> Row:
    algorithm = plan.entries[trial.algorithm]
    delta = max(2, network.diameter - trial.cut) if algorithm.goal == Goal.DIAMETER else None
    time_limit = max(plan.time_limit, DEFAULT_TIME_LIMIT) if algorithm.rule else plan.time_limit
    result = run(network, algorithm, settings_for(network, algorithm, delta, trial.seed, time_limit))
    return {
        "nodes": network.node_count,
        "edges": network.edge_count,
        "radius": network.radius,
        "diameter": network.diameter,
        "algorithm": algorithm.key,
        "delta": delta,
        "seed": result.settings.seed,
        "ties": result.size,
        "covers": result.verdict.covers,
        "in_center": result.verdict.in_center,
        "optimal": result.optimal,
        "lower_bound": result.lower_bound,
        "seconds": round(result.seconds, 5),
    }
