"""Compiles every kernel, by using each once: `python -m netbuild.warmup`. Numba loads them from its cache ever after.

A new kernel needs a call here that reaches it, with the types of real use; a test names those that none reaches.
Each step imports what it needs, so that the first does not wait for the others' libraries.
"""

import numpy as np

from netbuild.kernels import cache
from netbuild.kernels.compiling import Kernel


def _solver() -> None:
    from netbuild.solver.conditions import Conditions
    from netbuild.solver.optimum import Search
    from netbuild.solver.sets import Sets

    conditions = Conditions(np.ones(5))
    conditions.require(Sets.of([choice, (choice + 1) % 5] for choice in range(5)))
    Search(conditions, lambda _: True).run()


def _measures() -> None:
    from netbuild import generate, solve

    generate("nws", n=2000).eccentricities.all()
    solve(generate("nws", n=210), "btw")


def _layouts() -> None:
    from netbuild import generate
    from netbuild.views.picture import extras, forces, layout

    layout.layout(generate("nws", n=210))
    layout.layout(generate("ba", n=forces.ALL_PAIRS_UP_TO + 1))
    extras.extra(generate("cycle", n=9), "closeness")


def _advice() -> None:
    from netbuild import advise, generate, read

    advise(generate("ba", n=300), "closeness", budget=2).ranks()
    advise(read("karate"), "closeness", budget=2, lengths="strength").ranks()


def _proofs() -> None:
    from netbuild import advise, generate

    grid = generate("grid", rows=5, columns=7)
    for goal in ("center", "diameter"):
        advise(grid, goal, delta=6, time_limit=600)
    advise(generate("path", n=400), "reach", hops=2)


def _mergers() -> None:
    from netbuild import generate, merge

    merge(generate("path", n=5), generate("path", n=5), algorithm="greedy")


STEPS = (_advice, _solver, _proofs, _mergers, _measures, _layouts)  # first those that a small network can keep busy


def compile_kernels() -> None:
    Kernel.may_interpret = False
    for step in STEPS:
        step()
    cache.note_filled()


if __name__ == "__main__":
    compile_kernels()
