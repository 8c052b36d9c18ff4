"""Large graphs: S-Max on a million nodes, in plain searches and memory; and the diameter where there are no hubs."""

import multiprocessing
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

import netbuild
from benchmarks.timing import best_time, fresh, heading, outcome, row, seconds
from netbuild.graph.csr import Csr
from netbuild.graph.network import Network
from netbuild.progress import watching
from netbuild.warmup import compile_kernels

PEER_LIMIT = 60  # seconds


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


def hubless(size, ties=3):
    """Each node is tied to so many earlier ones, drawn uniformly."""
    later = np.repeat(np.arange(1, size), ties)
    return Network(range(size), Csr.from_edges(size, later, np.random.default_rng(0).integers(later)))


def networkit_diameter(size, answers):
    import networkit

    graph = networkit.Graph(size)
    for edge in np.column_stack(hubless(size).graph.edges()).tolist():
        graph.addEdge(*edge)
    answers.send("ready")
    exact = networkit.distance.DiameterAlgo.EXACT
    answers.send(best_time(lambda: networkit.distance.Diameter(graph, exact).run().getDiameter()[0], 0))


def beside_networkit(size, ours, diameter):
    """In a process that can be stopped."""
    context = multiprocessing.get_context("spawn")
    answers, end = context.Pipe()
    process = context.Process(target=networkit_diameter, args=(size, end))
    process.start()
    end.close()
    answers.recv()
    finished = answers.poll(PEER_LIMIT)
    theirs, answer = answers.recv() if finished else (PEER_LIMIT, diameter)
    process.kill()
    assert answer == diameter
    return [f"{'' if finished else 'over '}{figure}" for figure in (seconds(theirs), f"{theirs / ours:,.0f}x")]


def without_hubs(size):
    network, moments = hubless(size), [time.perf_counter()]
    with watching(lambda _: moments.append(time.perf_counter())):
        result = netbuild.solve(network, "s-ml")
        result.as_dict(quick=True)
        answered = time.perf_counter() - moments[0]
        result.as_dict()
    measured = time.perf_counter() - moments[0]
    ours, diameter = best_time(lambda: fresh(network).diameter)
    times = map(seconds, (answered, measured, np.diff(moments).max(), ours))
    row(f"{size:,}", *times, *beside_networkit(size, ours, diameter))


def with_hubs():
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


def main():
    compile_kernels()
    with_hubs()
    columns = ("Ties and verdict", "Every field", "Longest without a checkpoint", "Diameter", "NetworKit", "Ratio")
    heading("S-ML without hubs", "Nodes", *columns)
    for size in (30_000, 300_000):
        without_hubs(size)


if __name__ == "__main__":
    main()
