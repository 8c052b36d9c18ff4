"""Experiment 1's eight heuristics at paper scale, and beside the tests' plain NetworkX version."""

import tempfile
from dataclasses import replace
from pathlib import Path

import networkx as nx

import netbuild
from benchmarks.timing import best_time, heading, outcome, row, seconds
from netbuild.experiments.batch import run_to_file
from netbuild.experiments.plan import paper_plan, quick_plan
from netbuild.kernels.threads import core_count
from tests import reference


def in_networkx(graph):
    eccentricity = nx.eccentricity(graph)
    return [reference.heuristic(graph, key, eccentricity) for key in reference.HEURISTICS]


def in_netbuild(graph):
    network = netbuild.as_network(graph)
    return [netbuild.solve(network, key).ties for key in reference.HEURISTICS]


def run(plan, workers):
    with tempfile.TemporaryDirectory() as folder:
        return best_time(lambda: run_to_file(plan, Path(folder) / "rows.csv", workers), 0)[0]


def main():
    plan = replace(paper_plan(1), algorithms=reference.HEURISTICS)
    heading("Experiments", "Work", "Time", "Target")
    time = run(plan, core_count())
    row(
        f"Experiment 1: 600 graphs, eight heuristics, {core_count()} workers",
        seconds(time),
        f"a minute: {outcome(time < 66)}",
    )
    graphs = [task.recipe.load().network().to_networkx() for task in plan.tasks()[:20]]
    ours, found = best_time(lambda: list(map(in_netbuild, graphs)), 2)
    theirs, answers = best_time(lambda: list(map(in_networkx, graphs)), 0)
    assert found == answers
    ratio = f"{seconds(ours)}; NetworkX {seconds(theirs)}: {theirs / ours:.0f}x"
    row("20 of those graphs, one of each model and size", ratio, f"30x: {outcome(theirs / ours >= 30)}")
    times = ", ".join(f"{run(quick_plan(number), 1):.0f}" for number in range(1, 6))
    row("The quick presets of Experiments 1 to 5, one worker", f"{times} s", "up to about 15 s")


if __name__ == "__main__":
    main()
