"""Running one task, to rows."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from netbuild.algorithms.catalog import lookup
from netbuild.algorithms.result import run, settings_for
from netbuild.algorithms.steps import Goal
from netbuild.errors import InputError
from netbuild.experiments.plan import Plan, Task, Trial
from netbuild.graph.network import Network
from netbuild.sources.recipes import Recipe

Row = dict[str, Any]


def run_task(plan: Plan, task: Task) -> list[Row]:
    recipe = task.recipe
    try:
        network = _real_network(recipe) if plan.on_real_networks else recipe.load().network()
    except InputError as error:
        raise InputError(f"{recipe.title}: {error}") from error
    origin = {"task": task.number, "network": recipe.key, "parameters": recipe.parameters, "graph_seed": recipe.seed}
    return [origin | row for row in measure(network, task.trials, plan.time_limit)]


@lru_cache(maxsize=1)
def _real_network(recipe: Recipe) -> Network:
    return recipe.load().network()


def measure(network: Network, trials: Iterable[Trial], time_limit: float) -> list[Row]:
    rows = []
    for trial in trials:
        algorithm = lookup(trial.algorithm)
        delta = max(2, network.diameter - trial.cut) if algorithm.goal == Goal.DIAMETER else None
        result = run(network, algorithm, settings_for(network, algorithm, delta, trial.seed, time_limit))
        rows.append(
            {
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
        )
    return rows
