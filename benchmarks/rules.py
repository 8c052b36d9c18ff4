"""The greedy baseline, users' rules and the search for counterexamples."""

from dataclasses import replace
from itertools import permutations

import netbuild
from benchmarks.timing import best_time, fresh, hardware, heading, outcome, row, seconds
from netbuild.algorithms.catalog import heuristics_for
from netbuild.algorithms.own.files import RuleFiles
from netbuild.algorithms.steps import Goal
from netbuild.experiments.counterexamples import BEATS, MISSES_CENTER, NOT_FEWEST, Hunt
from netbuild.experiments.measure import run_task
from netbuild.experiments.plan import paper_plan, with_rules
from netbuild.paths import APP_ROOT
from netbuild.sources import snap
from netbuild.warmup import compile_kernels


def greedy():
    enron = snap.load("enron").network()
    for state, network in (("radius known", lambda: enron), ("nothing known", lambda: fresh(enron))):
        ours, theirs = (best_time(lambda k=k, n=network: netbuild.solve(n(), k))[0] for k in ("greedy", "s-max"))
        ratio = f"{ours / theirs:.1f}× S-Max"
        row(f"Greedy on Enron, {state}", seconds(ours), ratio, f"10×: {outcome(ours <= 10 * theirs)}")


def counterexamples():
    keys = [entry.key for entry in heuristics_for(Goal.COVER)]
    hunts = [Hunt(key, kind) for key in keys for kind in (NOT_FEWEST, MISSES_CENTER)]
    hunts += [Hunt("cp"), Hunt("periphery")]
    hunts += [Hunt(one, BEATS, other) for one, other in [*permutations(keys, 2), *permutations(("cp", "periphery"))]]
    timed = [best_time(hunt.search, 0) for hunt in hunts]
    finds = [taken for taken, found in timed if found.network]
    work = f"The slowest of {len(finds)} finds, in {len(hunts)} searches for a counterexample"
    row(work, seconds(max(finds)), "", f"3 s: {outcome(max(finds) <= 3)}")


def scoring():
    RuleFiles([APP_ROOT / "examples"]).refresh()
    plans = with_rules(paper_plan(2)), replace(paper_plan(2), algorithms=("s-max",))
    ours, theirs = (best_time(lambda p=plan: [run_task(p, task) for task in p.tasks()], 0)[0] for plan in plans)
    row("Scoring the example rule on Experiment 2's 600 graphs", seconds(ours), f"{ours / theirs:.1f}× S-Max", "")


def main():
    print(hardware())
    compile_kernels()
    heading("Rules and counterexamples", "Work", "Time", "Ratio", "Target")
    greedy()
    counterexamples()
    scoring()


if __name__ == "__main__":
    main()
