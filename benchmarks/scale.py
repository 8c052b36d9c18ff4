"""Radius and S-Max on a Barabási-Albert graph of a million nodes: time in plain searches, and peak memory."""

import multiprocessing
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

import netbuild
from benchmarks.timing import best_time, fresh, heading, outcome, row, seconds


def peak_megabytes():
    status = Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def write(size, path):
    np.savetxt(path, np.column_stack(netbuild.generate("ba", n=size, m=3).graph.edges()), fmt="%d")
    return peak_megabytes()


def measure(path):
    netbuild.solve(netbuild.generate("ba", n=3000, m=3), "s-max")
    idle = peak_megabytes()
    network = netbuild.read(path)
    ours, result = best_time(lambda: netbuild.solve(fresh(network), "s-max"), 3)
    peak = peak_megabytes()
    indptr, indices = (part.astype(np.int32) for part in network.graph)
    matrix = csr_array((np.ones(len(indices)), indices, indptr))
    search, _ = best_time(lambda: breadth_first_order(matrix, 0, return_predecessors=False))
    return ours, search, result.size, idle, peak


def in_new_process(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main():
    heading(
        "Radius and S-Max on BA graphs, m = 3",
        "Nodes",
        "Time",
        "In SciPy searches",
        "Ties",
        "Peak memory",
        "Above idle",
        "Peak when generating",
    )
    peaks = []
    for size in (100_000, 1_000_000):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "ba.txt"
            generating = in_new_process(write, size, path)
            ours, search, ties, idle, peak = in_new_process(measure, path)
        peaks.append(peak)
        row(
            f"{size:,}",
            seconds(ours),
            f"{ours / search:.0f}",
            ties,
            *(f"{mb:,.0f} MB" for mb in (peak, peak - idle, generating)),
        )
    print(
        f"\nAt most 200 searches: {outcome(ours / search <= 200)}. Under 2 GB: {outcome(peaks[1] < 2048)}. "
        f"Memory grows {peaks[1] / peaks[0]:.1f}x, at most 12x: {outcome(peaks[1] / peaks[0] <= 12)}."
    )


if __name__ == "__main__":
    main()
