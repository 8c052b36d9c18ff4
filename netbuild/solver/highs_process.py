"""The script that runs HiGHS for `highs.py`. It imports nothing of netbuild, so that it starts quickly.

Pickles come on standard input: a program to solve, or None to stop the present one. Pickles go to standard
output: (answer or None, bound, whether that was the last word on the program).
"""

import os
import pickle
import queue
import sys
import threading
from typing import Any

import highspy
import numpy as np

# The caller brings a good answer, so all the time goes to the proof.
OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.0,
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 1,
}


def tell(values: Any, bound: float, last: bool = False) -> None:
    pickle.dump((None if values is None else np.flatnonzero(np.array(values) > 0.5), bound, last), sys.stdout.buffer)
    sys.stdout.buffer.flush()


def solve(program: dict[str, Any], stop: threading.Event) -> None:
    costs, cutoff, told = program["costs"], program["cutoff"], 0.0
    solver, variables = highspy.Highs(), np.arange(len(costs), dtype=np.int32)
    for option, value in {**OPTIONS, "objective_bound": cutoff}.items():
        solver.setOptionValue(option, value)
    solver.addVars(len(costs), np.zeros(len(costs)), np.ones(len(costs)))
    solver.changeColsCost(len(costs), variables, costs)
    solver.changeColsIntegrality(len(costs), variables, np.ones(len(costs), np.uint8))
    lower, (starts, columns, values) = program["lower"], program["rows"]
    solver.addRows(len(lower), lower, np.full(len(lower), np.inf), len(values), starts, columns, values)

    def on_pause(event: Any) -> None:
        nonlocal told
        event.interrupt(stop.is_set())
        if told + 0.01 < event.data_out.mip_dual_bound < cutoff:
            tell(None, told := event.data_out.mip_dual_bound)

    solver.cbMipInterrupt.subscribe(on_pause)
    solver.cbMipImprovingSolution.subscribe(lambda event: tell(event.data_out.mip_solution, told))
    solver.run()
    status, cost = solver.getModelStatus(), solver.getInfo().objective_function_value
    if status == highspy.HighsModelStatus.kOptimal and cost <= cutoff:
        tell(solver.getSolution().col_value, cost, last=True)
    elif status.name in ("kOptimal", "kInfeasible", "kObjectiveBound"):
        tell(None, cutoff, last=True)
    elif status.name == "kMemoryLimit":
        raise MemoryError
    else:
        tell(None, told, last=True)


def listen(programs: "queue.SimpleQueue[tuple[dict[str, Any], threading.Event]]") -> None:
    stop = threading.Event()
    try:
        while True:
            program = pickle.load(sys.stdin.buffer)
            stop.set()
            if program is not None:
                programs.put((program, stop := threading.Event()))
    finally:
        os._exit(0)  # the caller has gone, and HiGHS may be busy


if __name__ == "__main__":
    waiting: "queue.SimpleQueue[tuple[dict[str, Any], threading.Event]]" = queue.SimpleQueue()
    threading.Thread(target=listen, args=(waiting,), daemon=True).start()
    while True:
        solve(*waiting.get())
